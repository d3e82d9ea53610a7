import { describe, expect, it } from 'vitest';
import { confidentiality, consent, deny, permit, purposes } from '../support/consents.js';
import { useConsortium } from '../support/consortium.js';
import { bundle, person } from '../support/fhir-records.js';
import { expectValid } from '../support/fhir-validator.js';
import { scene } from '../support/scene.js';
import { bind, fileKey } from '../support/signer.js';

const world = useConsortium();
const RECORDS = { note: 'document', mind: 'mental-health' };
const TREAT = { purpose: purposes('TREAT'), period: { end: '2099' } };

const enter = (document, options = {}, by = world.north) => {
  const content = Buffer.from(JSON.stringify(document)).toString('base64');
  return by.post('/imports/consents', { files: [{ name: 'file', content }], ...options });
};
const about = ({ identifier }, provision, more?) =>
  consent(provision, { patient: { identifier }, ...more });
const outcomeOf = async (...args) => Object.keys((await enter(...args)).outcomes).join();

describe('an imported consent', () => {
  it("counts, is marked as her institution's entry, and she is told, once", async () => {
    const { patient, doctor, seenBy } = await scene(world, RECORDS);
    const document = about(patient, permit({ ...TREAT, securityLabel: confidentiality('N') }));
    expect(await enter(document, { dryRun: true })).toMatchObject({
      applied: false,
      outcomes: { imported: 1 },
    });
    expect(await patient.all('/consents')).toEqual([]);
    expect([await outcomeOf(document), await outcomeOf(document)]).toEqual([
      'imported',
      'unchanged',
    ]);
    expect(await seenBy(doctor)).toEqual(['note']);
    expect(await patient.all('/consents')).toMatchObject([
      { document: { enteredBy: 'north', date: '2020-01-01T00:00:00.000Z' } },
    ]);
    const told = (await patient.all('/messages')).filter(({ kind }) => kind === 'consent-entered');
    expect(told).toMatchObject([
      { text: 'north entered a consent on your behalf, from a document.' },
    ]);
  });

  it.for([
    ['revoke', (patient) => patient.revoke({ dataType: 'mental-health' })],
    ['exception', (patient) => patient.grant({ except: [{ dataType: 'sensitive' }] })],
    [
      'withdrawal',
      async (patient) =>
        patient.delete(`/consents/${(await patient.grant({ dataType: 'sensitive' })).id}`),
    ],
  ])('does not override her newer %s', async ([, decide]) => {
    const { patient, doctor, seenBy } = await scene(world, RECORDS);
    await decide(patient);
    await enter(about(patient, permit(TREAT)));
    expect(await seenBy(doctor)).toEqual(['note']);
  });

  it('takes its place among her rules and other documents by its date', async () => {
    const { patient, doctor, seenBy } = await scene(world, RECORDS);
    await patient.grant({ dataType: 'document' });
    await enter(about(patient, deny(), { id: 'second', dateTime: '2021' }));
    await enter(about(patient, permit(TREAT), { id: 'first' }));
    await enter(about(patient, permit(TREAT), { id: 'same-day', dateTime: '2021' }));
    expect(await seenBy(doctor)).toEqual(['note']);
    await enter(about(patient, permit(TREAT), { id: 'third', dateTime: '2022' }));
    expect(await seenBy(doctor)).toEqual(['mind', 'note']);
    const dateTime = (await patient.get('/audit?limit=1')).items[0].time;
    await enter(about(patient, deny(), { id: 'latest', dateTime }));
    expect(await seenBy(doctor)).toEqual([]);
  });

  it('ends when it is inactive, obliges deletion, and does not come back with its old version', async () => {
    const { patient, doctor, seenBy } = await scene(world, RECORDS);
    const active = about(patient, permit(TREAT));
    await enter(active);
    await seenBy(doctor);
    expect(await outcomeOf({ ...active, status: 'inactive' })).toBe('ended');
    expect(await doctor.all('/obligations')).toHaveLength(1);
    expect([await outcomeOf(active), await seenBy(doctor)]).toEqual(['outdated', []]);
    expect(await outcomeOf({ ...active, dateTime: '2024' })).toBe('imported');
    expect(await seenBy(doctor)).toHaveLength(2);
    const lines = await patient.lines('/dossier');
    const requests = lines.filter(({ shown }) => shown?.action === 'requestAccessByPatientId');
    expect(requests.map(({ rulesInForce }) => rulesInForce.length)).toEqual([1, 0, 1]);
  });

  it('finds her, and one record of hers, by the references of an earlier import', async () => {
    const { resource, has, identifier } = person();
    const [kept, shared] = ['kept', 'shared'].map((name) => has('Procedure', { name }));
    await world.north.post('/imports', bundle(resource, kept, shared));
    const data = (id) => [{ meaning: 'instance', reference: { reference: `Procedure/${id}` } }];
    const document = (id) =>
      consent(permit(TREAT, deny({ data: data(id) })), {
        patient: { reference: `Patient/${resource.id}` },
      });
    expect((await enter(document('absent'))).problems[0].message).toContain('not imported');
    await enter(document(kept.id));
    const doctor = await world.south.enrolProcessor();
    const access = await doctor.request({ identifier }, { dataType: 'procedure' });
    expect(await doctor.download(access)).toEqual([shared]);
  });
});

describe('a file of consents changes nothing', () => {
  it("if one is refused, is another member's patient's, or names an unknown processor", async () => {
    const [own, foreign] = [await world.north.enrolPatient(), await world.south.enrolPatient()];
    const actor = [
      { reference: { identifier: { system: 'urn:placet:processor', value: 'nobody' } } },
    ];
    for (const [other, cause] of [
      [about(own, TREAT, { id: 'c2' }), 'permits or denies'],
      [about(foreign, permit(TREAT)), 'one of your patients'],
      [about(own, deny({ actor }), { id: 'c2' }), 'no processor'],
    ]) {
      expect(await enter(bundle(about(own, permit(TREAT)), other))).toMatchObject({
        applied: false,
        problems: [
          {
            path: expect.stringContaining('Bundle.entry[1].resource'),
            message: expect.stringContaining(cause),
          },
        ],
      });
    }
    expect([await own.all('/consents'), await foreign.all('/consents')]).toEqual([[], []]);
  });

  it('if it grants for a patient who has bound a key, though it may still deny', async () => {
    const patient = await world.north.enrolPatient();
    await bind(patient, fileKey());
    expect((await enter(about(patient, permit(TREAT)))).problems[0].message).toContain('only she');
    expect(await outcomeOf(about(patient, deny()))).toBe('imported');
  });
});

describe("a patient's export", () => {
  it('of her rules gives another patient the same ones', async () => {
    const [{ patient, doctor }, twin] = [await scene(world), await world.north.enrolPatient()];
    await patient.grant({
      role: 'care-staff',
      institution: 'south',
      except: [{ dataType: 'genetic', dataTo: '2020' }],
    });
    await patient.revoke({
      purpose: 'care',
      processor: doctor.id,
      except: [{ dataType: 'allergy' }],
    });
    await patient.block({ purpose: 'research', to: '2090' });
    const exported = expectValid(await patient.get('/consents/fhir'));
    const name = `${patient.identifier.system}|${patient.identifier.value}`;
    await enter(exported, { mapping: { patients: { [name]: twin.identifier } } });
    const rulesOf = async (one) =>
      (await one.all('/consents')).map(({ id, createdAt, document, ...rule }) => rule);
    expect(await rulesOf(twin)).toEqual(await rulesOf(patient));
  });

  it("of her trail is AuditEvents after IHE's patterns", async () => {
    const { patient, doctor, seenBy, ids } = await scene(world);
    await doctor.request(patient);
    await patient.grant();
    await seenBy(doctor);
    const events = (await patient.lines('/audit/fhir')).map(expectValid);
    expect(events.map(({ id }) => id)).toEqual(
      (await patient.all('/audit')).map(({ id }) => id).reverse(),
    );
    const [refused, grant, query, read] = events.slice(-4);
    expect([refused.outcome, refused.outcomeDesc, refused.meta]).toEqual([
      '4',
      'no-consent',
      undefined,
    ]);
    const patterns = [grant, query, read].map(
      ({ meta, action }) => meta.profile[0].split('.').at(-1) + action,
    );
    expect(patterns).toEqual(['PatientCreateC', 'PatientQueryE', 'PatientReadR']);
    expect(read.agent.map(({ type }) => type.coding[0].code)).toEqual(['110152', '110153', 'IRCP']);
    expect(read.agent[2]).toMatchObject({ requestor: true, who: { display: doctor.name } });
    expect(read.purposeOfEvent[0].coding[1].code).toBe('TREAT');
    expect(read.entity[0].what.identifier).toEqual(patient.identifier);
    expect(read.entity[1].detail).toContainEqual({ type: 'asset', valueString: ids.note });
  });
});
