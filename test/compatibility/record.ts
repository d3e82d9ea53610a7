// Records a release for later ones to be tested against:
//
//   npx tsx test/compatibility/record.ts NAME
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { create } from 'tar';
import { serve } from '../../src/http/serve.js';
import { found } from '../../src/service/consortium/founding.js';
import { bundle, DEPRESSION, person } from '../support/fhir-records.js';
import { Party } from '../support/party.js';
import { scene } from '../support/scene.js';
import { scratch } from '../support/scratch.js';
import { openStudy } from '../support/studies.js';
import { DECLARATIONS, RELEASES, viewsOf } from './release.js';
import { surfaceOf } from './surface.js';

const file = join(RELEASES, `${process.argv[2]}.tgz`);
if (existsSync(file)) throw new Error(`${file} is a release, and stays as it is`);
const folder = scratch();
const data = join(folder.path, 'data');
const { institutions } = await found({ data }, { institutions: ['north', 'south', 'east'] });
const { url, close } = await serve({ data, port: 0 });
const world = Object.fromEntries(
  Object.entries(institutions).map(([id, { token }]) => [
    id,
    Object.assign(new Party(url, token), { id }),
  ]),
);
const { north, south } = world;

const { patient, doctor, nurse } = await scene(world, {
  note: 'document',
  lab: 'lab-result',
  pills: 'medication',
});
const twin = person();
await north.post('/imports', bundle(twin.resource, twin.has('Condition', { code: DEPRESSION })));
await patient.grant({ except: [{ dataType: 'identity' }] });
await doctor.download(await doctor.request(patient));
await patient.revoke({ dataType: 'medication' });
await doctor.post(`/obligations/${(await doctor.all('/obligations'))[0].id}/confirm`);
await patient.block({ dataType: 'sensitive' });
await north.post('/keys/rotate');
await north.post('/merges', { from: twin.identifier, into: patient.identifier });
await patient.post(`${(await openStudy(world, [doctor])).path}/join`, { version: 1 });
const asked = await nurse.post('/consent-requests', {
  patient: patient.identifier,
  ...nurse.terms(),
  reason: 'Home care',
});
await patient.post(`/consent-requests/${asked.id}/decline`, { mute: true });
const proxy = await south.enrolPatient();
const { code } = await patient.post('/delegations', { name: 'Her son', to: '2090' });
await proxy.post('/delegations/accept', { code });
await (await south.enrolPatient()).post('/erasure', { confirm: true });

const cast = { patient, doctor, north };
const people = Object.fromEntries(
  Object.entries(cast).map(([name, { token, identifier, role, institution }]) => [
    name,
    { token, identifier, role, institution },
  ]),
);
const views = await viewsOf(cast);
const api = await (await fetch(`${url}/openapi.json`)).json();
await close();

const surface = surfaceOf(api, readFileSync(DECLARATIONS, 'utf8'));
writeFileSync(join(folder.path, 'expected.json'), JSON.stringify({ people, views, surface }));
await create({ file, cwd: folder.path, gzip: true, portable: true }, [
  'data',
  'data.key',
  'expected.json',
]);
folder.remove();
