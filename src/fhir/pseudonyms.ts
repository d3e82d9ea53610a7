import { Disguise, type Mask } from './disguise.js';
import {
  isExtension,
  isIdentifyingElement,
  isIdentifyingObject,
  type Place,
} from './identifying-elements.js';
import { field, isObject, setOf, textField, valuesAt, type JsonObject } from './json.js';
import { parseReference, readIdentifier } from './reference.js';
import { PERSON_TYPES } from './resource-types.js';
import { isResource, type Resource } from './resource.js';
import { traitsOf } from './traits.js';

export type { Mask } from './disguise.js';
export { traitsOf } from './traits.js';

/** All that is kept of a person. */
const PERSON_ELEMENTS = setOf(`
  active birthDate deceasedBoolean deceasedDateTime gender id patient relationship resourceType
`);

const YEAR_ONLY = setOf('birthDate bornDate deceasedDate deceasedDateTime');
const VOCABULARY_ELEMENTS = setOf('code gender intent profile status system unit use');
const STANDARD_SYSTEM =
  /^https?:\/\/([\w-]+\.)*((hl7|loinc|unitsofmeasure)\.org|snomed\.info|nih\.gov|fhir\.de)(\/|$)/;
const IDENTIFIER_ELEMENT = /^(identifier|\w+Identifier|accession|requisition)$/;
const URI_ELEMENT = /^(value(Uri|Url|Canonical)|questionnaire|instantiates\w+)$/;
const DATE = /^\d{4}(-\d\d(-\d\d(T[\d:.]+(Z|[+-]\d\d:\d\d)?)?)?)?$/;
const DATE_ELEMENT =
  /date|time|instant|^(start|end|event|issued|created|sent|received|authored|recorded|when)/i;

/** A shorter number that equals an identifier is far more likely to be a measurement. */
const IDENTIFYING_DIGITS = 6;

/** A release calls with one mask for all of a patient's assets. */
const disguises = new WeakMap<Mask, Disguise>();

/** A copy of an asset's content for a cohort, with pseudonyms in place of what identifies. */
export function pseudonymise(content: unknown, mask: Mask): unknown {
  const disguise = disguises.get(mask) ?? new Disguise(mask);
  disguises.set(mask, disguise);
  if (!isResource(content)) return maskJson(content, disguise);

  const people = valuesAt(content, 'contained')
    .filter(isResource)
    .filter((inner) => PERSON_TYPES.has(inner.resourceType));
  // Their ids are local labels such as "mother", which identify nobody.
  const traits = people.flatMap((person) => traitsOf({ ...person, id: undefined }));
  return maskResource(content, '', traits.length > 0 ? new Disguise(mask, traits) : disguise);
}

function maskJson(value: unknown, disguise: Disguise): unknown {
  if (disguise.isIdentifier(value)) return disguise.pseudonym;
  if (typeof value === 'string') return disguise.text(value);
  if (Array.isArray(value)) return value.map((item) => maskJson(item, disguise));
  if (isResource(value)) return maskResource(value, 'resource', disguise);
  if (!isObject(value)) return value;

  const entries = new Map<string, unknown>();
  for (const [key, item] of Object.entries(value)) {
    const masked = disguise.isIdentifier(key) ? disguise.pseudonym : disguise.text(key);
    // Two keys may become the same, and neither value may be lost.
    entries.set(
      entries.has(masked) ? `${masked}-${entries.size}` : masked,
      maskJson(item, disguise),
    );
  }
  return Object.fromEntries(entries);
}

function maskResource(resource: Resource, key: string, disguise: Disguise): JsonObject {
  const type = resource.resourceType;
  const kept = PERSON_TYPES.has(type)
    ? Object.fromEntries(Object.entries(resource).filter(([name]) => PERSON_ELEMENTS.has(name)))
    : resource;
  const masked = { ...maskElements(kept, { key: '', type }, disguise), resourceType: type };
  const isThePatient =
    type === 'Patient' &&
    (key === '' || (key !== 'contained' && disguise.isPatientId(textField(resource, 'id') ?? '')));
  return isThePatient ? { ...masked, id: disguise.pseudonym } : masked;
}

/** Undefined when nothing of it may stay. */
function maskValue(value: unknown, parent: JsonObject, place: Place, disguise: Disguise): unknown {
  if (Array.isArray(value)) {
    const items = value
      .map((item) => maskValue(item, parent, place, disguise))
      .filter((item) => item !== undefined);
    return items.length === 0 && value.length > 0 ? undefined : items;
  }
  if (isObject(value)) return maskObject(value, place, disguise);
  if (typeof value === 'string') return maskString(value, parent, place.key, disguise);
  if (place.key === 'id') return typeof value === 'number' ? disguise.id(`${value}`) : undefined;
  return disguise.isIdentifier(value, IDENTIFYING_DIGITS) ? disguise.pseudonym : value;
}

function maskObject(object: JsonObject, place: Place, disguise: Disguise): JsonObject | undefined {
  if (isResource(object)) return maskResource(object, place.key, disguise);
  if (isIdentifyingObject(object, place)) return undefined;
  const identifier = readIdentifier(field(object, 'identifier'));
  if (identifier && disguise.isPatientIdentifier(identifier) && isReference(object)) {
    return { reference: `Patient/${disguise.pseudonym}` };
  }
  const masked = maskElements(object, place, disguise);
  // FHIR allows neither an empty element nor an extension without a value.
  const isEmpty = Object.keys(masked).every((name) => name === 'url' && isExtension(place.key));
  return isEmpty ? undefined : masked;
}

function maskElements(object: JsonObject, place: Place, disguise: Disguise): JsonObject {
  const entries: [string, unknown][] = [];
  for (const [name, value] of Object.entries(object)) {
    // `_name` holds the extensions of the primitive `name`, and shares its fate.
    if (isIdentifyingElement(name.replace(/^_/, ''), object, place)) continue;
    const masked = maskElement(name, value, object, place, disguise);
    if (masked !== undefined) entries.push([disguise.term(name), masked]);
  }
  return Object.fromEntries(entries);
}

function maskElement(
  name: string,
  value: unknown,
  parent: JsonObject,
  { key, type }: Place,
  disguise: Disguise,
): unknown {
  if (name === 'value' && (IDENTIFIER_ELEMENT.test(key) || hasIdentifierShape(parent))) {
    return typeof value === 'string' ? disguise.identifierValue(value) : undefined;
  }
  if (name === 'url' && isExtension(key) && typeof value === 'string') return disguise.term(value);
  return maskValue(value, parent, { key: name, type }, disguise);
}

function maskString(text: string, parent: JsonObject, key: string, disguise: Disguise): unknown {
  if (key === 'id' || key === 'uid') return disguise.id(text);
  if (key === 'reference' || key === 'fullUrl') return disguise.reference(text);
  if (IDENTIFIER_ELEMENT.test(key)) return disguise.identifierValue(text);
  if (YEAR_ONLY.has(key)) return /^\d{4}(?=-|$)/.exec(text)?.[0];
  if (DATE.test(text) && DATE_ELEMENT.test(key)) {
    // An answer that gives the birth date is cut down as the Patient's own is.
    return key === 'valueDate' && disguise.term(text) !== text ? text.slice(0, 4) : text;
  }
  if (key === 'code' && isStandard(parent)) return text;
  if (VOCABULARY_ELEMENTS.has(key) || isStandardDisplay(text, parent, key)) {
    return disguise.term(text);
  }
  const isLink = URI_ELEMENT.test(key) && namesRecord(text);
  return isLink ? disguise.reference(text) : disguise.text(text);
}

function isStandardDisplay(text: string, parent: JsonObject, key: string): boolean {
  if (key === 'display') return isStandard(parent);
  const codings = key === 'text' ? valuesAt(parent, 'coding') : [];
  return codings.some((coding) => isStandard(coding) && field(coding, 'display') === text);
}

function isStandard(coding: unknown): boolean {
  return STANDARD_SYSTEM.test(textField(coding, 'system') ?? '');
}

/** A Quantity has a system and a value too, but with a unit or a code. */
function hasIdentifierShape(object: JsonObject): boolean {
  return readIdentifier(object) !== undefined && !('unit' in object || 'code' in object);
}

function isReference(object: JsonObject): boolean {
  return Object.keys(object).every((name) => /^(identifier|display|type|extension)$/.test(name));
}

function namesRecord(uri: string): boolean {
  return !STANDARD_SYSTEM.test(uri) && parseReference(uri).form !== 'unknown';
}
