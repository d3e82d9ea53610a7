import { describe, expect, it } from 'vitest';
import { useConsortium } from '../support/consortium.js';
import { newIdentifier, scene, verdict } from '../support/scene.js';
import { bind, fileKey, signedBy } from '../support/signer.js';
import { PATIENTLY, secondsFromNow } from '../support/waiting.js';

const world = useConsortium();
const RECORDS = { note: 'document', lab: 'lab-result', scan: 'imaging' };

async function ask(doctor, patient, more = {}) {
  const body = {
    patient: patient.identifier,
    ...doctor.terms(),
    reason: 'A second opinion',
    ...more,
  };
  const { id } = await doctor.post('/consent-requests', body);
  return { id, path: `/consent-requests/${id}` };
}

describe('a request for consent', () => {
  it('reaches her with its reason, and her yes is a grant to the asker alone', async () => {
    const { patient, doctor, seenBy } = await scene(world, RECORDS);
    const { id, path } = await ask(doctor, patient, { dataType: 'results' });
    expect(await patient.all('/consent-requests')).toMatchObject([
      { id, state: 'open', reason: 'A second opinion', processor: { name: doctor.name } },
    ]);
    expect((await patient.all('/messages'))[0]).toMatchObject({ kind: 'consent-requested' });
    expect(await seenBy(doctor)).toEqual([]);

    const { rule } = await patient.post(`${path}/accept`);
    expect(await patient.all('/consents')).toMatchObject([{ id: rule, processor: doctor.id }]);
    expect(await doctor.all('/consent-requests')).toMatchObject([
      { state: 'granted', patient: { identifier: patient.identifier } },
    ]);
    const news = await doctor.all('/messages?news=true');
    expect(news[0]).toMatchObject({ kind: 'access-granted', request: id });
    expect(JSON.stringify(news)).not.toMatch(new RegExp(`${patient.name}|${patient.id}|${rule}`));
    expect(await seenBy(doctor)).toEqual(['lab', 'scan']);
    expect(await seenBy(await world.south.enrolProcessor('doctor'))).toEqual([]);
    expect(await seenBy(doctor, { purpose: 'health-check' })).toEqual([]);
  });

  it('can be narrowed, and never widened', async () => {
    const { patient, doctor, seenBy } = await scene(world, RECORDS);
    const { path } = await ask(doctor, patient, { dataType: 'results' });
    for (const wider of [{ dataType: 'clinical' }, { to: '2099' }, { purpose: 'any' }]) {
      expect(await verdict(patient.call('POST', `${path}/accept`, wider))).toBe(
        '400 invalid-input',
      );
    }
    await patient.post(`${path}/accept`, { to: '2090', except: [{ dataType: 'imaging' }] });
    expect(await seenBy(doctor, { to: '2090' })).toEqual(['lab']);
    expect(await seenBy(doctor, { to: '2091' })).toEqual([]);
  });

  it('looks the same to the asker whether she is unknown, silent, declines, mutes or blocks', async () => {
    const { doctor, nurse } = await scene(world, {});
    const answers = [
      () => {},
      (patient, path) => patient.post(`${path}/decline`),
      (patient, path) => patient.post(`${path}/decline`, { mute: true }),
      (patient, path) => patient.block().then(() => patient.post(`${path}/accept`)),
    ];
    const before = (await doctor.all('/audit')).length;
    await ask(doctor, { identifier: newIdentifier() });
    for (const answer of answers) {
      const patient = await world.north.enrolPatient();
      await nurse.add(patient, 'document', {});
      await answer(patient, (await ask(doctor, patient)).path);
    }
    const shape = ({ id, request, time, from, createdAt, expiresAt, ...rest }) =>
      JSON.stringify(rest);
    const [sent, trail] = [await doctor.all('/consent-requests'), await doctor.all('/audit')];
    for (const list of [sent, trail.slice(0, -before)]) {
      expect([list.length, new Set(list.map(shape)).size]).toEqual([5, 1]);
    }
  });

  it('takes one answer, from her, in time', async () => {
    const { patient, doctor } = await scene(world);
    const { path } = await ask(doctor, patient);
    const other = await world.north.enrolPatient();
    expect(await verdict(other.call('POST', `${path}/accept`))).toBe('404 not-found');
    await patient.post(`${path}/decline`);
    for (const answer of ['accept', 'decline']) {
      expect(await verdict(patient.call('POST', `${path}/${answer}`))).toBe('409 already-answered');
    }
    const brief = await ask(doctor, patient, { to: secondsFromNow(3) });
    const state = async () => (await patient.all('/consent-requests'))[0].state;
    await expect.poll(state, PATIENTLY).toBe('expired');
    expect(await verdict(patient.call('POST', `${brief.path}/accept`))).toBe('409 request-expired');
    expect(await patient.all('/consents')).toEqual([]);
  });

  it('does not pile up, and from someone muted is in her trail only', async () => {
    const { patient, doctor, nurse } = await scene(world);
    await ask(doctor, patient);
    const { id } = await ask(doctor, patient);
    expect(await patient.all('/consent-requests')).toMatchObject([{ id }]);

    await patient.post('/mutes', { processor: doctor.id });
    const news = await patient.all('/messages?news=true');
    await ask(doctor, patient);
    expect(await patient.all('/consent-requests')).toMatchObject([{ id, state: 'declined' }]);
    expect(await patient.all('/messages?news=true')).toEqual(news);
    expect((await patient.all('/audit'))[0]).toMatchObject({
      action: 'askConsent',
      reason: 'muted',
    });

    await ask(nurse, patient);
    await patient.delete(`/mutes/${doctor.id}`);
    await ask(doctor, patient);
    const states = (await patient.all('/consent-requests?limit=1')).map(({ state }) => state);
    expect(states).toEqual(['open', 'open', 'declined']);
  });

  it('needs a role and a reason, and her signature if she has a key', async () => {
    const { patient, doctor } = await scene(world);
    await expect(ask(doctor, patient, { role: 'nurse' })).rejects.toThrow('role-not-held');
    await expect(ask(doctor, patient, { reason: ' ' })).rejects.toThrow('reason:');
    const key = fileKey();
    await bind(patient, key);
    const { id, path } = await ask(doctor, patient);
    expect(await verdict(patient.call('POST', `${path}/accept`))).toBe('403 signature-required');
    const narrow = await signedBy(patient, key, 'acceptRequest', { id, to: '2090' });
    const accept = (body) => verdict(patient.call('POST', `${path}/accept`, body, narrow));
    expect([await accept({}), await accept({ to: '2090' })]).toEqual([
      '403 signature-invalid',
      '200',
    ]);
  });
});
