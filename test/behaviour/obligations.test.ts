import { describe, expect, it } from 'vitest';
import { useConsortium } from '../support/consortium.js';
import { bundle, crowd, DEPRESSION, person } from '../support/fhir-records.js';
import { scene, times, verdict } from '../support/scene.js';
import { PATIENTLY, secondsFromNow } from '../support/waiting.js';

const world = useConsortium();
const owedBy = (processor) => processor.all('/obligations');

/** The doctor and the nurse have fetched both records; a second doctor has only listed them. */
async function fetched(grantScope = {}) {
  const cast = await scene(world, { lab: 'lab-result', mood: 'mental-health' });
  const { patient, doctor, nurse } = cast;
  const onlooker = await world.south.enrolProcessor('doctor');
  const [grant] = await Promise.all([
    patient.grant({ role: 'doctor', ...grantScope }),
    patient.grant({ role: 'nurse' }),
  ]);
  const [access] = await Promise.all([doctor, onlooker].map((one) => one.request(patient)));
  await Promise.all([doctor.download(access), cast.seenBy(nurse)]);
  return { ...cast, onlooker, grant, access };
}

describe('a deletion obligation', () => {
  it.each([
    ['a revoke', 'consent-ended', ({ patient }) => patient.revoke({ role: 'doctor' })],
    ['a block', 'consent-ended', ({ patient }) => patient.block({ institution: 'south' })],
    ['a withdrawal', 'consent-ended', (at) => at.patient.delete(`/consents/${at.grant.id}`)],
    ['a lost role', 'role-lost', ({ doctor }) => world.south.delete(`/roles/${doctor.id}/doctor`)],
  ])('follows %s, for the processor who fetched and no other', async (_, reason, end) => {
    const cast = await fetched();
    const { patient, doctor, nurse, onlooker, access } = cast;
    await end(cast);
    const owed = await owedBy(doctor);
    expect(owed).toMatchObject([
      { reason, state: 'open', overdue: false, patient: { identifier: patient.identifier } },
    ]);
    const urls = ({ assets }) => assets.map(({ url }) => url).sort();
    expect(urls(owed[0])).toEqual(urls(access));
    expect((await doctor.call('GET', access.assets[0].url)).status).toBe(403);
    expect([await owedBy(nurse), await owedBy(onlooker)]).toEqual([[], []]);
    expect(await patient.all('/deletions')).toMatchObject([{ processor: { id: doctor.id } }]);
  });

  it('covers only what may no longer be kept, and each copy once', async () => {
    const { patient, doctor, ids, access } = await fetched();
    await patient.grant({ role: 'care-staff' });
    await patient.revoke({ purpose: 'research' });
    expect(await owedBy(doctor)).toEqual([]);
    await patient.block({ dataType: 'sensitive', role: 'doctor' });
    await patient.block({ asset: ids.mood, role: 'doctor' });
    const { url } = access.assets.find(({ dataType }) => dataType === 'mental-health');
    expect(await owedBy(doctor)).toMatchObject([{ assets: [{ url }] }]);
  });

  it('does not follow a withdrawal while another grant still covers the copy', async () => {
    const { patient, doctor, grant } = await fetched();
    await patient.grant({ processor: doctor.id });
    await patient.delete(`/consents/${grant.id}`);
    expect(await owedBy(doctor)).toEqual([]);
  });

  it('is confirmed once, and the patient sees it', async () => {
    const { patient, doctor } = await fetched();
    await patient.revoke({ role: 'doctor' });
    await patient.grant();
    const [{ id }] = await doctor.all('/obligations?state=open');
    const confirmed = await doctor.post(`/obligations/${id}/confirm`);
    expect(await doctor.post(`/obligations/${id}/confirm`)).toEqual(confirmed);
    expect(await doctor.all('/obligations?state=open')).toEqual([]);
    expect(await patient.all('/deletions')).toMatchObject([
      { id, state: 'confirmed', confirmedAt: confirmed.confirmedAt },
    ]);
    const news = (await patient.all('/messages')).filter(({ obligation }) => obligation === id);
    expect(news.map(({ kind }) => kind)).toEqual(['deletion-confirmed', 'deletion-required']);
  });

  it('follows by itself when a grant expires, an access ends or a block begins', async () => {
    const casts = await times(3, () => scene(world));
    const soon = secondsFromNow(8);
    const plans = [
      { grant: { to: soon }, reason: 'consent-ended' },
      { to: soon, reason: 'period-ended' },
      { block: { from: soon }, reason: 'consent-ended' },
    ];
    const run = async ({ grant, to, block, reason }, index) => {
      const { patient, doctor, nurse } = casts[index];
      await patient.grant(grant);
      if (block) await patient.block(block);
      const { url } = (await doctor.request(patient, { to })).assets[0];
      await doctor.get(url);
      await expect.poll(() => owedBy(doctor), PATIENTLY).toMatchObject([{ reason }]);
      expect((await owedBy(doctor))[0].createdAt >= soon).toBe(true);
      expect(await owedBy(nurse)).toEqual([]);
      return verdict(doctor.call('GET', url));
    };
    expect(await Promise.all(plans.map(run))).toEqual([
      '403 access-denied',
      '403 access-ended',
      '403 access-denied',
    ]);
  });

  it('follows a lost role for every patient, and spares what another role fetched', async () => {
    const { north, south, east } = world;
    const [patients, doctor] = await Promise.all([crowd(north, 60), south.enrolProcessor()]);
    await east.post('/roles', { processor: doctor.id, role: 'doctor' });
    await Promise.all(patients.map((patient) => patient.grant({ processor: doctor.id })));
    const fetch = async (patient, terms?) => doctor.download(await doctor.request(patient, terms));
    await Promise.all(patients.map((patient) => fetch(patient)));
    await fetch(patients[0], { institution: 'east' });

    await south.delete(`/roles/${doctor.id}/doctor`);
    await expect.poll(() => owedBy(doctor), PATIENTLY).toHaveLength(60);
    const owed = (await owedBy(doctor)).map(
      (o) => `${o.institution} ${o.patient.identifier.value}`,
    );
    expect(owed.sort()).toEqual(patients.map((p) => `south ${p.identifier.value}`).sort());
    expect(await fetch(patients[0], { institution: 'east' })).toHaveLength(2);
  });

  it('follows when new data shows that a fetched record is sensitive', async () => {
    const her = person();
    const reasonReference = [{ reference: 'Condition/c' }];
    const prescription = her.has('MedicationRequest', { reasonReference });
    await world.north.post('/imports', bundle(her.resource, prescription));
    const patient = await world.north.invitePatient(her.identifier);
    const doctor = await world.south.enrolProcessor();
    await patient.grant({ processor: doctor.id, except: [{ dataType: 'mental-health' }] });
    expect(await doctor.download(await doctor.request(patient))).toContainEqual(prescription);

    await world.north.post('/imports', bundle(her.has('Condition', { id: 'c', code: DEPRESSION })));
    expect(await owedBy(doctor)).toMatchObject([
      { reason: 'consent-ended', assets: [{ record: `MedicationRequest/${prescription.id}` }] },
    ]);
    expect(await doctor.download(await doctor.request(patient))).toEqual([her.resource]);
  });
});

describe('erasure', () => {
  it('needs to be confirmed outright', async () => {
    const { patient } = await scene(world);
    for (const body of [undefined, {}, { confirm: false }, { confirm: 'true' }]) {
      expect(await verdict(patient.call('POST', '/erasure', body))).toBe('400 invalid-input');
    }
    expect(await patient.all('/assets')).toHaveLength(1);
  });

  it("ends every access, obliges who fetched, and cuts her out of others' logs", async () => {
    const { patient, doctor, nurse, onlooker, access, seenBy } = await fetched();
    const { invitation } = await world.north.post('/invitations', { patient: patient.identifier });
    await patient.post('/erasure', { confirm: true });

    await expect(world.north.redeem(invitation)).rejects.toThrow('invalid-invitation');
    expect(await verdict(doctor.call('GET', access.assets[0].url))).toBe('403 access-denied');
    expect([await doctor.download(access), await seenBy(doctor)]).toEqual([[], []]);
    const owed = await Promise.all([doctor, nurse, onlooker].map(owedBy));
    const erased = { reason: 'erased', patient: { erased: true }, assets: [{}, {}] };
    expect(owed).toMatchObject([[erased], [erased], []]);
    expect((await doctor.post(`/obligations/${owed[0][0].id}/confirm`)).state).toBe('confirmed');
    for (const party of [doctor, nurse, onlooker, world.north]) {
      const seen = JSON.stringify([owed, await party.all('/audit'), await party.all('/messages')]);
      const hers = [patient.id, patient.name, patient.identifier.value];
      expect(hers.filter((value) => seen.includes(value))).toEqual([]);
    }
  });

  it('lets her enrol anew, elsewhere, with nothing carried over', async () => {
    const { patient, doctor, nurse, access, seenBy } = await fetched({ purpose: 'any' });
    const study = { purpose: 'training', dataType: 'lab-result' };
    const [before] = (await doctor.cohort(study)).assets;
    await patient.post('/erasure', { confirm: true });

    const enrolment = { identifiers: [patient.identifier], name: patient.name };
    const { id, invitation } = await world.east.post('/patients', enrolment);
    const anew = await world.east.redeem(invitation);
    expect(id).not.toBe(patient.id);
    for (const list of ['/assets', '/consents?history=true', '/deletions']) {
      expect(await anew.all(list)).toEqual([]);
    }
    await nurse.add(patient, 'lab-result', { name: 'new' });
    expect(await seenBy(doctor)).toEqual([]);
    await anew.grant({ purpose: 'any', processor: doctor.id });
    expect([await seenBy(doctor), await doctor.download(access)]).toEqual([['new'], []]);
    const after = (await doctor.cohort(study)).assets;
    expect(after.map((asset) => asset.patient === before.patient)).toEqual([false]);
    expect(await verdict(patient.call('GET', '/assets'))).toBe('401 unauthenticated');
  });
});
