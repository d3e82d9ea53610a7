import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { readJson } from '@medplum/definitions';
import { expect, it } from 'vitest';
import { R4_TYPES } from '../../fhir/resources/resource-types.js';
import { elementOf, isResourceType } from './r4-types.js';

it('has the elements that the script generates', () => {
  const generated = execFileSync(process.execPath, ['scripts/r4-elements.js']).toString();
  expect(readFileSync('src/input/xml/r4-elements.ts', 'utf8')).toBe(generated);
});

it('knows every resource of R4, and takes nothing else for one', () => {
  expect([...R4_TYPES].filter((type) => !isResourceType(type))).toEqual([]);
  expect(['DomainResource', 'Resource', 'Period', 'constructor'].some(isResourceType)).toBe(false);
});

it("agrees with HL7's list of data elements, from which it was not made", () => {
  const listed = readJson('fhir/r4/dataelements.json')
    .entry.flatMap(({ resource }) => resource.snapshot.element)
    .filter(({ path, max }) => /^(?!MetadataResource)[A-Z].*\./.test(path) && max !== '0');
  const differing = listed.flatMap(({ path, max, type = [] }) => {
    const [, parent, name] = /^(.+)\.(.+)$/.exec(path);
    return type.flatMap(({ code }) => {
      const found = elementOf(parent, name.replace('[x]', code[0].toUpperCase() + code.slice(1)));
      const isSame = found?.type === code.replace(/.*System\.String/, 'string');
      return isSame && found.repeats === (max !== '1') ? [] : path;
    });
  });
  expect(listed.length).toBeGreaterThan(5_000);
  expect(differing).toEqual([]);
});
