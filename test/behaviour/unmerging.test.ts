import { describe, expect, it } from 'vitest';
import { useConsortium } from '../support/consortium.js';
import { newIdentifier, verdict } from '../support/scene.js';
import { bind, fileKey } from '../support/signer.js';
import {
  assetNamed,
  deletion,
  named,
  result,
  Source,
  table,
  valuesFor,
  version,
} from '../support/source.js';
import { openStudy } from '../support/studies.js';

const world = useConsortium();

/** Ann, with the result 1, is about to be merged by mistake into Bea, with the result 2. */
async function strangers() {
  const ehr = new Source(world.north);
  const [ann, bea] = [ehr.patient(named('Ann', 'Holm')), ehr.patient(named('Bea', 'Lind'))];
  const nightly = () =>
    ehr.send(ann, bea, result('a', ann, 1, version(1)), result('b', bea, 2, version(1)));
  await nightly();
  const [a, b, doctor] = await Promise.all([
    world.north.invitePatient(ann.number),
    world.north.invitePatient(bea.number),
    world.south.enrolProcessor(),
  ]);
  let id;
  return {
    ...{ ehr, ann, bea, a, b, doctor, nightly },
    merge: async () =>
      ({ id } = await world.north.post('/merges', { from: ann.number, into: bea.number })),
    undo: () => world.north.delete(`/merges/${id}`),
    seen: async (who = doctor) => [await valuesFor(who, ann), await valuesFor(who, bea)],
  };
}

const LISTS = [
  '/me',
  '/assets',
  '/consents',
  '/credentials',
  '/delegations',
  '/mutes',
  '/emergency-policy',
  '/signing-key',
];
const stateOf = async (patient) => {
  const all = await Promise.all(LISTS.map((path) => patient.get(path)));
  return JSON.parse(JSON.stringify(all), (key, value) => (key === 'sequence' ? undefined : value));
};

describe('undoing a merge', () => {
  it('gives each back what she had, as often as it is made and undone', async () => {
    const { a, b, doctor, merge, undo, seen, nightly } = await strangers();
    await Promise.all([a.grant(), b.grant(), a.post('/emergency-choice', { optOut: true })]);
    await a.revoke({ dataType: 'genetic' });
    await b.block({ purpose: 'research' });
    await a.post('/mutes', { processor: doctor.id });
    const proxy = await world.east.enrolPatient();
    const { id, code } = await a.post('/delegations', { name: 'P', to: '2090' });
    await proxy.post('/delegations/accept', { code });
    await bind(a, fileKey());
    const before = [await stateOf(a), await stateOf(b)];

    for (let round = 0; round < 2; round++) {
      await merge();
      expect(await undo()).toMatchObject({ merged: false, notes: [] });
      expect([await stateOf(a), await stateOf(b)]).toEqual(before);
      expect(await seen()).toEqual([[1], [2]]);
      expect((await proxy.under(id).get('/me')).name).toBe('Ann Holm');
      await expect(undo()).rejects.toThrow('not-found');
    }
    expect(await nightly()).toMatchObject({ unchanged: 4 });
    for (const one of [a, b]) expect((await one.lines('/dossier')).length).toBeGreaterThan(3);
    expect(await b.all('/consents?history=true')).toHaveLength(2);
  });

  it('obliges whoever fetched across the two, and leads their accesses back', async () => {
    const { ann, a, b, doctor, merge, undo } = await strangers();
    const [careful, researcher] = [
      await world.south.enrolProcessor(),
      await world.south.enrolProcessor('researcher'),
    ];
    await Promise.all([
      a.grant(),
      b.grant(),
      b.grant({ purpose: 'research', processor: researcher.id }),
    ]);
    await valuesFor(careful, ann);
    await merge();
    const access = await doctor.request(a);
    expect(await doctor.download(access)).toHaveLength(4);
    await researcher.download(await researcher.cohort({ purpose: 'cancer-research' }));
    await undo();

    for (const one of [doctor, researcher]) {
      expect(await one.all('/obligations')).toMatchObject([
        { reason: 'unmerged', assets: Array(4).fill({ record: expect.any(String) }) },
      ]);
    }
    expect((await doctor.download(access)).map(({ id }) => id).sort()).toEqual(['a', ann.id]);
    expect(await careful.all('/obligations')).toEqual([]);
    await a.revoke();
    expect(await careful.all('/obligations')).toMatchObject([{ reason: 'consent-ended' }]);
  });

  it('keeps the refusals made since for both, and nothing else that either may have made', async () => {
    const { ann, bea, a, b, merge, undo, seen } = await strangers();
    const nurse = await world.south.enrolProcessor('nurse');
    const [lifted, withdrawn] = [
      await a.block({ role: 'nurse' }),
      await b.grant({ role: 'doctor' }),
    ];
    await a.grant();
    await merge();
    await b.delete(`/consents/${lifted.id}`);
    await b.delete(`/consents/${withdrawn.id}`);
    await b.grant();
    await b.revoke({ dataType: 'identity' });
    const { token } = await a.post('/tokens', { name: 'Hers' });
    const added = newIdentifier();
    await world.north.post('/identifiers', { patient: ann.number, identifier: added });
    const proxy = await world.east.enrolPatient();
    const { id, code } = await a.post('/delegations', { name: 'P', to: '2090' });
    await proxy.post('/delegations/accept', { code });
    const { invitation } = await world.north.post('/invitations', { patient: ann.number });
    const form = `identifier,form,date,decision,purpose,role,to\n${bea.number.value},F,${new Date().toISOString().slice(0, 10)},yes,care,nurse,2099`;
    await table(world.north, 'consents', form);

    expect((await undo()).notes).toHaveLength(3);
    expect([await seen(), await seen(nurse)]).toEqual([
      [[1], []],
      [[], []],
    ]);
    expect((await a.all('/consents')).map(({ effect }) => effect)).toEqual([
      'block',
      'grant',
      'revoke',
    ]);
    const calls = [
      a.call('GET', '/me', undefined, { authorization: `Bearer ${token}` }),
      proxy.under(id).call('GET', '/me'),
      world.north.call('POST', '/invitations', { patient: added }),
    ];
    expect(await Promise.all(calls.map(verdict))).toEqual([
      '401 unauthenticated',
      '409 delegation-ended',
      '404 not-found',
    ]);
    await expect(world.north.redeem(invitation)).rejects.toThrow('invalid-invitation');
    const { documents } = await table(world.north, 'consents', form);
    expect(documents).toMatchObject([{ outcome: 'outdated', warnings: [{ code: 'parted' }] }]);
    expect(await seen(nurse)).toEqual([[], []]);
    await table(world.north, 'consents', form.replace(',F,', ',G,'));
    expect(await seen(nurse)).toEqual([[], [2]]);
  });

  it('has what was added since reviewed, and seals it for whoever gets it', async () => {
    const { ehr, ann, bea, a, b, merge, undo, seen, nightly } = await strangers();
    await ehr.send(result('gone', ann, 9));
    await Promise.all([a.grant(), b.grant()]);
    await merge();
    const since = [result('a', ann, 3, version(2)), result('c', ann, 4), result('d', bea, 5)];
    await ehr.send(...since, deletion('Observation/gone'));
    await undo();
    await nightly();
    expect(await ehr.send(...since, result('gone', ann, 9))).toMatchObject({ stored: 0 });
    expect(await seen()).toEqual([[], [2]]);

    const review = (await world.north.all('/reviews')).find(
      ({ patients }) => patients[1]?.identifiers[0].value === ann.number.value,
    );
    const of = (who) =>
      review.records.filter(({ subject }) => subject === `Patient/${who.id}`).map(({ id }) => id);
    expect(await ehr.answer(review, 'another-person', { records: of(ann) })).toMatchObject({
      waiting: 1,
    });
    await ehr.answer(review, 'same-person');
    expect(await ehr.send(...since)).toMatchObject({ unchanged: 3 });
    expect(await seen()).toEqual([
      [3, 4],
      [2, 5],
    ]);

    await b.post('/erasure', { confirm: true });
    expect(await seen()).toEqual([[3, 4], []]);
    expect(await a.get(`${(await assetNamed(a, 'Observation/a')).url}?version=1`)).toMatchObject({
      valueInteger: 1,
    });
    expect(await nightly()).toMatchObject({ erased: 2, unchanged: 2 });
  });

  it('does not happen to someone who meant to turn down one that waits', async () => {
    const { b, merge, seen } = await strangers();
    await b.grant();
    const { id } = await merge();
    const before = await seen();
    expect(await verdict(world.north.call('DELETE', `/merges/${id}?state=waiting`))).toBe(
      '404 not-found',
    );
    expect(await seen()).toEqual(before);
    expect(await world.north.delete(`/merges/${id}?state=made`)).toHaveProperty('notes');
  });

  it('lets no institution list or discard what a patient added meanwhile', async () => {
    const { bea, b, merge, undo } = await strangers();
    await merge();
    const { id } = await b.post('/assets/own', { dataType: 'document', content: { mine: true } });
    await undo();
    const { items } = await world.north.post('/assets/search', { patient: bea.number });
    expect(items.map(({ record }) => record).sort()).toEqual([
      'Observation/b',
      `Patient/${bea.id}`,
    ]);
    const review = (await world.north.all('/reviews')).find((one) =>
      JSON.stringify(one).includes(id),
    );
    const answer = (answer) => world.north.call('POST', `/reviews/${review.id}/answer`, { answer });
    expect(await verdict(answer('discard'))).toMatch('invalid-input');
    await answer('same-person');
    expect(await b.get(`/assets/${id}`)).toEqual({ mine: true });
  });

  it('gives back her study, unless she has left it since', async () => {
    const { a, b, doctor, merge, undo } = await strangers();
    const [kept, left] = [await openStudy(world, [doctor]), await openStudy(world, [doctor])];
    for (const { path } of [kept, left]) await a.post(`${path}/join`, { version: 1 });
    await merge();
    await a.post(`${left.path}/withdraw`);
    await undo();
    const standing = async (who, { path }) => (await who.get(path)).participation?.state;
    expect([await standing(a, kept), await standing(a, left), await standing(b, kept)]).toEqual([
      'joined',
      'withdrawn',
      undefined,
    ]);
  });

  it('goes from the last merge back, at the word of either member', async () => {
    const { a, b, bea, merge, undo, seen } = await strangers();
    await Promise.all([a.grant(), b.grant()]);
    const { id: first } = await merge();
    const third = await world.east.enrolPatient();
    const { id } = await world.north.post('/merges', { from: bea.number, into: third.identifier });
    await world.east.post(`/merges/${id}/approve`);
    const made = async () => (await world.north.all('/merges?state=made')).map((one) => one.id);
    expect(await made()).toEqual(expect.arrayContaining([first, id]));
    await expect(undo()).rejects.toThrow('undo that one first');
    expect(await verdict(world.south.call('DELETE', `/merges/${id}`))).toBe('404 not-found');
    await world.east.delete(`/merges/${id}`);
    expect([await seen(), await third.all('/assets')]).toEqual([
      [
        [1, 2],
        [1, 2],
      ],
      [],
    ]);
    await undo();
    expect(await seen()).toEqual([[1], [2]]);
    expect((await made()).filter((one) => [first, id].includes(one))).toEqual([]);
  });
});
