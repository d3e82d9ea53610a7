// Medplum's validator, on HL7's R4 definitions. It shares no code with Placet.
import { indexStructureDefinitionBundle, validateResource } from '@medplum/core';
import { readJson } from '@medplum/definitions';
import { expect } from 'vitest';

for (const name of ['types', 'resources']) {
  indexStructureDefinitionBundle(readJson(`fhir/r4/profiles-${name}.json`));
}

export function expectValid(resource) {
  const issues = validateResource(JSON.parse(JSON.stringify(resource)));
  expect(issues.filter(({ severity }) => severity === 'error')).toEqual([]);
  return resource;
}
