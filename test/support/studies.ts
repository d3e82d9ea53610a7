import { randomUUID } from 'node:crypto';

export const EDITION = {
  text: 'We study how hearts age.',
  parts: [
    { id: 'core', title: 'Results', dataTypes: ['lab-result'] },
    { id: 'genes', title: 'Genes', dataTypes: ['genetic'], optional: true },
  ],
  duo: ['DUO:0000007', 'DUO:0000046'],
  to: '2099',
};

/** A study of south's, which north approves. */
export async function openStudy({ north, south }, team, more = {}) {
  const id = `study-${randomUUID()}`;
  const draft = { id, parent: 'disease-research', title: 'Hearts', ...EDITION, ...more };
  const { proposal } = await south.post('/studies', { ...draft, team: team.map((one) => one.id) });
  await north.post(`/proposals/${proposal}/approve`);
  return { id, path: `/studies/${id}` };
}
