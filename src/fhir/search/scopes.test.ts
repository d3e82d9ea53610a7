import { expect, it } from 'vitest';
import { scopesWithin, typesInScope } from './scopes.js';

const listOf = (text) => text.split(' ').flatMap((one) => (one ? `system/${one}` : []));

it.each([
  ['*.rs', '*.rs', '*.rs'],
  ['*.read', 'Patient.rs Condition.r', 'Patient.read Condition.r'],
  ['Patient.cruds Condition.s', '*.rs', 'Patient.rs Condition.s'],
  ['*.*', 'Patient.read', 'Patient.rs'],
  ['Condition.rs', 'Patient.rs', ''],
  ['Patient.r', 'Patient.s', ''],
  ['Patient.write Patient.cud Patient.sr Nonsense.rs Observation.rs?category=exam', '*.rs', ''],
])('of %s, a program that may have %s gets "%s"', (asked, registered, granted) => {
  expect(scopesWithin(listOf(asked), listOf(registered))).toEqual(listOf(granted));
});

it('gives the types for which each permission is held, by whichever scope', () => {
  const scopes = listOf('*.r Patient.s Condition.rs');
  expect(typesInScope(scopes, 'r')).toBeUndefined();
  expect(typesInScope(scopes, 'r', 's')).toEqual(['Patient', 'Condition']);
  expect(typesInScope([], 'r')).toEqual([]);
  expect(typesInScope(undefined, 's')).toBeUndefined();
});
