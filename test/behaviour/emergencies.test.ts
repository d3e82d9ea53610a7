import { beforeEach, describe, expect, it } from 'vitest';
import { useConsortium } from '../support/consortium.js';
import { newIdentifier, scene, verdict } from '../support/scene.js';
import { PATIENTLY } from '../support/waiting.js';

const world = useConsortium();
const RECORDS = { allergy: 'allergy', pills: 'medication', note: 'document' };
const POLICY = { roles: ['doctor'], dataTypes: ['allergy', 'medication'], hours: 2 };
const REASON = 'Found unconscious in the street';

async function adopt(policy) {
  for (const member of [world.north, world.east]) await member.post('/emergency-policy', policy);
}

const declare = ({ role, institution, post }, patient, more = {}) =>
  post('/access/emergency', {
    patient: patient.identifier,
    role,
    institution,
    reason: REASON,
    ...more,
  });

const names = async (doctor, access) =>
  (await doctor.download(access)).map(({ name }) => name).sort();

it('is off until a majority has enabled it', async () => {
  const { patient, doctor } = await scene(world, RECORDS);
  await world.north.post('/emergency-policy', POLICY);
  await expect(declare(doctor, patient)).rejects.toThrow('emergency-off');
  expect(await patient.get('/emergency-policy')).toEqual({ optOut: false });
  expect((await patient.all('/audit'))[0]).toMatchObject({
    outcome: 'refused',
    reason: 'emergency-off',
  });
  await world.east.post('/emergency-policy', POLICY);
  expect((await declare(doctor, patient)).assets).toHaveLength(2);
});

describe('an emergency', () => {
  beforeEach(() => adopt(POLICY));

  it('opens the named data for hours, tells her and her proxy, and is reviewed', async () => {
    const { patient, doctor, seenBy } = await scene(world, RECORDS);
    const proxy = await world.east.enrolPatient();
    await proxy.post('/delegations/accept', {
      code: (await patient.post('/delegations', { name: 'P', to: '2090' })).code,
    });
    await patient.revoke();
    const access = await declare(doctor, patient);
    const { id } = access;
    expect(await names(doctor, access)).toEqual(['allergy', 'pills']);
    expect(await seenBy(doctor, { to: undefined })).toEqual([]);
    const [told] = await patient.all('/emergencies');
    expect(told).toMatchObject({
      id,
      reason: REASON,
      to: access.to,
      processor: { name: doctor.name },
    });
    expect(Date.parse(told.to) - Date.parse(told.createdAt)).toBe(2 * 3_600_000);
    const hers = (await patient.all('/messages?news=true')).filter(
      ({ emergency }) => emergency === id,
    );
    expect(hers.map(({ kind }) => kind)).toEqual(['data-released', 'emergency']);
    expect((await proxy.all('/messages'))[0].action).toBe('wardInEmergency');
    expect((await patient.call('GET', '/audit/fhir')).text).toContain('"code":"BTG"');

    const [review] = await world.south.all('/emergency-reviews?state=open');
    expect(review).toMatchObject({
      id,
      reason: REASON,
      patient: { identifier: patient.identifier },
    });
    const close = (member) =>
      member.call('POST', `/emergency-reviews/${id}/close`, { finding: 'justified', note: 'Seen' });
    expect([
      await verdict(close(world.north)),
      await verdict(close(world.south)),
      await verdict(close(world.south)),
    ]).toEqual(['404 not-found', '200', '409 already-answered']);
    expect(await patient.all('/emergencies')).toMatchObject([
      { finding: 'justified', note: 'Seen' },
    ]);
    expect(await names(doctor, access)).toHaveLength(2);

    await patient.post('/erasure', { confirm: true });
    const after = (await world.south.all('/emergency-reviews')).find((one) => one.id === id);
    expect([after.patient, after.reason, after.note]).toEqual([
      { erased: true },
      undefined,
      undefined,
    ]);
  });

  it('needs a reason, and a named role that is held', async () => {
    const { patient, doctor, nurse } = await scene(world, RECORDS);
    for (const reason of [undefined, '', 'x', ' '.repeat(20)]) {
      await expect(declare(doctor, patient, { reason })).rejects.toThrow('reason:');
    }
    await expect(declare(nurse, patient)).rejects.toThrow('emergency-off');
    await expect(declare(nurse, patient, { role: 'doctor' })).rejects.toThrow('role-not-held');
    expect(await patient.all('/emergencies')).toEqual([]);
  });

  it('gives nothing that she has blocked or marked, and nothing if she has opted out', async () => {
    const { patient, doctor, ids } = await scene(world, RECORDS);
    await patient.block({ dataType: 'medication' });
    expect(await names(doctor, await declare(doctor, patient))).toEqual(['allergy']);
    await patient.post(`/assets/${ids.allergy}/mark`, { dataType: 'genetic' });
    expect((await declare(doctor, patient)).assets).toEqual([]);

    const { patient: objector } = await scene(world, RECORDS);
    await objector.post('/emergency-choice', { optOut: true });
    const answers = [
      await declare(doctor, objector),
      await declare(doctor, { identifier: newIdentifier() }),
    ];
    const shapes = [...answers, ...(await doctor.all('/audit')).slice(0, 2)].map(
      ({ id, access, emergency, time, from, to, ...rest }) => rest,
    );
    expect([shapes[0], shapes[2]]).toEqual([shapes[1], shapes[3]]);
    expect(await objector.all('/emergencies')).toMatchObject([{ optedOut: true }]);
    expect(
      (await world.south.all('/emergency-reviews'))
        .slice(0, 2)
        .map(({ id }) => id)
        .reverse(),
    ).toEqual(answers.map(({ id }) => id));
    await objector.post('/emergency-choice', { optOut: false });
    expect(await names(doctor, answers[0])).toEqual([]);
  });

  it.each([
    ['her revoke', ({ patient }) => patient.revoke()],
    ['her opt-out', ({ patient }) => patient.post('/emergency-choice', { optOut: true })],
    [
      'a merge with a record that has opted out',
      async ({ patient }) => {
        const twin = await world.north.enrolPatient();
        await twin.post('/emergency-choice', { optOut: true });
        await world.north.post('/merges', { from: patient.identifier, into: twin.identifier });
      },
    ],
    [
      'its review',
      ({ id }) => world.south.post(`/emergency-reviews/${id}/close`, { finding: 'unjustified' }),
    ],
  ])('is cut short by %s, and what was fetched must go', async (_, end) => {
    const { patient, doctor } = await scene(world, RECORDS);
    const access = await declare(doctor, patient);
    await doctor.download(access);
    await end({ patient, id: access.id });
    expect(await verdict(doctor.call('GET', access.assets[0].url))).toBe('403 access-denied');
    expect(await doctor.all('/obligations')).toMatchObject([{ emergency: access.id }]);
  });

  it('follows a policy that is narrowed, and not one that is widened', async () => {
    const { patient, doctor } = await scene(world, RECORDS);
    const access = await declare(doctor, patient);
    await adopt({ ...POLICY, dataTypes: ['allergy', 'document'] });
    expect(await names(doctor, access)).toEqual(['allergy']);
    await adopt({ roles: [], dataTypes: [] });
    expect(await names(doctor, access)).toEqual([]);
  });

  it('ends by itself', async () => {
    const { patient, doctor } = await scene(world, RECORDS);
    await adopt({ ...POLICY, hours: 6 / 3_600 });
    const access = await declare(doctor, patient);
    await doctor.download(access);
    await expect.poll(() => doctor.all('/obligations'), PATIENTLY).toHaveLength(1);
    await expect(doctor.download(access)).rejects.toThrow('access-ended');
  });
});
