import { createHash } from 'node:crypto';
import { LosslessNumber } from 'lossless-json';
import { describe, expect, it } from 'vitest';
import { expectValid } from '../../../test/support/fhir-validator.js';
import { filesOf, NO_SETS, publicSets } from '../../../test/support/public-sets.js';
import { leavesOf, secretsOf, survivorsIn } from '../../../test/support/survivors.js';
import { describePatient } from '../resources/patient.js';
import { referencesIn } from '../resources/relink.js';
import { pseudonymise, sourceIdsOf, traitsOf } from './pseudonyms.js';

const recordId = (id) => createHash('sha256').update(id).digest('hex').slice(0, 32);

const maskFor = (patient, records = [], aliases = [`Patient/${patient.id}`]) => ({
  ...describePatient(patient),
  pseudonym: 'P',
  aliases,
  traits: traitsOf(patient),
  sourceIds: records.flatMap(sourceIdsOf),
  recordId,
});

const patient = { resourceType: 'Patient', id: 'kQ7vb2', birthDate: '1971-03-08' };
const masked = (resourceType, elements, others = []) =>
  pseudonymise({ resourceType, ...elements }, maskFor(patient, others));
const note = (text, others?) => masked('Observation', { note: [{ text }] }, others).note[0].text;
const extension = (value, url = 'urn:example:x') => ({ extension: [{ url, ...value }] });
const coded = (system, code) => ({ code: { coding: [{ system, code }] } });

const UID = '1.2.826.0.1.3680043.77.5.9';
const UUID = '0b6f1c52-77aa-4e0d-9c41-5d2e8f3a6b10';

describe('an id of the source', () => {
  const places = (id) => [
    { meta: { tag: [{ system: 'http://terminology.hl7.org/CodeSystem/x', code: id }] } },
    { meta: { security: [{ system: 'https://www.hl7.org/fhir/patient.html', code: id }] } },
    { meta: { profile: [`https://h.example/${id}`], versionId: id }, implicitRules: `urn:x:${id}` },
    { code: { coding: [{ system: `urn:x:${id}`, version: id, code: id, display: id }], text: id } },
    { code: { coding: [{ system: 'http://loinc.org', code: '1-8', display: `Na (${id})` }] } },
    { identifier: [{ system: `urn:x:${id}`, type: { text: id } }] },
    { valueQuantity: { value: 1, unit: id }, note: [{ text: `See ${id}.` }] },
    { basedOn: [{ display: `Order ${id}` }], [`x-${id}`]: true, unheardOf: id },
    ...['String', 'Code', 'Uri', 'Url', 'Canonical', 'Markdown', 'Id'].map((type) =>
      extension({ [`value${type}`]: id }, `urn:x:${id}`),
    ),
  ];

  it.each([
    ['kQ7vb2', patient],
    ['visit-7', { resourceType: 'Encounter', id: 'visit-7' }],
    ['eWqZrTbNxLp', { resourceType: 'Encounter', id: 'eWqZrTbNxLp' }],
    ['550917', { resourceType: 'Specimen', accessionIdentifier: { value: '550917' } }],
    ['7730214', { resourceType: 'Claim', related: [{ reference: { value: 'C-7730214' } }] }],
    ['SN88-1204', { resourceType: 'Device', serialNumber: 'SN88-1204' }],
    ['G40112', { resourceType: 'Coverage', class: [{ value: 'G40112' }] }],
    ['A55102', { resourceType: 'Flag', author: { reference: 'Device?identifier=s|A55102' } }],
    [UID, { resourceType: 'ImagingStudy', series: [{ uid: UID }] }],
    [UUID, { resourceType: 'Flag', encounter: { reference: `urn:uuid:${UUID}` } }],
  ])('survives in no element: %s', (id, declaring) => {
    for (const elements of places(id)) {
      const inOther = masked('Observation', elements, [declaring]);
      const inSame = masked('Observation', { ...elements, contained: [declaring] });
      expect(JSON.stringify([inOther, inSame])).not.toContain(id);
    }
  });

  it.each([
    [UID, extension({ valueOid: `urn:oid:${UID}` })],
    [UID, coded('urn:example:series', UID)],
    [UUID, { identifier: [{ system: `urn:uuid:${UUID}`, value: '1' }] }],
    ['30481177', { identifier: [{ system: 'https://h.example/staff/30481177', value: '1' }] }],
    ['e17', coded('https://www.hl7.org/fhir/encounter.html', 'Encounter/e17')],
    ['row9', { meta: { tag: [{ system: 'urn:example:batch', code: 'row9' }] } }],
    ['a1', extension({ valueId: 'a1' })],
    ['K9', extension({ valueString: 'K9' }, 'https://h.example/legacyId')],
    ['4471', extension({ valueInteger: 4471 }, 'https://h.example/Fallnummer')],
    ['90071992', extension({ valueDecimal: new LosslessNumber('90071992547409931') }, 'row-id')],
    ['44-71', { identifier: [{ value: '4471', _value: extension({ valueString: '44-71' }) }] }],
    ['Q8', extension({ valueUrl: 'https://pacs.example/viewer?study=Q8' })],
  ])('is known by its element: %s', (id, elements) => {
    expect(JSON.stringify(masked('Observation', elements))).not.toContain(id);
  });

  it.each([
    [`Series ${UID}.`, UID],
    ['Sample 30481177 was lost', '30481177'],
    ['Auftragsnr. L-4410', 'L-4410'],
    ['Order #55102', '55102'],
    ['Key eZ3kqPwnVtLr8hBsYdMxAc', 'eZ3kqPwnVtLr8hBsYdMxAc'],
    ['At https://pacs.example/v?s=Q8.', 'https://pacs.example/v?s=Q8'],
  ])('is known by its look in "%s"', (text, id) => {
    expect(note(text)).toBe(text.replace(id, recordId(id)));
  });

  it('gets one replacement wherever it stands', () => {
    const study = { resourceType: 'ImagingStudy', id: 'st-55102', series: [{ uid: UID }] };
    const { id, series } = masked('ImagingStudy', study);
    expect(masked('Flag', extension({ valueId: UID })).extension[0].valueId).toBe(series[0].uid);
    expect(note(`ST 55102, ${UID}`, [study])).toBe(`${id}, ${series[0].uid}`);
  });

  it('is replaced in JSON that is not FHIR', () => {
    const content = { visitId: 41, study_uid: UID, born: 19710308, doseNumber: 2, fluid: '250' };
    expect(pseudonymise(content, maskFor(patient))).toEqual({
      ...content,
      visitId: recordId('41'),
      study_uid: recordId(UID),
      born: 'P',
    });
  });
});

describe('clinical content', () => {
  const others = ['50000', '313782', 'covid-19', 'asthma', '20240311', 'S_0000006', '250'].map(
    (id) => ({ resourceType: 'Basic', id }),
  );

  it.each([
    'Vitamin D 50000 IU, 250 a day, 1-0-1, for asthma after COVID-19',
    'Viral load 12000000 copies/mL, INR 2024-03-11: 2.5, no 2019-nCoV',
    'NC_000017.11:g.43044295G>A, rs80357906, chr17:43044295, HP:0000006',
    'Sulfamethoxazole/Trimethoprim800; Patient/Family informed on 20240312',
  ])('stays in "%s"', (text) => expect(note(text, others)).toBe(text));

  it.each([
    coded('http://www.nlm.nih.gov/research/umls/rxnorm', '313782'),
    coded('urn:oid:2.16.840.1.113883.3.1937.9', '2.16.840.1.113883.3.1937.9.8'),
    coded('urn:ietf:rfc:3986', 'urn:oid:1.2.840.10008.5.1.4.1.1.2'),
    coded('urn:example:local', '88120345'),
    extension({ valueCode: '90734009' }),
    extension({ valueInteger: 3 }, 'urn:example:dose-number'),
    { valueQuantity: { value: 313782 }, meta: { versionId: '2' } },
  ])('stays in %j', (elements) => {
    expect(masked('Observation', elements, others)).toMatchObject(elements);
  });
});

it("keeps the OIDs of a Consent's policies", () => {
  const oid = '2.16.840.1.113883.3.1937.9.1';
  const elements = { policy: [{ uri: `urn:oid:${oid}` }], scope: coded('urn:x', oid).code };
  expect(masked('Consent', elements)).toMatchObject(elements);
});

describe('her birth date', () => {
  it('is cut to its year in any date, and withheld where a year is not allowed', () => {
    const result = masked('Observation', {
      status: 'final',
      code: { text: 'Apgar' },
      effectivePeriod: { start: '1971-03-08T04:10:00+01:00', end: '1972-03-08' },
      issued: '1971-03-08T05:00:00Z',
      valueInteger: 19710308,
      ...extension({ valueDate: '1971-03-08' }),
    });
    expect(expectValid(result)).toMatchObject({
      effectivePeriod: { start: '1971', end: '1972-03-08' },
      _issued: { extension: [{ valueCode: 'masked' }] },
      extension: [{ valueDate: '1971' }],
    });
    expect(JSON.stringify(result)).not.toMatch(/1971-?03/);
  });

  it.each(
    `1971-03-08|19710308|197103080410|1971/3/8|08-03-1971|8.3.71|03/08/71|080371|08031971|08MAR1971
    |8 maart 1971|8 mrt. 1971|8. März 1971|March 8th, 1971|8th of March 1971`.split(/\s*\|/),
  )('is replaced when written %s', (text) => expect(note(`Born ${text}.`)).toBe('Born P.'));

  it('is known from her time of birth too', () => {
    const _birthDate = extension({ valueDateTime: '1971-03-08T04:10:00Z' });
    const condition = { resourceType: 'Condition', onsetDateTime: '1971-03-08' };
    const mask = maskFor({ resourceType: 'Patient', id: 'a', _birthDate });
    expect(pseudonymise(condition, mask).onsetDateTime).toBe('1971');
  });
});

describe('what her records refer to', () => {
  const to = (reference) => ({ reference, display: 'SECRET' });
  const identifier = { system: 'urn:example:npi', value: 'SECRET' };
  const place = { name: 'SECRET', alias: ['SECRET'], telecom: [{ value: 'SECRET' }] };
  const released = Object.entries({
    DocumentReference: {
      author: [to('Practitioner/SECRET'), { identifier }],
      content: [{ attachment: { url: 'https://h.example/Binary/SECRET', title: 'SECRET' } }],
    },
    Binary: { contentType: 'text/plain', data: 'SECRET', securityContext: to('Patient/kQ7vb2') },
    Practitioner: { identifier: [identifier], name: [{ text: 'SECRET' }] },
    Organization: {
      ...place,
      contact: [{ name: { text: 'SECRET' } }],
      endpoint: [to('Endpoint/SECRET')],
    },
    Endpoint: { address: 'https://SECRET', header: ['SECRET'] },
    Location: { ...place, description: 'SECRET', managingOrganization: to('Organization/SECRET') },
    Medication: { code: { text: 'Metformin 500 mg' }, batch: { lotNumber: 'SECRET' } },
    Provenance: {
      target: [to('DocumentReference/SECRET/_history/2'), to('Medication/SECRET')],
      location: to('Location/SECRET'),
      entity: [{ what: { identifier } }],
      signature: [{ who: to('Practitioner/SECRET'), data: 'SECRET' }],
    },
  }).map(([type, elements]) => masked(type, { id: 'SECRET', ...elements }));
  const [document, , practitioner] = released;

  it('names nobody, and keeps the drug', () => {
    expect(JSON.stringify(released)).not.toContain('SECRET');
    expect(JSON.stringify(released)).toContain('Metformin 500 mg');
  });

  it('is still found, by reference, by URL and by identifier', () => {
    const names = ['Patient/P', ...released.map(({ resourceType, id }) => `${resourceType}/${id}`)];
    const links = [...released.flatMap(referencesIn), document.content[0].attachment.url];
    expect(links).toHaveLength(9);
    expect(names).toEqual(expect.arrayContaining(links));
    expect(practitioner.identifier).toEqual([document.author[1].identifier]);
  });
});

const namesOf = ({ value, fullUrl }) => [`${value.resourceType}/${value.id}`, fullUrl ?? []].flat();
const isPatient = ({ value }) => value.resourceType === 'Patient';

/** Releases all for each patient, except what names only other patients, and gives what is left. */
function survivorsOf(items) {
  const secrets = secretsOf(items.map(({ value }) => value));
  const patients = new Set(items.filter(isPatient).flatMap(namesOf));
  const named = items.map((item) =>
    [...namesOf(item), ...referencesIn(item.value)].filter((name) => patients.has(name)),
  );
  return items.filter(isPatient).flatMap((her) => {
    const aliases = namesOf(her);
    const isHers = (names) => names.length === 0 || names.some((name) => aliases.includes(name));
    const records = items.filter((_, at) => isHers(named[at])).map(({ value }) => value);
    const mask = maskFor(her.value, records, aliases);
    const release = records.map((resource) => pseudonymise(resource, mask));
    const codesOf = (resources) =>
      [...leavesOf(resources.filter(({ resourceType }) => /Cond|Medic|Obs/.test(resourceType)))]
        .filter(({ key, parent }) => key === 'code' && /snomed|loinc|rxnorm/.test(parent.system))
        .map(({ text }) => text);
    expect(codesOf(release)).toEqual(codesOf(records));
    const birthDates = [her.value.birthDate ?? []].flat().filter(({ length }) => length === 10);
    return survivorsIn(release, [...secrets, ...birthDates]);
  });
}

it.for(publicSets.length > 0 ? publicSets : ['the public sets'])(
  'leaves no id, number, UID or birth date of %s',
  { timeout: 1_800_000 },
  async (set, { skip }) => {
    skip(publicSets.length === 0, NO_SETS);
    const together = [];
    const survivors = [];
    let searched = 0;
    for await (const file of filesOf(set)) {
      const items = file.filter(({ value }) => value?.resourceType);
      searched += items.length;
      // A Bundle that names her by a UUID is a whole record, and a set of those may be large.
      const isWhole = items.some((item) => isPatient(item) && item.fullUrl?.startsWith('urn:'));
      if (isWhole) survivors.push(...survivorsOf(items));
      else together.push(...items);
    }
    expect(searched).toBeGreaterThan(0);
    // Some recordings lack their Patient, and would else be released for nobody.
    if (!together.some(isPatient)) together.push({ value: patient });
    expect([...survivors, ...survivorsOf(together)]).toEqual([]);
  },
);
