import { createHash } from 'node:crypto';
import { LosslessNumber } from 'lossless-json';
import { expect, it } from 'vitest';
import { describePatient } from '../resources/patient.js';
import { pseudonymise, traitsOf, type Mask } from './pseudonyms.js';

const patient = {
  resourceType: 'Patient',
  id: '1',
  identifier: [{ system: 'urn:mrn', value: '4471902' }],
  name: [{ given: ['Zoë'], family: 'White', prefix: ['Ms'] }],
  telecom: [{ system: 'phone', value: '+1 555-010-2233' }],
  address: [{ line: ['9 Quarry Lane'] }],
  contact: [{ name: { family: 'Okafor' } }],
  gender: 'female',
  birthDate: '1980-03-09',
};
const recordId = (id: string) => createHash('sha256').update(id).digest('hex').slice(0, 16);
const mask: Mask = {
  pseudonym: 'P',
  ...describePatient(patient),
  aliases: ['Patient/1', 'urn:uuid:pat'],
  traits: traitsOf(patient),
  recordId,
};
const masked = (elements: object, resourceType = 'Observation') => {
  const result = pseudonymise({ resourceType, ...elements }, mask) as Record<string, unknown>;
  delete result.resourceType;
  return result;
};

it('cuts a Patient down to pseudonym, gender and birth year', () => {
  expect(masked(patient, 'Patient')).toEqual({ id: 'P', gender: 'female', birthDate: '1980' });
});

it.each([
  { reference: 'Patient/1/_history/4', display: 'Zoë White' },
  { reference: 'urn:uuid:pat' },
  { reference: 'Patient?identifier=urn:mrn|4471902' },
  { identifier: { system: 'urn:mrn', value: '4471902' } },
])('turns %j into the pseudonym', (subject) => {
  expect(masked({ subject })).toEqual({ subject: { reference: 'Patient/P' } });
});

it("keeps links between resources, also where an id equals the patient's", () => {
  const id = recordId('1');
  const references = ['Observation/1', 'https://h.example/Observation/1', '#1', 'urn:uuid:x'];
  expect(masked({ id: '1', focus: references.map((reference) => ({ reference })) })).toEqual({
    id,
    focus: [`Observation/${id}`, `Observation/${id}`, `#${id}`, `urn:uuid:${recordId('x')}`].map(
      (reference) => ({ reference }),
    ),
  });
});

it.each([
  ['ZOE WHITE takes 1 tablet', 'P takes 1 tablet'],
  ["Ms White's niece (Okafor), 9 quarry lane", "Ms P's niece (P), P"],
  ['MRN4471902, call (555) 010 2233', 'MRNP, call (P'],
  ['Born 9 March 1980 in Whitehaven', 'Born P in Whitehaven'],
  ['See Encounter/e17', `See Encounter/${recordId('e17')}`],
])('rewrites the note "%s"', (text, expected) => {
  expect(masked({ note: [{ text }] })).toEqual({ note: [{ text: expected }] });
});

it('keeps clinical codes, displays, values and dates', () => {
  const display = 'White blood cells';
  const elements = {
    code: { coding: [{ system: 'http://loinc.org', code: '6690-2', display }], text: display },
    effectiveDateTime: '2020-03-09T10:00:00Z',
    valueQuantity: { value: new LosslessNumber('1.50'), unit: 'g', system: 'urn:units' },
    component: [{ valueSampledData: { origin: { value: 0 }, data: '1 2 3' } }],
  };
  expect(masked(elements)).toEqual(elements);
});

it('leaves nothing identifying in any element, and does not change its input', () => {
  const resource = {
    resourceType: 'Claim',
    meta: { source: 'SECRET' },
    text: { div: '<div>SECRET</div>' },
    identifier: [{ value: 'SECRET', assigner: { display: 'SECRET' } }],
    related: [{ reference: { system: 'urn:file', value: 'SECRET' } }],
    provider: { reference: 'Practitioner?identifier=npi|SECRET', display: 'SECRET' },
    note: [{ authorString: 'SECRET', text: 'Came with Ignatius' }],
    supportingInfo: [{ valueAttachment: { data: 'SECRET', url: 'SECRET', title: 'SECRET' } }],
    extension: [
      { url: 'x', valueAddress: { text: 'SECRET' } },
      { url: 'x', valueIdentifier: { value: 'SECRET' } },
      { url: 'x', valueUri: 'https://h.example/Binary/SECRET' },
    ],
    contained: [
      { resourceType: 'RelatedPerson', id: 'SECRET', name: [{ given: ['Ignatius'] }] },
      { resourceType: 'Coverage', subscriberId: 'SECRET', _subscriberId: { id: 'SECRET' } },
      { resourceType: 'Device', serialNumber: 'SECRET', udiCarrier: [{ carrierHRF: 'SECRET' }] },
      { resourceType: 'FamilyMemberHistory', name: 'SECRET', bornDate: '1950-06-07' },
    ],
  };
  const before = structuredClone(resource);
  expect(JSON.stringify(pseudonymise(resource, mask))).not.toMatch(/SECRET|Ignatius|06-07/);
  expect(resource).toEqual(before);
});

it('replaces in the strings, keys and numbers of other JSON', () => {
  const content = { Zoë: 1, White: 2, mrn: [4471902, new LosslessNumber('4471902')], pulse: 72 };
  expect(pseudonymise(content, mask)).toEqual({ P: 1, 'P-1': 2, mrn: ['P', 'P'], pulse: 72 });
});

it('does not take an object with a replaced prototype for a leaf', () => {
  const content: unknown = Object.setPrototypeOf({ who: 'Zoë' }, { other: 1 });
  expect(pseudonymise(content, mask)).toEqual({ who: 'P' });
});
