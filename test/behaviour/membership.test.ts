import { randomUUID } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { useConsortium } from '../support/consortium.js';
import { Party } from '../support/party.js';
import { newIdentifier, scene, times, verdict } from '../support/scene.js';

const world = useConsortium();
const members = () => [world.north, world.south, world.east];
const redeemAt = ({ origin, afterCall }, invitation, headers?) =>
  new Party(origin, undefined, afterCall).call(
    'POST',
    '/invitations/redeem',
    { invitation },
    headers,
  );

describe('enrolment', () => {
  it('takes an identifier once, however many institutions try at the same time', async () => {
    const shared = newIdentifier();
    const own = Array.from({ length: 9 }, newIdentifier);
    const enrol = (i, ...identifiers) =>
      verdict(members()[i % 3].call('POST', '/patients', { identifiers, name: 'Twin' }));
    const answers = await times(9, (i) => enrol(i, own[i], shared));
    expect(answers.toSorted()).toEqual(['201', ...Array(8).fill('409 identifier-taken')]);
    expect(await times(9, (i) => enrol(i, own[i]))).toEqual(
      answers.map((answer) => (answer === '201' ? '409 identifier-taken' : '201')),
    );
  });

  it('tells identifiers apart by system, and not by outer spaces', async () => {
    const { system, value } = (await world.north.enrolPatient()).identifier;
    const enrol = (identifier) =>
      verdict(world.south.call('POST', '/patients', { identifiers: [identifier], name: 'X' }));
    expect(await enrol({ system, value: ` ${value} ` })).toBe('409 identifier-taken');
    expect(await enrol({ system: 'urn:other', value })).toBe('201');
  });
});

describe('an invitation', () => {
  it('works once, and is not a token', async () => {
    const { invitation } = await world.south.post('/processors', { name: 'Doc' });
    expect((await new Party(world.south.origin, invitation).call('GET', '/me')).status).toBe(401);
    const answers = await times(4, () => verdict(redeemAt(world.south, invitation)));
    expect(answers.sort()).toEqual(['200', ...Array(3).fill('401 invalid-invitation')]);
    expect(await verdict(redeemAt(world.south, world.south.token))).toBe('401 invalid-invitation');
  });

  it('replaces an open one, and its subject is told', async () => {
    const patient = await world.north.enrolPatient();
    const invite = () => world.north.post('/invitations', { patient: patient.identifier });
    const [lost, fresh] = [await invite(), await invite()];
    expect(await verdict(redeemAt(world.north, lost.invitation))).toBe('401 invalid-invitation');
    expect((await patient.get('/messages')).items[0].text).toMatch(/^north .*invitation/);
    expect((await (await world.north.redeem(fresh.invitation)).get('/me')).id).toBe(patient.id);
  });

  it("is for an institution's own people only, and others' look like nobody", async () => {
    const { patient, doctor } = await scene(world, {});
    await world.east.post('/roles', { processor: doctor.id, role: 'doctor' });
    const invite = async (body) => (await world.east.call('POST', '/invitations', body)).body;
    const foreign = [
      await invite({ patient: patient.identifier }),
      await invite({ processor: doctor.id }),
    ];
    expect(foreign).toMatchObject([{ status: 404 }, { status: 404 }]);
    expect([await invite({ patient: newIdentifier() }), await invite({ processor: 'x' })]).toEqual(
      foreign,
    );
  });
});

describe('a role', () => {
  it('is tied to the institution that gave it', async () => {
    const { patient, doctor, seenBy } = await scene(world);
    await patient.grant({ institution: 'east' });
    const remove = () => verdict(world.east.call('DELETE', `/roles/${doctor.id}/doctor`));
    expect(await remove()).toBe('404 not-found');
    await times(2, () => world.east.post('/roles', { processor: doctor.id, role: 'doctor' }));
    expect([await seenBy(doctor), await seenBy(doctor, { institution: 'east' })]).toEqual([
      [],
      ['note'],
    ]);
    const access = await doctor.request(patient, { institution: 'east' });
    expect(await remove()).toBe('200');
    for (const url of [access.assets[0].url, `/access/${access.id}`, `/access/${access.id}/data`]) {
      expect(await verdict(doctor.call('GET', url))).toBe('403 role-not-held');
    }
    expect((await doctor.get('/me')).roles).toEqual([{ role: 'doctor', institution: 'south' }]);
  });

  it('is a leaf, and is needed to add data', async () => {
    const [patient, idle] = [
      await world.north.enrolPatient(),
      await world.east.enrolProcessor(null),
    ];
    const assign = (role) =>
      verdict(world.east.call('POST', '/roles', { processor: idle.id, role }));
    expect(await assign('care-staff')).toBe('400 not-a-leaf');
    expect(await assign('wizard')).toBe('400 unknown-node');
    for (const who of [patient, { identifier: newIdentifier() }]) {
      await expect(idle.add(who, 'document', {})).rejects.toThrow('role-not-held');
    }
    expect(await patient.all('/assets')).toEqual([]);
  });
});

describe('an Idempotency-Key', () => {
  const newKey = () => ({ 'idempotency-key': randomUUID() });

  it('makes a write take effect once, also when the repeats arrive together', async () => {
    const { patient, nurse } = await scene(world, {});
    const key = newKey();
    for (const [party, path, body] of [
      [world.north, '/patients', { identifiers: [newIdentifier()], name: 'Once' }],
      [patient, '/consents', { effect: 'block' }],
      [nurse, '/assets', { patient: patient.identifier, dataType: 'document', content: 'once' }],
    ]) {
      const [first, ...repeats] = await times(3, () => party.post(path, body, key));
      expect(repeats).toEqual([first, first]);
    }
    expect(await patient.all('/consents')).toHaveLength(1);
    const assets = await patient.all('/assets');
    expect(await Promise.all(assets.map(({ url }) => patient.get(url)))).toEqual(['once']);
  });

  it('is refused for another request, but is not used up by a refusal', async () => {
    const patient = await world.north.enrolPatient();
    const key = newKey();
    const post = (rule) => verdict(patient.call('POST', '/consents', rule, key));
    expect(await post({ effect: 'block', role: 'wizard' })).toBe('400 unknown-node');
    expect(await post({ effect: 'block' })).toBe('201');
    expect(await post({ effect: 'revoke' })).toBe('422 idempotency-key-reused');
  });

  it('revives neither a grant nor a list of assets after a revoke', async () => {
    const { patient, doctor } = await scene(world);
    const key = newKey();
    const grant = () =>
      patient.post('/consents', { effect: 'grant', purpose: 'any', to: '2099' }, key);
    const request = () =>
      doctor.post('/access/patient', { patient: patient.identifier, ...doctor.terms() }, key);
    await grant();
    const first = await request();
    expect(first.assets).toHaveLength(1);
    expect(await request()).toEqual(first);
    await patient.revoke();
    await grant();
    expect(await request()).toEqual({ ...first, assets: [] });
  });

  it('gives a lost token again only to the same key and invitation', async () => {
    const { invitation } = await world.east.post('/processors', { name: 'Doc' });
    const key = newKey();
    const { body } = await redeemAt(world.east, invitation, key);
    expect((await redeemAt(world.east, invitation, key)).body).toEqual(body);
    expect((await redeemAt(world.east, invitation, newKey())).status).toBe(401);
    expect((await redeemAt(world.east, 'another', key)).status).toBe(401);
  });
});

describe('the shared trees', () => {
  async function adopt(path, body) {
    for (const member of members()) if ((await member.post(path, body)).adopted) return;
    throw new Error('Not adopted');
  }
  const idsOf = async (tree) => (await world.east.get('/hierarchies'))[tree].map(({ id }) => id);

  it('grow only by a majority, in which a member counts once', async () => {
    const change = { nodes: [{ id: 'sleep-research', parent: 'disease-research' }] };
    await world.north.post('/hierarchies/purpose', change);
    const proposal = await world.north.post('/hierarchies/purpose', change);
    expect(proposal).toMatchObject({ adopted: false, approvals: ['north'] });
    expect(await world.east.all('/proposals')).toContainEqual(proposal);
    expect(await idsOf('purpose')).not.toContain('sleep-research');
    await world.south.post(`/proposals/${proposal.id}/approve`);
    await world.east.call('POST', `/proposals/${proposal.id}/approve`);
    expect(await idsOf('purpose')).toContain('sleep-research');
    expect(await world.east.all('/proposals')).not.toContainEqual(proposal);
  });

  it("put a new node under its ancestors' rules, and leave the others as they were", async () => {
    const { patient, doctor, nurse, seenBy } = await scene(world, { bill: 'billing' });
    await patient.grant({ role: 'care-staff' });
    await patient.block({ dataType: 'clinical' });
    const access = await doctor.request(patient);
    await adopt('/hierarchies/role', { nodes: [{ id: 'dentist', parent: 'care-staff' }] });
    await adopt('/hierarchies/dataType', { nodes: [{ id: 'dental', parent: 'clinical' }] });
    await nurse.add(patient, 'dental', { name: 'teeth' });
    expect(await seenBy(await world.south.enrolProcessor('dentist'))).toEqual(['bill']);
    expect(await seenBy(await world.south.enrolProcessor('researcher'))).toEqual([]);
    expect(await doctor.download(access)).toEqual([{ name: 'bill' }]);
  });

  it.each([[{ id: 'researcher', parent: 'care-staff' }], [{ id: 'surgeon', parent: 'doctor' }]])(
    'refuse %j, which would change what patients agreed to',
    async (node) => {
      const answer = world.north.call('POST', '/hierarchies/role', { nodes: [node] });
      expect(await verdict(answer)).toBe('409 hierarchy-conflict');
    },
  );

  it('admit a new member by a majority', async () => {
    const listed = async () => (await world.south.all('/members')).map(({ id }) => id);
    await world.north.post('/members', { id: 'west' });
    expect(await listed()).not.toContain('west');
    await adopt('/members', { id: 'west' });
    expect(await listed()).toContain('west');
    expect(await idsOf('institution')).toContain('west');
    expect(await verdict(world.east.call('POST', '/members', { id: 'west' }))).toBe('409 conflict');
  });
});
