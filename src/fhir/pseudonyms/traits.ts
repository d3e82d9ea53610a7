import { field, isObject, setOf, textField, textsAt, valuesAt } from '../resources/json.js';
import type { Resource } from '../resources/resource.js';
import { dayOf } from './birth-date.js';

/** Titles and particles, which identify nobody and are common in other text. */
const NOT_A_NAME = setOf('and del den der dos mrs miss prof the van von');

/** The time of birth is an extension, and may be given without the date. */
const BIRTH_PATHS = ['birthDate', '_birthDate.extension.valueDateTime'];

/** Every identifying text of a Patient resource, in the forms in which notes may quote it. */
export function traitsOf(patient: Resource): string[] {
  const people = [patient, ...valuesAt(patient, 'contact')];
  const traits = [
    ...textsAt(patient, 'id'),
    ...textsAt(patient, 'identifier.value'),
    ...BIRTH_PATHS.flatMap((path) => textsAt(patient, path)).flatMap((date) => dayOf(date) ?? []),
    ...people.flatMap((person) => valuesAt(person, 'name')).flatMap(traitsOfName),
    ...people.flatMap((person) => valuesAt(person, 'telecom')).flatMap(traitsOfContactPoint),
    ...people.flatMap((person) => valuesAt(person, 'address')).flatMap(traitsOfAddress),
    ...valuesAt(patient, 'extension').flatMap(traitsOfExtension),
  ];
  return [...new Set(traits)];
}

/** A name as a whole, and each word of it that could be used alone. */
export function partsOfName(name: string): string[] {
  const words = name.split(/[\s,.-]+/);
  return [name, ...words.filter((word) => word.length > 2 && !NOT_A_NAME.has(word.toLowerCase()))];
}

function traitsOfName(name: unknown): string[] {
  if (typeof name === 'string') return partsOfName(name);
  const given = textsAt(name, 'given');
  const family = textsAt(name, 'family');
  const first = given.slice(0, 1);
  const whole = [
    [...given, ...family],
    [...first, ...family],
    [...family, ...first],
  ].map((parts) => parts.join(' '));
  return [
    ...[...textsAt(name, 'text'), ...given, ...family].flatMap(partsOfName),
    ...whole.filter((text) => text !== ''),
  ];
}

function traitsOfContactPoint(point: unknown): string[] {
  // Notes leave out the country code.
  return textsAt(point, 'value').flatMap((value) => [value, value.replace(/^\+\d{1,3}[ -]/, '')]);
}

function traitsOfAddress(address: unknown): string[] {
  return ['text', 'line', 'city', 'postalCode'].flatMap((part) => textsAt(address, part));
}

function traitsOfExtension(extension: unknown): string[] {
  if (!isObject(extension)) return [];
  const isName = /name$/i.test(textField(extension, 'url') ?? '');
  return [
    ...(isName ? textsAt(extension, 'valueString').flatMap(partsOfName) : []),
    ...traitsOfName(field(extension, 'valueHumanName')),
    ...traitsOfAddress(field(extension, 'valueAddress')),
    ...traitsOfContactPoint(field(extension, 'valueContactPoint')),
    ...textsAt(extension, 'valueIdentifier.value'),
    ...valuesAt(extension, 'extension').flatMap(traitsOfExtension),
  ];
}
