import { describe, expect, it } from 'vitest';
import { describePatient, subjectOf } from './patient.js';
import { isResource, normaliseReference, recordName } from './resource.js';

const to = (reference: string) => ({ reference });
const patientOne = { kind: 'reference', reference: 'Patient/1' };

describe('resources', () => {
  it.each([null, [], 'Patient', {}, { resourceType: 7 }, { resourceType: 'a/b' }])(
    'does not take %j for one',
    (value) => expect(isResource(value)).toBe(false),
  );

  it('have a name only with a string id', () => {
    expect(recordName({ resourceType: 'Condition', id: '123' })).toBe('Condition/123');
    expect(recordName({ resourceType: 'Condition', id: 123 })).toBeUndefined();
  });

  it.each([
    ['Patient/1/_history/2', 'Patient/1'],
    ['urn:uuid:abc', 'urn:uuid:abc'],
    ['https://other.example/Patient/1/_history/2', 'https://other.example/Patient/1'],
  ])('normalises %s', (given, expected) => expect(normaliseReference(given)).toBe(expected));
});

describe('describePatient', () => {
  it('keeps complete identifiers once, and prefers the official name', () => {
    const described = describePatient({
      resourceType: 'Patient',
      identifier: [{ system: 's', value: ' 1 ' }, { system: 's', value: '1' }, { value: '2' }, 3],
      name: [
        { use: 'maiden', family: 'Roth' },
        { use: 'official', given: ['Ada', 'M'], family: 'Quill' },
      ],
    });
    expect(described).toMatchObject({
      identifiers: [{ system: 's', value: '1' }],
      name: 'Ada M Quill',
    });
  });
});

describe('subjectOf', () => {
  it.each([
    { resourceType: 'Observation', subject: to('Patient/1/_history/3') },
    { resourceType: 'Coverage', beneficiary: to('Patient/1'), subscriber: to('Patient/2') },
    { resourceType: 'Task', for: to('Patient/1') },
    { resourceType: 'Device', patient: to('Patient/1') },
    { resourceType: 'Provenance', target: [to('Observation/9'), to('Patient/1')] },
    {
      resourceType: 'Appointment',
      participant: [{ actor: to('Practitioner/9') }, { actor: to('Patient/1') }],
    },
  ])('finds the patient of a $resourceType', (resource) => {
    expect(subjectOf(resource)).toEqual(patientOne);
  });

  it.each([
    to('Patient?identifier=urn:mrn|a+1'),
    to('Patient?identifier=urn%3Amrn%7Ca%2B1'),
    { identifier: { system: 'urn:mrn', value: 'a+1' } },
  ])('reads the identifier in %j', (subject) => {
    expect(subjectOf({ resourceType: 'Condition', subject })).toEqual({
      kind: 'identifier',
      identifier: { system: 'urn:mrn', value: 'a+1' },
    });
  });

  it.each([
    { resourceType: 'Organization' },
    { resourceType: 'Device' },
    { resourceType: 'Observation', subject: to('Location/1') },
  ])('gives %j to nobody', (resource) => expect(subjectOf(resource)).toEqual({ kind: 'none' }));

  it.each([
    { resourceType: 'Bundle' },
    { resourceType: 'Condition' },
    { resourceType: 'Condition', subject: { display: 'Ada' } },
    { resourceType: 'Condition', subject: to('Patient?identifier=s|1,s|2') },
    { resourceType: 'Condition', subject: to('Patient?name=Ada') },
    { resourceType: 'Account', subject: [to('Patient/1'), to('Patient/2')] },
    { resourceType: 'Provenance', target: [to('Patient/1'), to('urn:uuid:2')] },
    { resourceType: 'Flag', subject: to('#p'), contained: [{ resourceType: 'Patient', id: 'p' }] },
    {
      resourceType: 'Claim',
      patient: to('Patient/1'),
      contained: [{ resourceType: 'Condition', subject: to('Patient/2') }],
    },
  ])('does not guess for %j', (resource) => expect(subjectOf(resource).kind).toBe('unclear'));
});
