import { describe, expect, it } from 'vitest';
import { labelsOfRecord } from '../../../test/support/labelled.js';
import { codeTableSchema, DEFAULT_CODE_TABLE } from './code-table.js';
import { labellingDigest } from './table-digest.js';
import { valueSetFile, withValueSets } from './value-sets.js';

const SNOMED = 'http://snomed.info/sct';
const listing = (system: string, ...codes: string[]) => ({
  system,
  concept: codes.map((code) => ({ code })),
});
const including = (...include: object[]) => ({ compose: { include } });

function tableWith(...sets: object[]) {
  const entry = sets.map((one) => ({ resource: { resourceType: 'ValueSet', ...one } }));
  const given = valueSetFile
    .parse({ resourceType: 'Bundle', entry })
    .map((valueSet) => ({ category: 'genetic', source: 'ours.json', valueSet }));
  return withValueSets(DEFAULT_CODE_TABLE, given);
}

describe('a ValueSet', () => {
  const table = tableWith(
    including(listing('urn:local', 'K7'), listing('http://hl7.org/fhir/sid/icd-10', 'I42.1')),
    {
      ...including({ system: SNOMED, filter: [{ op: 'is-a' }] }),
      expansion: { total: 1, contains: [{ contains: [{ system: SNOMED, code: '1234567' }] }] },
    },
  );

  it.each([
    ['urn:local', 'K7', ['genetic']],
    ['urn:elsewhere', 'K7', []],
    ['http://hl7.org/fhir/sid/icd-10-cm', 'I4218', ['genetic']],
    ['urn:oid:2.16.840.1.113883.6.96', '1234567', ['genetic']],
    ['https://dmd.nhs.uk', '1234567', ['genetic']],
    [SNOMED, '58756001', ['genetic']],
    [SNOMED, '35489007', ['mental-health']],
  ])('beside the default table gives %s %s %j', (system, code, expected) => {
    const condition = { resourceType: 'Condition', id: 'c', code: { coding: [{ system, code }] } };
    expect(labelsOfRecord([condition], { table }).c).toEqual(expected);
  });

  it('leaves the default table as it was, and gives one that a file could hold', () => {
    expect(DEFAULT_CODE_TABLE.categories.genetic?.codes).toBeUndefined();
    expect(codeTableSchema.parse(table)).toEqual(table);
  });

  it('takes from the others that were given, without what it excludes', () => {
    const part = { url: 'urn:part', version: '2', ...including(listing('urn:s', 'a', 'b', 'c')) };
    const include = [{ ...listing('urn:s', 'a', 'b', 'x'), valueSet: ['urn:part|2'] }];
    const whole = { compose: { include, exclude: [listing('urn:s', 'b')] } };
    const given = Object.entries({ restricted: whole, genetic: part }).flatMap(([category, one]) =>
      valueSetFile
        .parse({ resourceType: 'ValueSet', ...one })
        .map((valueSet) => ({ category, source: 'ours.json', valueSet })),
    );
    const { restricted } = withValueSets(DEFAULT_CODE_TABLE, given).categories;
    expect(restricted).toEqual({ codes: { 'urn:s': ['a'] } });
  });

  const contains = [{ system: SNOMED, code: '1234567' }];
  const tooCostly = { url: 'http://hl7.org/fhir/StructureDefinition/valueset-toocostly' };
  it.each([
    [including({ system: SNOMED, filter: [{ op: 'is-a' }] }), 'has a filter and no expansion'],
    [including({ system: SNOMED }), `takes from ${SNOMED} without listing codes`],
    [including({ concept: [{ code: 'a' }] }), 'has an entry without a system'],
    [including({ valueSet: ['urn:other'] }), 'names urn:other, which was not given'],
    [including({ valueSet: ['urn:ours'] }), 'includes itself'],
    [{}, 'has neither a compose nor an expansion'],
    [{ expansion: {} }, 'has no codes'],
    [{ expansion: { total: 2, contains } }, 'has only one page'],
    [{ expansion: { extension: [tooCostly], contains } }, 'has an expansion that its server'],
    [{ expansion: { contains: [{ code: 'a' }] } }, 'has no system for "a"'],
  ])('is refused as %j', (one, cause) => {
    expect(() => tableWith({ url: 'urn:ours', ...one })).toThrow(
      `ours.json: the ValueSet urn:ours ${cause}`,
    );
  });
});

describe('the digest', () => {
  const [a, b] = [including(listing('urn:a', '1', '2')), including(listing('urn:b', '3'))];

  it('does not depend on order, repeats or the description', () => {
    const digest = labellingDigest(tableWith(a, b));
    expect(labellingDigest({ ...tableWith(b, a, b), description: 'Ours' })).toBe(digest);
  });

  it('changes with any code', () => {
    const tables = [DEFAULT_CODE_TABLE, tableWith(a), tableWith(b), tableWith(a, b)];
    expect(new Set(tables.map(labellingDigest)).size).toBe(4);
  });
});
