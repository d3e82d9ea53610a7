import { describe, expect, it } from 'vitest';
import { atOnce } from '../../input/steps.js';
import type { Resource } from '../resources/resource.js';
import { DEFAULT_CODE_TABLE } from './code-table.js';
import { Labeller } from './labelling.js';

const SNOMED = 'http://snomed.info/sct';
const labeller = new Labeller(DEFAULT_CODE_TABLE);

const coded = (code: string, system = SNOMED) => ({ coding: [{ system, code }] });
const marked = (...codes: string[]) => ({ meta: { security: codes.map((code) => ({ code })) } });
const to = (reference: string) => ({ reference });
const make = (resourceType: string, id: string, rest = {}) => ({ resourceType, id, ...rest });
const depression = make('Condition', 'c', { code: coded('35489007') });
const weight = { code: coded('29463-7', 'http://loinc.org') };

function label(resources: Resource[], given: Record<string, string[]> = {}, by = labeller) {
  const items = resources.map((resource) => {
    const key = String(resource.id);
    return { key, aliases: [], resource, labels: given[key] ?? [] };
  });
  const record = by.record();
  for (const item of items) record.learn(item);
  for (const item of items) atOnce(record.match(item));
  return Object.fromEntries(record.finish());
}

const labelsOf = (elements: object) => label([make('Observation', 'o', elements)]).o;

/** The ids of the sensitive resources, which must not depend on the order of the record. */
function sensitive(...resources: Resource[]): string[] {
  const labels = label(resources);
  expect(label(resources.toReversed())).toEqual(labels);
  expect(label(resources, labels)).toEqual(labels);
  return Object.keys(labels).filter((id) => labels[id]?.length);
}

describe('direct labels', () => {
  it.each([
    ['urn:oid:2.16.840.1.113883.6.96', '86406008', ['sexual-health']],
    ['http://fhir.de/CodeSystem/bfarm/icd-10-gm', 'F32.1 G', ['mental-health']],
    ['http://hl7.org/fhir/sid/icd-10-cm', 'F1120', ['substance-use']],
    ['http://hl7.org/fhir/sid/icd-10-cm', 'Z3A.12', ['reproductive-health']],
    ['http://www.whocc.no/atc', 'N06AB03', ['mental-health']],
    ['http://loinc.org', '69548-6', ['genetic']],
    ['http://hl7.org/fhir/sid/icd-10', 'F17.2', []],
    ['http://www.cms.gov/Medicare/Coding/ICD10', 'F07Z9FZ', []],
    ['urn:oid:2.16.840.1.113883.6.238', '2106-3', []],
  ])('reads %s %s, however deep', (system, code, expected) => {
    const extension = [{ url: 'x', valueCodeableConcept: coded(code, system) }];
    expect(labelsOf({ contained: [{ component: [{ extension }] }] })).toEqual(expected);
  });

  it.each([
    'DÉPRESSION sévère',
    'Sertraline50mg',
    'PHQ9 of 14',
    'Dx F33.1',
    'ST depression on the ECG, and major depression',
    'Lives on Main St. Depression since May',
  ])('finds mental health in "%s"', (text) => {
    expect(labelsOf({ note: [{ text }] })).toEqual(['mental-health']);
  });

  it.each([
    'ST-segment depression in V5',
    'Respiratory depression after anaesthesia',
    'Depressed skull fracture',
    'Cleaned with an alcohol swab',
    'Non-alcoholic fatty liver',
    'Wears hearing aids',
    'Lithium heparin tube',
    'HPV, quadrivalent',
    'Former smoker with shivering and psoriasis',
    'See https://example.org/genetic/terms',
  ])('leaves "%s" ordinary', (text) => expect(labelsOf({ note: [{ text }] })).toEqual([]));

  it('reads narratives and text attachments', () => {
    const div = '<div><b>H</b>&#73;V positive</div>';
    expect(labelsOf({ text: { div } })).toEqual(['sexual-health']);
    for (const encoding of ['utf8', 'utf16le'] as const) {
      const data = Buffer.from('Takes methadone', encoding).toString('base64');
      const valueAttachment = { contentType: 'text/plain', data };
      expect(labelsOf({ valueAttachment })).toEqual(['substance-use']);
    }
  });

  it.each([
    [['PSY', 'R'], ['mental-health']],
    [['V'], ['very-restricted']],
    [['CEL'], ['restricted']],
    [['local-secret'], ['restricted']],
    [['N', 'HTEST'], []],
  ])('maps the security labels %j', (codes, expected) => {
    expect(labelsOf(marked(...codes))).toEqual(expected);
  });

  it('keeps a restriction beside a category found in the content', () => {
    const labels = labelsOf({ ...marked('R'), code: coded('35489007') });
    expect(labels).toEqual(['mental-health', 'restricted']);
  });

  it("uses only a replacement table's categories", () => {
    const own = new Labeller({ categories: { cancer: { icd10: { 'C00-C97': 'Cancer' } } } });
    const tumour = make('Condition', 't', {
      code: coded('C50.9', 'http://hl7.org/fhir/sid/icd-10'),
    });
    expect(label([tumour, depression], {}, own)).toEqual({ t: ['cancer'], c: [] });
  });
});

describe('spreading', () => {
  it('follows references of every form, to a fixpoint', () => {
    const identifier = { system: 'urn:rx', value: '7' };
    const ids = sensitive(
      depression,
      make('MedicationRequest', 'm', {
        identifier: [identifier],
        reasonReference: [to('https://x.example/fhir/Condition/c/_history/2')],
      }),
      make('Claim', 'cl', { prescription: to('MedicationRequest?identifier=urn:rx|7') }),
      make('MedicationDispense', 'd', { authorizingPrescription: [{ identifier }] }),
      make('ExplanationOfBenefit', 'e', { claim: to('urn:uuid:cl') }),
      make('Claim', 'other'),
    );
    expect(ids).toEqual(['c', 'm', 'cl', 'd', 'e']);
  });

  it('follows a code and a text that only a security label makes sensitive', () => {
    const code = { ...coded('K7', 'urn:local'), text: 'Vesper syndrome (disorder)' };
    const ids = sensitive(
      make('Condition', 'c', { ...marked('PSY'), code }),
      make('Encounter', 'e', { reasonCode: [coded('K7', 'urn:local')] }),
      make('Observation', 'o', { note: [{ text: 'Her vesper syndrome is better' }] }),
      make('Observation', 'other', { code: coded('K7', 'urn:elsewhere') }),
    );
    expect(ids).toEqual(['c', 'e', 'o']);
  });

  it('keeps and spreads labels that are given', () => {
    const code = coded('K7', 'urn:local');
    const record = [make('Condition', 'c', { code }), make('Claim', 'cl', { item: [{ code }] })];
    expect(label(record, { c: ['genetic'] })).toEqual({ c: ['genetic'], cl: ['genetic'] });
  });

  it('does not spread generic codes, or a test that merely mentions something', () => {
    const type = [coded('185345009')];
    const code = coded('3016-3', 'http://loinc.org');
    const ids = sensitive(
      make('Encounter', 'e', { ...marked('ETH'), type }),
      make('Encounter', 'e2', { type }),
      make('Observation', 'w', { ...marked('PSY'), ...weight }),
      make('Observation', 'w2', weight),
      make('Observation', 't', { code, note: [{ text: 'On lithium' }] }),
      make('Observation', 't2', { code }),
    );
    expect(ids).toEqual(['e', 'w', 't']);
  });

  it('covers what was done at a sensitive visit, but not its vitals and allergies', () => {
    const encounter = to('Encounter/e');
    const ids = sensitive(
      make('Encounter', 'e', { type: [coded('424619006')] }),
      make('Procedure', 'p', { encounter, code: { text: 'Leopold manoeuvres' } }),
      make('Claim', 'cl', { item: [{ encounter: [encounter] }] }),
      make('Observation', 'w', { encounter, ...weight }),
      make('AllergyIntolerance', 'a', { encounter }),
    );
    expect(ids).toEqual(['e', 'p', 'cl']);
  });

  it('covers a plain visit only if nothing else happened at it', () => {
    const encounter = to('Encounter/e');
    const record = [make('Encounter', 'e'), { ...depression, encounter }];
    expect(sensitive(...record)).toEqual(['e', 'c']);
    expect(sensitive(...record, make('Observation', 'w', { encounter, ...weight }))).toEqual(['c']);
  });

  it('covers an unreadable letter about a visit with a sensitive finding', () => {
    const encounter = to('Encounter/e');
    const ids = sensitive(
      make('Encounter', 'e'),
      { ...depression, encounter },
      make('Observation', 'w', { encounter, ...weight }),
      make('DocumentReference', 'd', {
        context: { encounter: [encounter] },
        content: [{ attachment: { contentType: 'application/pdf', url: 'Binary/b' } }],
      }),
      make('Binary', 'b'),
    );
    expect(ids).toEqual(['c', 'd', 'b']);
  });

  it("covers a sensitive plan's goals, but not the other results of a mixed report", () => {
    const ids = sensitive(
      depression,
      make('CarePlan', 'p', { addresses: [to('Condition/c')], goal: [to('Goal/g')] }),
      make('Goal', 'g', { description: { text: 'Leave the house daily' } }),
      make('DiagnosticReport', 'r', { result: [to('Observation/h'), to('Observation/x')] }),
      make('Observation', 'h', { code: coded('7917-8', 'http://loinc.org') }),
      make('Observation', 'x', { code: { text: 'Ferritin' } }),
    );
    expect(ids).toEqual(['c', 'p', 'g', 'r', 'h']);
  });

  it('does not spread from the patient to the whole record', () => {
    const observation = make('Observation', 'o', { subject: to('Patient/p') });
    expect(sensitive(make('Patient', 'p', marked('R')), observation)).toEqual(['p']);
  });

  it('copes with a chain of 30,000 resources that share a code and an identifier', () => {
    const identifier = { system: 'urn:group', value: '1' };
    const chain = Array.from({ length: 30_000 }, (_, index) =>
      make('Observation', `o${index}`, {
        identifier: [identifier],
        code: { text: 'Ferritin' },
        focus: [{ identifier }],
        derivedFrom: [to(index === 0 ? 'Condition/c' : `Observation/o${index - 1}`)],
      }),
    );
    expect(label([...chain, depression]).o29999).toEqual(['mental-health']);
  });

  it('refuses to finish with a resource unread', () => {
    const record = labeller.record();
    record.learn({ key: 'c', aliases: [], resource: depression, labels: [] });
    expect(() => record.finish()).toThrow('not matched');
  });
});
