import { join } from 'node:path';

export const RELEASES = join(import.meta.dirname, 'releases');
export const DECLARATIONS = join(import.meta.dirname, '../../dist/client/index.d.ts');

const LISTS = {
  patient:
    '/consents?history=true /assets /deletions /consent-requests /mutes /delegations /studies /audit',
  doctor: '/obligations /audit',
  north: '/processors /audit',
};

/** What the parties see, oldest first and without the address of their node. */
export async function viewsOf(parties) {
  const views = {};
  for (const [name, paths] of Object.entries(LISTS)) {
    for (const path of paths.split(' '))
      views[name + path] = (await parties[name].all(path)).reverse();
  }
  views.contents = await Promise.all(
    views['patient/assets'].map(({ url }) => parties.patient.get(url)),
  );
  return JSON.parse(JSON.stringify(views).replace(/http:\/\/127\.0\.0\.1:\d+/g, ''));
}
