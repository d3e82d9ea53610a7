import { describe, expect, it } from 'vitest';
import { useConsortium } from '../support/consortium.js';
import { bundle, person } from '../support/fhir-records.js';
import { newIdentifier, scene, verdict } from '../support/scene.js';
import { bind, fileKey, signedBy } from '../support/signer.js';

const world = useConsortium();

/** She is `patient`, with the record `note`, and also `twin`, with `lab` and `genes`. */
async function twins(home = world.north) {
  const cast = await scene(world);
  const twin = await home.enrolPatient('Twin Zwartkruis');
  const lab = await cast.nurse.add(twin, 'lab-result', { name: 'lab' });
  await cast.nurse.add(twin, 'genetic', { name: 'genes' });
  const pair = { from: twin.identifier, into: cast.patient.identifier };
  return { ...cast, twin, lab, pair, merge: () => world.north.post('/merges', pair) };
}

describe('an identifier', () => {
  it('is added and retired by her institution, and then leads to her or to nobody', async () => {
    const { patient, doctor } = await scene(world);
    await patient.grant();
    const [old, added] = [patient.identifier, newIdentifier()];
    const found = async (identifier) => (await doctor.request({ identifier })).assets.length;
    const add = (member, identifier) =>
      verdict(member.call('POST', '/identifiers', { patient: old, identifier }));
    const retire = (member, identifier) =>
      verdict(member.call('POST', '/identifiers/retire', { identifier }));
    const taken = (await world.east.enrolPatient()).identifier;
    expect([
      await add(world.east, added),
      await add(world.north, taken),
      await retire(world.north, old),
    ]).toEqual(['404 not-found', '409 identifier-taken', '409 conflict']);

    expect([await add(world.north, added), await found(added)]).toEqual(['201', 1]);
    expect([await retire(world.east, old), await retire(world.north, old)]).toEqual([
      '404 not-found',
      '200',
    ]);
    expect([await found(old), await found(added)]).toEqual([0, 1]);
    expect((await patient.get('/me')).identifiers).toEqual([added]);
    expect((await patient.all('/messages?news=true')).map(({ action }) => action)).toEqual(
      expect.arrayContaining(['addIdentifiers', 'retireIdentifier']),
    );

    const resource = { ...person().resource, identifier: [old, added] };
    await world.north.post('/imports', bundle(resource));
    expect(await found(old)).toBe(0);
    await world.north.post('/patients', { identifiers: [old], name: 'Its rightful bearer' });
    expect(await found(old)).toBe(0);
  });
});

describe('a merge', () => {
  it('gives one person with the records, rules, trail and sign-ins of both', async () => {
    const { patient, twin, doctor, lab, merge, seenBy } = await twins();
    const rule = await twin.grant();
    const access = await doctor.request(twin);
    const trails = [...(await patient.all('/audit')), ...(await twin.all('/audit'))];
    expect(await merge()).toMatchObject({ merged: true });

    expect(await seenBy(doctor)).toEqual(['genes', 'lab', 'note']);
    expect((await doctor.request(twin)).assets).toHaveLength(3);
    expect(await verdict(doctor.call('GET', access.assets[0].url))).toBe('200');
    expect(await twin.get('/me')).toMatchObject({
      id: patient.id,
      identifiers: [patient.identifier, twin.identifier],
    });
    expect(await patient.get(`/assets/${lab.id}`)).toEqual({ name: 'lab' });
    expect(await patient.all('/consents')).toEqual([rule]);
    const trail = await patient.all('/audit?limit=3');
    expect(trail.map(({ id }) => id)).toEqual(expect.arrayContaining(trails.map(({ id }) => id)));
    expect(new Set(trail.map(({ id }) => id)).size).toBe(trail.length);
    expect(trail.map(({ time }) => time)).toEqual(
      trail
        .map(({ time }) => time)
        .sort()
        .reverse(),
    );
    expect((await doctor.all('/audit')).findLast(({ patient }) => patient).patient).toEqual({
      identifier: twin.identifier,
    });
    const accesses = (await patient.lines('/dossier')).filter(({ rulesInForce }) => rulesInForce);
    expect(new Set(accesses.map(({ rulesInForce }) => rulesInForce.join()))).toEqual(
      new Set([rule.id]),
    );
    expect((await patient.get('/export')).contents).toHaveLength(3);
    await expect(merge()).rejects.toThrow('both name one record');
  });

  it.each([
    ['revoked', (one) => one.revoke({ dataType: 'genetic' })],
    ['blocked', (one) => one.block({ dataType: 'genetic' })],
  ])('allows nothing that either had %s, even before the other granted', async (_, refuse) => {
    for (const [refuser, granter] of [
      ['patient', 'twin'],
      ['twin', 'patient'],
    ]) {
      const cast = await twins();
      await refuse(cast[refuser]);
      await cast[granter].grant();
      await cast.merge();
      expect(await cast.seenBy(cast.doctor)).toEqual(['lab', 'note']);
    }
  });

  it('does not let an older grant in one undo a withdrawal in the other', async () => {
    const { patient, twin, doctor, merge, seenBy } = await twins();
    await patient.grant();
    await twin.delete(`/consents/${(await twin.grant({ dataType: 'genetic' })).id}`);
    await merge();
    expect(await seenBy(doctor)).toEqual(['lab', 'note']);
    await patient.grant();
    expect(await seenBy(doctor)).toEqual(['genes', 'lab', 'note']);
  });

  it('obliges for what is no longer allowed, and for the pseudonym that ends', async () => {
    const { patient, twin, doctor, merge } = await twins();
    const researcher = await world.south.enrolProcessor('researcher');
    await twin.grant();
    await twin.grant({ purpose: 'research', processor: researcher.id });
    await patient.block({ dataType: 'genetic', purpose: 'care' });
    await doctor.download(await doctor.request(twin));
    const cohort = await researcher.cohort({ purpose: 'cancer-research' });
    await researcher.download(cohort);
    await merge();
    expect(await doctor.all('/obligations')).toMatchObject([
      { assets: [{}], patient: { identifier: twin.identifier } },
    ]);
    expect(await researcher.all('/obligations')).toMatchObject([
      { reason: 'merged', pseudonym: cohort.assets[0].patient },
    ]);
    expect(await patient.all('/deletions')).toHaveLength(2);
    await world.south.delete(`/roles/${doctor.id}/doctor`);
    expect((await doctor.all('/obligations'))[0]).toMatchObject({
      reason: 'role-lost',
      assets: [{}],
    });
  });

  it("keeps imports going, and both records' names out of cohorts", async () => {
    const [one, other] = [person(), person()];
    other.resource.name = [{ family: 'Vlierbloesem', given: ['Ottilie'] }];
    const note = other.has('Observation', { valueString: 'Seen with Vlierbloesem' });
    await world.north.post('/imports', bundle(one.resource, other.resource, note));
    await world.north.post('/merges', { from: other.identifier, into: one.identifier });
    expect(
      await world.north.post('/imports', bundle(one.resource, other.resource, note)),
    ).toMatchObject({ unchanged: 3 });
    expect(
      await world.north.post(
        '/imports',
        bundle({ ...note, status: 'final' }, other.has('Condition')),
      ),
    ).toMatchObject({ stored: 2 });

    const researcher = await world.south.enrolProcessor('researcher');
    const patient = await world.north.invitePatient(other.identifier);
    await patient.grant({ purpose: 'research', processor: researcher.id, dataType: 'clinical' });
    const lines = await researcher.download(
      await researcher.cohort({ purpose: 'cancer-research' }),
    );
    expect(lines).toHaveLength(2);
    expect(JSON.stringify(lines)).not.toMatch(new RegExp(`Vlierbloesem|${other.resource.id}`));
  });

  it('across two members takes the word of both', async () => {
    const { patient, twin, pair, merge } = await twins(world.east);
    expect(await verdict(world.south.call('POST', '/merges', pair))).toBe('404 not-found');
    const dropped = await merge();
    await world.east.delete(`/merges/${dropped.id}`);
    const { id, merged } = await merge();
    expect([merged, (await patient.all('/assets')).length]).toEqual([false, 1]);
    expect(await world.east.all('/merges')).toMatchObject([{ id, ...pair, awaits: 'east' }]);
    const approve = (member) => verdict(member.call('POST', `/merges/${id}/approve`));
    expect([
      await approve(world.north),
      await approve(world.south),
      await approve(world.east),
    ]).toEqual(['409 conflict', '404 not-found', '200']);
    expect(await patient.all('/assets')).toHaveLength(3);
    expect(await world.north.all('/merges')).toEqual([]);
    expect(
      await verdict(world.east.call('POST', '/invitations', { patient: twin.identifier })),
    ).toBe('404 not-found');
  });

  it('cannot bring unsigned grants under her key', async () => {
    const { patient, twin, doctor, merge, seenBy } = await twins();
    const key = fileKey();
    await bind(twin, key);
    const signed = { effect: 'grant', purpose: 'treatment', to: '2099', dataType: 'lab-result' };
    await twin.post('/consents', signed, await signedBy(twin, key, 'updateConsent', signed));
    await patient.grant();
    await merge();
    expect(await seenBy(doctor)).toEqual(['lab']);
    await expect(patient.grant()).rejects.toThrow('signature-required');

    const rivals = await twins();
    for (const one of [rivals.patient, rivals.twin]) await bind(one, fileKey());
    await expect(rivals.merge()).rejects.toThrow('different keys');
  });

  it('keeps an opt-out and a proxy, goes on through a second merge, and is erased whole', async () => {
    const { patient, twin, doctor, merge } = await twins();
    const proxy = await world.east.enrolPatient();
    const { id, code } = await twin.post('/delegations', { name: 'P', to: '2090' });
    await proxy.post('/delegations/accept', { code });
    await twin.post('/emergency-choice', { optOut: true });
    await twin.grant();
    const access = await doctor.request(twin);
    await merge();
    const third = await world.north.enrolPatient();
    await world.north.post('/merges', { from: patient.identifier, into: third.identifier });
    expect(await proxy.under(id).get('/me')).toMatchObject({ id: third.id });
    expect((await third.get('/emergency-policy')).optOut).toBe(true);
    expect(await doctor.download(access)).toHaveLength(3);

    await third.post('/erasure', { confirm: true });
    expect(await doctor.all('/obligations')).toMatchObject([
      { reason: 'erased', patient: { erased: true } },
    ]);
    for (const one of [patient, twin, third]) {
      expect(await verdict(one.call('GET', '/me'))).toBe('401 unauthenticated');
      await world.north.post('/patients', { identifiers: [one.identifier], name: 'Anew' });
    }
  });
});
