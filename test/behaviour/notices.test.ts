import { createHmac, randomUUID } from 'node:crypto';
import { afterAll, describe, expect, it } from 'vitest';
import { MEMBERS, useConsortium } from '../support/consortium.js';
import { mailServer, webhookReceiver } from '../support/receivers.js';
import { scene, verdict } from '../support/scene.js';
import { PATIENTLY, secondsFromNow } from '../support/waiting.js';

const [hooks, unlisted, post] = await Promise.all([
  webhookReceiver(),
  webhookReceiver(),
  mailServer(),
]);
const world = useConsortium({
  webhookOrigins: MEMBERS.slice(0, 2).map((institution) => ({ institution, origin: hooks.origin })),
  mail: post.settings,
  consortiumLimits: { mailSeconds: 1 },
});
afterAll(() => [hooks, unlisted, post].forEach((server) => server.close()));

async function hook(party) {
  const path = `/${randomUUID()}`;
  const { secret } = await party.post('/webhook', { url: hooks.origin + path });
  const taken = () => hooks.at(path).filter(({ status }) => status === 204);
  return { path, secret, taken, types: () => taken().map(({ event }) => event.type) };
}

async function mailbox(patient, more = {}) {
  const address = `${randomUUID()}@patients.example`;
  await patient.post('/mail', { address, ...more });
  return () => post.to(address);
}

describe('a webhook', () => {
  it('gets the news in order, signed after Standard Webhooks, with nothing of the patient', async () => {
    const { patient, doctor, seenBy } = await scene(world);
    const { secret, taken, types } = await hook(doctor);
    await patient.grant();
    await seenBy(doctor);
    await patient.revoke();
    await world.south.post('/roles', { processor: doctor.id, role: 'nurse' });
    await expect.poll(types, PATIENTLY).toEqual(['placet.requireDeletion', 'placet.assignRole']);

    const [{ headers, body, event }] = taken();
    const signed = `${headers['webhook-id']}.${headers['webhook-timestamp']}.${body}`;
    const key = Buffer.from(secret.replace(/^whsec_/, ''), 'base64');
    expect(headers['webhook-signature']).toBe(
      `v1,${createHmac('sha256', key).update(signed).digest('base64')}`,
    );
    const [{ id: obligation }] = await doctor.all('/obligations');
    expect(event.data).toEqual({ id: headers['webhook-id'], obligation });
    expect(await doctor.get('/webhook')).not.toHaveProperty('secret');
  });

  it('is tried again under the same id until it is taken, and follows no redirect', async () => {
    const doctor = await world.south.enrolProcessor('doctor');
    const { path, types } = await hook(doctor);
    const redirect = [307, { location: `${unlisted.origin}/elsewhere` }];
    hooks.answer = (call) => (call.path === path && hooks.at(path).length === 0 ? redirect : 204);
    await world.south.post('/roles', { processor: doctor.id, role: 'nurse' });
    await world.south.delete(`/roles/${doctor.id}/nurse`);
    await expect.poll(types, PATIENTLY).toEqual(['placet.assignRole', 'placet.revokeRole']);
    const [failed, retried] = hooks.at(path);
    expect([failed.status, failed.headers['webhook-id'], unlisted.calls]).toEqual([
      307,
      retried.headers['webhook-id'],
      [],
    ]);
    await expect.poll(async () => (await doctor.get('/webhook')).nextAt, PATIENTLY).toBeUndefined();
  });

  it('says why it fails, and what was waiting goes to the next URL', async () => {
    const [proposer, other] = [await world.east.enrolPatient(), await world.north.enrolPatient()];
    const broken = await hook(world.north);
    hooks.answer = (call) => (call.path === broken.path ? 500 : 204);
    await world.east.post('/merges', { from: proposer.identifier, into: other.identifier });
    await expect
      .poll(() => world.north.get('/webhook'), PATIENTLY)
      .toMatchObject({ failure: 'HTTP status 500' });
    const { types } = await hook(world.north);
    await expect.poll(types, PATIENTLY).toEqual(['placet.proposeMerge']);
    expect((await world.north.delete('/webhook')).url).toBeUndefined();
  });

  it("goes only to the origins configured for one's own institution", async () => {
    const { doctor, nurse } = await scene(world, {});
    const set = (party, url) => verdict(party.call('POST', '/webhook', { url }));
    const answers = [
      set(doctor, unlisted.origin),
      set(nurse, hooks.origin),
      set(doctor, hooks.origin.replace('//', '//user@')),
    ];
    expect(await Promise.all(answers)).toEqual(Array(3).fill('400 origin-not-allowed'));
    expect(await nurse.get('/webhook')).toEqual({ available: false, failures: 0 });
  });
});

describe('mail', () => {
  it('says only that there is news, in her language, and not for her own acts', async () => {
    const { patient, doctor } = await scene(world);
    const mails = await mailbox(patient, { language: 'nl' });
    await patient.grant();
    expect((await patient.get('/mail')).nextAt).toBeUndefined();
    await doctor.request(patient);
    await expect.poll(mails, PATIENTLY).toHaveLength(1);
    const [{ raw }] = mails();
    expect(raw).toContain('Subject: Er is nieuws voor u');
    for (const word of [
      patient.name,
      patient.identifier.value,
      doctor.name,
      'treatment',
      'south',
    ]) {
      expect(raw).not.toContain(word);
    }
  });

  it('is tried again after a refusal, whose words are not kept', async () => {
    const { patient, doctor } = await scene(world);
    const mails = await mailbox(patient);
    post.refusing = true;
    await doctor.request(patient);
    await expect
      .poll(async () => (await patient.get('/mail')).failure, PATIENTLY)
      .toBe('SMTP status 451');
    post.refusing = false;
    await expect.poll(mails, PATIENTLY).toHaveLength(1);
  });

  it('waits for the morning if she chose a digest, unless it is an emergency', async () => {
    const { patient, doctor } = await scene(world);
    const mails = await mailbox(patient, { digest: true });
    await doctor.request(patient);
    expect((await patient.get('/mail')).nextAt).toMatch(/T08:00:00/);
    const policy = { roles: ['doctor'], dataTypes: ['document'] };
    for (const member of [world.north, world.east]) await member.post('/emergency-policy', policy);
    await doctor.post('/access/emergency', {
      patient: patient.identifier,
      role: 'doctor',
      institution: 'south',
      reason: 'Found unconscious',
    });
    await expect.poll(() => mails().length, PATIENTLY).toBeGreaterThan(0);
  });

  it('reminds her before a consent expires', async () => {
    const patient = await world.north.enrolPatient();
    const mails = await mailbox(patient);
    const { id, to } = await patient.grant({ to: secondsFromNow(12) });
    await expect.poll(mails, PATIENTLY).toHaveLength(1);
    expect((await patient.all('/messages'))[0]).toMatchObject({ kind: 'reminder', rule: id, to });
  });

  it.each(['no address', 'a@b.example\r\nBcc: c@d.example', 'a@b.example, c@d.example'])(
    'is not sent to %j',
    async (address) => {
      const patient = await world.north.enrolPatient();
      expect(await verdict(patient.call('POST', '/mail', { address }))).toBe('400 invalid-input');
    },
  );
});
