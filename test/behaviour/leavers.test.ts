import { randomUUID } from 'node:crypto';
import { afterAll, describe, expect, it } from 'vitest';
import { MEMBERS, useConsortium } from '../support/consortium.js';
import { aged, guardianOf } from '../support/family.js';
import { Party } from '../support/party.js';
import { webhookReceiver } from '../support/receivers.js';
import { scene, times, verdict } from '../support/scene.js';
import { table } from '../support/source.js';
import { Visitor } from '../support/visitor.js';
import { PATIENTLY, secondsFromNow } from '../support/waiting.js';

const hooks = await webhookReceiver();
const world = useConsortium({
  webhookOrigins: MEMBERS.map((institution) => ({ institution, origin: hooks.origin })),
});
afterAll(hooks.close);

const isIn = async (party) => (await party.call('GET', '/me')).status === 200;
const isOpen = async (institution, { invitation }) =>
  (await institution.call('POST', '/invitations/inspect', { invitation })).status === 200;

async function tokenOf(party, more = {}) {
  const made = await party.post('/tokens', { name: 'Script', ...more });
  return Object.assign(new Party(party.origin, made.token, party.afterCall), { made });
}

describe('a processor who is shut out', () => {
  it('has no role, sign-in, token, invitation or webhook left', async () => {
    const { south, north } = world;
    const doctor = await south.enrolProcessor();
    await north.post('/roles', { processor: doctor.id, role: 'nurse' });
    const invite = () => south.post('/invitations', { processor: doctor.id });
    const browser = await new Visitor(south).accept((await invite()).invitation);
    const [script, open] = [await tokenOf(doctor), await invite()];
    await doctor.post('/webhook', { url: `${hooks.origin}/leaver` });
    const path = `/processors/${doctor.id}`;
    expect(await verdict(north.call('DELETE', path))).toBe('404 not-found');

    expect(await south.delete(path)).toEqual({ credentials: 3, webhook: true });
    expect(await Promise.all([doctor, script, browser].map(isIn))).toEqual([false, false, false]);
    expect((await browser.signIn()).status).toBe(401);
    expect(await isOpen(south, open)).toBe(false);
    expect((await north.all('/processors')).find(({ id }) => id === doctor.id).roles).toEqual([]);
    await expect(north.post('/roles', { processor: doctor.id, role: 'nurse' })).rejects.toThrow(
      'has been shut out',
    );

    const again = await south.redeem((await invite()).invitation);
    expect(await again.get('/me')).toMatchObject({ id: doctor.id, roles: [] });
    expect(await isIn(doctor)).toBe(false);
  });

  it('leaves what they must delete to their institution', async () => {
    const { patient, doctor, seenBy } = await scene(world, { a: 'document', b: 'allergy' });
    await patient.grant();
    await seenBy(doctor);
    await patient.revoke({ dataType: 'allergy' });
    const [earlier] = await doctor.all('/obligations');
    const confirm = (member, { id }) => verdict(member.call('POST', `/obligations/${id}/confirm`));
    expect(await confirm(world.south, earlier)).toBe('404 not-found');

    await times(2, () => world.south.delete(`/processors/${doctor.id}`));
    const owed = (await world.south.all('/obligations?state=open')).filter(
      ({ processor }) => processor.id === doctor.id,
    );
    expect(owed.map(({ reason }) => reason)).toEqual(['role-lost', 'consent-ended']);
    expect(owed[0].patient).toEqual({ identifier: patient.identifier });
    expect(await confirm(world.north, earlier)).toBe('404 not-found');
    for (const one of owed) expect(await confirm(world.south, one)).toBe('200');
    expect(await patient.all('/deletions')).toMatchObject(Array(2).fill({ state: 'confirmed' }));
  });

  it('is not brought back by a list of staff that still has them', async () => {
    const name = `Leaver ${randomUUID()}`;
    const load = () => table(world.south, 'staff', `name,role\n${name},doctor`);
    const listed = async () => (await world.south.all('/processors')).find((p) => p.name === name);
    await load();
    await world.south.delete(`/processors/${(await listed()).id}`);
    expect(await load()).toMatchObject({ applied: true, outcomes: { shutOut: 1 } });
    expect(await listed()).toMatchObject({ roles: [], shutOut: true });
  });
});

describe('an administrator who is shut out', () => {
  it('loses all ways in, with the invitations and the webhook that they made', async () => {
    const { east } = world;
    const invite = (staff, by = east) => by.post('/invitations', { staff });
    const [leaver, colleague] = [
      await east.redeem((await invite('Jo de Wit/2')).invitation),
      await east.redeem((await invite('Sam')).invitation),
    ];
    const script = await tokenOf(leaver);
    const theirs = [
      await invite('Jo de Wit/2'),
      await invite('An alias', leaver),
      await leaver.post('/processors', { name: 'A friend' }),
    ];
    const others = await invite('Kim', colleague);
    await leaver.post('/webhook', { url: `${hooks.origin}/administrator` });

    const path = `/administrators/${encodeURIComponent('Jo de Wit/2')}`;
    expect(await colleague.delete(path)).toEqual({ credentials: 2, webhook: true });
    expect(await Promise.all([leaver, script, colleague].map(isIn))).toEqual([false, false, true]);
    const open = await Promise.all([...theirs, others].map((one) => isOpen(east, one)));
    expect(open).toEqual([false, false, false, true]);
    expect(await east.all('/administrators')).toEqual([
      { id: 'Kim', duty: 'full', standing: 'invited' },
      { id: 'Sam', duty: 'full', standing: 'active' },
    ]);
    expect(await verdict(east.call('DELETE', '/administrators/Jo'))).toBe('404 not-found');

    await colleague.post('/webhook', { url: `${hooks.origin}/colleague` });
    expect(await east.delete('/administrators/Kim')).toEqual({ credentials: 0, webhook: false });
  });
});

describe('what an expiring credential makes', () => {
  async function heirsOf(contractor) {
    const child = await tokenOf(contractor);
    const { invitation } = await child.post('/invitations', { staff: randomUUID() });
    const browser = await new Visitor(world.north).accept(invitation);
    return [child, await tokenOf(child, { to: '2099' }), browser, await tokenOf(browser)];
  }

  it('expires with it', async () => {
    const contractor = await tokenOf(world.north, { to: secondsFromNow(12) });
    const heirs = await heirsOf(contractor);
    expect(heirs[1].made.expiresAt).toBe(contractor.made.expiresAt);
    await expect.poll(() => isIn(contractor), PATIENTLY).toBe(false);
    expect(await Promise.all(heirs.map(isIn))).toEqual(Array(4).fill(false));
  });

  it('is revoked with it, but for the accounts of the people whom it enrolled', async () => {
    const contractor = await tokenOf(world.north, { to: '2090' });
    const heirs = await heirsOf(contractor);
    const patient = await contractor.enrolPatient();
    const open = await contractor.post('/invitations', { staff: 'Later' });
    expect(await Promise.all(heirs.map(isIn))).toEqual(Array(4).fill(true));
    await world.north.delete(`/credentials/${contractor.made.id}`);
    expect(await Promise.all(heirs.map(isIn))).toEqual(Array(4).fill(false));
    expect([await isOpen(world.north, open), await isIn(patient)]).toEqual([false, true]);
  });
});

describe('obligations come', () => {
  async function adopt(path, body) {
    for (const member of [world.north, world.south]) await member.post(path, body);
  }
  const reasonsOf = async (party, path = '/obligations') =>
    (await party.all(path)).map(({ reason }) => reason);

  it('when the policy for emergencies drops a role', async () => {
    const { patient, doctor } = await scene(world, { rash: 'allergy' });
    await adopt('/emergency-policy', { roles: ['doctor'], dataTypes: ['allergy'] });
    const { role, institution } = doctor;
    const asked = { patient: patient.identifier, role, institution, reason: 'Found unconscious' };
    expect(await doctor.download(await doctor.post('/access/emergency', asked))).toHaveLength(1);
    await adopt('/emergency-policy', { roles: ['paramedic'], dataTypes: ['allergy'] });
    await expect.poll(() => reasonsOf(doctor), PATIENTLY).toEqual(['role-lost']);
  });

  it('when a member is removed: for its staff, its patients and its guardians', async () => {
    const doctor = await world.south.enrolProcessor();
    const nurse = await world.east.enrolProcessor('nurse');
    const [ours, child] = [await world.north.enrolPatient(), await world.north.enrolPatient()];
    const orphan = await world.east.enrolPatient();
    const mother = await guardianOf(world, child, aged(4));
    for (const [patient, granter, reader] of [
      [ours, ours, nurse],
      [orphan, orphan, doctor],
      [child, mother, doctor],
    ]) {
      await doctor.add(patient, 'document', {});
      await granter.grant();
      const access = await reader.request(patient, { to: undefined });
      expect(await reader.download(access)).toHaveLength(1);
    }
    await adopt('/proposals', { kind: 'remove-member', member: 'east' });
    await expect.poll(() => reasonsOf(ours, '/deletions'), PATIENTLY).toEqual(['role-lost']);
    await expect.poll(() => reasonsOf(doctor), PATIENTLY).toEqual(Array(2).fill('consent-ended'));
  });
});
