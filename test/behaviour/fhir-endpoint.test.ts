import { beforeAll, describe, expect, it } from 'vitest';
import { classes, confidentiality } from '../support/consents.js';
import { useConsortium } from '../support/consortium.js';
import { fhirClientOf, pagesOf, resourcesIn, tokenOf } from '../support/fhir-client.js';
import { ASTHMA, bundle, DEPRESSION, person } from '../support/fhir-records.js';
import { expectValid } from '../support/fhir-validator.js';
import { newIdentifier, scene, verdict } from '../support/scene.js';
import { PATIENTLY } from '../support/waiting.js';

const world = useConsortium();
const loinc = (code) => ({ coding: [{ system: 'http://loinc.org', code }] });

/** North holds her records, and south's doctor may have all that is not sensitive. */
async function chart() {
  const { resource, has, identifier } = person();
  const visit = has('Encounter', { status: 'finished', class: { code: 'AMB' } });
  const weights = [2018, 2019, 2020, 2021, 2022].map((year) =>
    has('Observation', {
      status: 'final',
      code: loinc(year % 2 ? 'odd' : 'even'),
      effectiveDateTime: `${year}-06-01`,
      encounter: { reference: `Encounter/${visit.id}` },
    }),
  );
  const conditions = [ASTHMA, DEPRESSION].map((code) => has('Condition', { code }));
  await world.north.post('/imports', bundle(resource, visit, ...weights, ...conditions));
  const [patient, doctor] = [
    await world.north.invitePatient(identifier),
    await world.south.enrolProcessor(),
  ];
  await patient.grant({ purpose: 'any', except: [{ dataType: 'sensitive' }] });
  const client = fhirClientOf(doctor);
  const [{ id }] = resourcesIn(
    await client.search({
      resourceType: 'Patient',
      searchParams: { identifier: tokenOf(identifier) },
    }),
  );
  const search = (resourceType, more = {}) =>
    client.search({ resourceType, searchParams: { patient: id, ...more } });
  return { patient, doctor, client, id, search };
}

describe('a stock FHIR client', () => {
  let her;
  beforeAll(async () => (her = await chart()));
  const years = async (more) =>
    resourcesIn(await her.search('Observation', more))
      .map((one) => one.effectiveDateTime.slice(2, 4))
      .sort()
      .join();

  it('reads the capabilities without a token', async () => {
    const { body } = await fhirClientOf({ ...her.doctor, token: '' }).raw('metadata');
    expect(expectValid(body).fhirVersion).toBe('4.0.1');
  });

  it('searches by type, code and date', async () => {
    const conditions = expectValid(await her.search('Condition'));
    expect([conditions.total, resourcesIn(conditions).map(({ code }) => code)]).toEqual([
      1,
      [ASTHMA],
    ]);
    expect(await years({ code: 'http://loinc.org|odd' })).toBe('19,21');
    expect(await years({ code: 'odd,even', date: ['gt2018', 'le2021-06-01'] })).toBe('19,20,21');
    expect([await years({ date: '2020' }), await years({ code: 'urn:other|odd' })]).toEqual([
      '20',
      '',
    ]);
  });

  it('follows references and pages, and gets each resource once', async () => {
    const pages = await pagesOf(her.client, her.search('Observation', { _count: 2, code: 'even' }));
    expect(pages.map((page) => resourcesIn(page).length)).toEqual([2, 1]);
    const [{ encounter, subject }] = resourcesIn(pages[0]);
    expect(await her.client.resolve(encounter)).toMatchObject({ resourceType: 'Encounter' });
    expect((await her.client.resolve(subject)).identifier).toEqual([her.patient.identifier]);

    const everything = her.client.operation({
      name: '$everything',
      resourceType: 'Patient',
      id: her.id,
      method: 'GET',
      input: { _count: 3 },
    });
    const all = (await pagesOf(her.client, everything)).map(expectValid).flatMap(resourcesIn);
    expect([all.length, new Set(all.map(({ id }) => id)).size]).toEqual([8, 8]);
    expect(JSON.stringify(all)).not.toMatch(/depress/i);
  });

  it('cannot tell what is withheld from what is not there', async () => {
    const { client, patient } = her;
    const answer = async (path) => {
      const {
        status,
        body: { link, ...rest },
      } = await client.raw(path);
      return [status, rest];
    };
    const nothing = await answer(`Condition?patient:identifier=${tokenOf(newIdentifier())}`);
    expect(
      await answer(`Condition?patient:identifier=${tokenOf(patient.identifier)}&code=35489007`),
    ).toEqual(nothing);
    expect(await answer(`Condition?patient=${'A'.repeat(64)}`)).toEqual(nothing);
    const colleague = fhirClientOf(await world.south.enrolProcessor());
    expect((await colleague.raw(`Patient/${her.id}`)).status).toBe(404);
  });

  it.for([
    ['Observation', 400],
    ['Observation?patient=a,b', 400],
    ['Observation?patient=a&_summary=count', 400],
    ['Observation?patient=a&date=soon', 400],
    ['Patient?_has:Condition:patient:code=1', 400],
    ['Patient/a/$match', 400],
    ['Nonsense/1', 400],
    ['Observation?patient=a', 400, { headers: { 'placet-purpose': '' } }],
    ['Observation?patient=a', 400, { headers: { 'placet-purpose': 'BTG' } }],
    [
      'Observation?patient=a',
      403,
      { headers: { 'placet-role': 'nurse', 'placet-institution': 'south' } },
    ],
    ['Observation?patient=a', 401, { headers: { authorization: '' } }],
    ['Observation', 400, { method: 'POST' }],
  ])('is refused %s with an OperationOutcome (%i)', async ([path, status, init]) => {
    const answer = await her.client.raw(path, init);
    expect([answer.status, expectValid(answer.body).resourceType]).toEqual([
      status,
      'OperationOutcome',
    ]);
  });

  it("is refused with a patient's or an institution's token", async () => {
    for (const party of [her.patient, world.north]) {
      expect((await fhirClientOf(party).raw(`Patient/${her.id}`)).status).toBe(403);
    }
  });
});

describe('a token that carries its terms', () => {
  it('needs no header, and gives way to one', async () => {
    const { patient, doctor, id } = await chart();
    await world.north.post('/roles', { processor: doctor.id, role: 'nurse' });
    const made = await doctor.post('/tokens', { name: 'App', purpose: 'TREAT', role: 'nurse' });
    expect(made).toMatchObject({ purpose: 'treatment', role: 'nurse' });
    const client = fhirClientOf({ ...doctor, token: made.token }, '');
    const asked = async (headers?) => {
      expect((await client.raw(`Condition?patient=${id}`, { headers })).body.total).toBe(1);
      return (await patient.get('/audit?limit=1')).items[0];
    };
    expect(await asked()).toMatchObject({
      purpose: 'treatment',
      role: 'nurse',
      institution: 'north',
    });
    expect(await asked({ 'placet-role': 'doctor' })).toMatchObject({ role: 'doctor' });
  });

  it('is refused for a role that is not held, a group of purposes, or a patient', async () => {
    const { patient, doctor } = await scene(world);
    const make = (who, terms) => verdict(who.call('POST', '/tokens', { name: 'App', ...terms }));
    expect(await make(doctor, { role: 'researcher' })).toBe('403 role-not-held');
    expect(await make(doctor, { purpose: 'research' })).toBe('400 not-a-leaf');
    expect(await make(patient, { purpose: 'treatment' })).toBe('400 invalid-input');
  });
});

describe('what the endpoint releases', () => {
  it('is recorded exactly, decided afresh, and must be deleted by its tag', async () => {
    const { patient, doctor, client, search } = await chart();
    const found = resourcesIn(await search('Observation', { code: 'odd' }));
    await doctor.afterCall();
    expect((await patient.get('/audit?limit=1')).items).toMatchObject([
      { action: 'searchResources', count: 2, purpose: 'treatment' },
    ]);
    await patient.block({ dataType: 'observation' });
    expect((await client.raw(`Observation/${found[0].id}`)).status).toBe(404);
    const [{ assets }] = await doctor.all('/obligations');
    expect(assets.map(({ tag }) => tag).sort()).toEqual(
      found.map(({ meta }) => meta.tag[0].code).sort(),
    );
  });
});

describe('a bulk export', () => {
  it('gives a cohort by type, under pseudonyms, for as long as each consents', async () => {
    const { patient } = await chart();
    const client = fhirClientOf(await world.east.enrolProcessor('researcher'), 'CLINTRCH');
    expect((await client.raw('$export')).text).toContain('respond-async');
    const started = await client.raw('Patient/$export', { headers: { prefer: 'respond-async' } });
    const location = started.headers.get('content-location');
    await expect.poll(async () => (await client.raw(location)).status, PATIENTLY).toBe(200);
    const { output } = (await client.raw(location)).body;
    expect(output.map(({ type }) => type)).toEqual([
      'Condition',
      'Encounter',
      'Observation',
      'Patient',
    ]);
    const linesOf = async ({ url }) => (await client.raw(url)).text.split('\n').filter(Boolean);
    for (const file of output) {
      const lines = await linesOf(file);
      expect(new Set(lines.map((line) => expectValid(JSON.parse(line)).resourceType))).toEqual(
        new Set([file.type]),
      );
      expect(lines.join()).not.toMatch(/Zwartkruis|depress/i);
    }
    const before = (await linesOf(output[0])).length;
    await patient.revoke();
    expect(await linesOf(output[0])).toHaveLength(before - 1);

    const other = fhirClientOf(await world.east.enrolProcessor('researcher'));
    expect((await other.raw(output[0].url)).status).toBe(404);
    expect((await client.raw(location, { method: 'DELETE' })).status).toBe(202);
    expect((await client.raw(output[0].url)).status).toBe(404);
  });
});

describe('the CDS Hooks service', () => {
  const HOOK = 'patient-consent-consult';
  const consult = (party, { identifier }, more = {}) =>
    party.call('POST', `${party.origin}/cds-services/${HOOK}`, {
      hook: HOOK,
      hookInstance: '1',
      context: { patientId: [identifier], purposeOfUse: 'TREAT', ...more },
    });

  it('is discovered without a token', async () => {
    const { services } = await (await fetch(`${world.north.origin}/cds-services`)).json();
    expect(services).toMatchObject([{ id: HOOK, hook: HOOK }]);
  });

  it('permits only what holds for every such record, and is in her trail', async () => {
    const { patient, doctor, ids } = await scene(world);
    const answer = async (more?, whom = patient) => {
      const [{ summary, extension }] = (await consult(doctor, whom, more)).body.cards;
      expect(extension).toEqual({ decision: summary });
      return summary;
    };
    expect([await answer(), await answer({}, { identifier: newIdentifier() })]).toEqual(
      Array(2).fill('CONSENT_DENY'),
    );
    await patient.grant();
    expect([await answer(), await answer({ purposeOfUse: ['TREAT', 'HPAYMT'] })]).toEqual([
      'CONSENT_PERMIT',
      'CONSENT_DENY',
    ]);
    // A caller that redacts by `meta.security` would pass a genetic result that has no such label.
    const block = await patient.block({ dataType: 'genetic' });
    const questions = [{}, { class: confidentiality('R') }, { class: classes('Condition') }];
    for (const more of questions) expect(await answer(more)).toBe('CONSENT_DENY');
    expect((await patient.get('/audit?limit=1')).items).toMatchObject([{ outcome: 'refused' }]);
    await patient.delete(`/consents/${block.id}`);
    await patient.block({ dataType: 'vital-signs', dataTo: '2001' });
    await patient.block({ dataType: 'document', asset: ids.note });
    const byClass = ['Observation', 'DocumentReference', 'Condition'].map((one) =>
      answer({ class: classes(one) }),
    );
    expect(await Promise.all(byClass)).toEqual(['CONSENT_DENY', 'CONSENT_DENY', 'CONSENT_PERMIT']);
    expect((await patient.get('/audit?limit=1')).items).toMatchObject([
      { action: 'consultConsent', processor: { id: doctor.id } },
    ]);
  });

  it('answers for the calling processor alone', async () => {
    const { patient, doctor, nurse } = await scene(world);
    await patient.grant();
    const as = ({ id }) => ({ actor: [{ system: 'urn:placet:processor', value: id }] });
    const calls = [
      consult(doctor, patient, as(doctor)),
      consult(doctor, patient, as(nurse)),
      consult(world.north, patient),
    ];
    expect(await Promise.all(calls.map(verdict))).toEqual([
      '200',
      '403 forbidden',
      '403 forbidden',
    ]);
  });
});
