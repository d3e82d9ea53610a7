import { field, isObject, setOf, textField, valuesAt, type JsonObject } from '../resources/json.js';
import { readIdentifier } from '../resources/reference.js';
import { isResource, type Resource } from '../resources/resource.js';
import { PERSON_TYPES } from '../resources/resource-types.js';
import {
  isExtension,
  isIdentifier,
  isIdentifyingElement,
  isIdentifyingObject,
  isNamedAsId,
  placeIn,
  placeOf,
  scalarText,
  type Place,
} from './identifying-elements.js';
import { compile, Masker, type CompiledMask, type Mask } from './mask.js';
import { maskPrimitive, WITHHELD, type Element } from './masked-primitives.js';
import { sourceIdsOf } from './source-ids.js';
import { traitsOf } from './traits.js';

export type { Mask, Profile } from './mask.js';
export { sourceIdsOf } from './source-ids.js';
export { traitsOf } from './traits.js';

/** All that is kept of a person. */
const PERSON_ELEMENTS = setOf(`
  active birthDate deceasedBoolean deceasedDateTime gender id patient relationship resourceType
`);

/** FHIR's way to say that there is a value, and that it is not given. */
const MASKED = {
  extension: [
    { url: 'http://hl7.org/fhir/StructureDefinition/data-absent-reason', valueCode: 'masked' },
  ],
};

/** A release calls with one mask for all of a patient's assets. */
const compiledMasks = new WeakMap<Mask, CompiledMask>();

/** A copy of an asset's content for a cohort, with pseudonyms in place of what identifies. */
export function pseudonymise(content: unknown, mask: Mask): unknown {
  const her = compiledMasks.get(mask) ?? compile(mask);
  compiledMasks.set(mask, her);
  if (!isResource(content)) {
    return maskJson(content, '', new Masker(her, { sourceIds: [], traits: [] }));
  }
  const people = valuesAt(content, 'contained')
    .filter(isResource)
    .filter((inner) => PERSON_TYPES.has(inner.resourceType));
  // Their ids are local labels such as "mother", which identify nobody.
  const traits = people.flatMap((person) => traitsOf({ ...person, id: undefined }));
  return maskResource(content, '', new Masker(her, { sourceIds: sourceIdsOf(content), traits }));
}

function maskJson(value: unknown, key: string, masker: Masker): unknown {
  const text = scalarText(value) ?? '';
  if (masker.isIdentifier(value)) return masker.pseudonym;
  if (/\d/.test(text) && isNamedAsId(key, text)) return masker.sourceId(text);
  if (typeof value === 'string') return masker.text(value);
  if (masker.isOnBirthDate(text)) return masker.pseudonym;
  if (Array.isArray(value)) return value.map((item) => maskJson(item, key, masker));
  if (isResource(value)) return maskResource(value, 'resource', masker);
  if (!isObject(value)) return value;

  const entries = new Map<string, unknown>();
  for (const [name, item] of Object.entries(value)) {
    const masked = masker.isIdentifier(name) ? masker.pseudonym : masker.text(name);
    // Two keys may become the same, and neither value may be lost.
    entries.set(
      entries.has(masked) ? `${masked}-${entries.size}` : masked,
      maskJson(item, name, masker),
    );
  }
  return Object.fromEntries(entries);
}

function maskResource(resource: Resource, key: string, masker: Masker): JsonObject {
  const type = resource.resourceType;
  // Others than the patient are also referred to by identifier, and are found by its masked value.
  const isKept = ([name]: [string, unknown]) =>
    PERSON_ELEMENTS.has(name) || (name === 'identifier' && type !== 'Patient');
  const kept = PERSON_TYPES.has(type)
    ? Object.fromEntries(Object.entries(resource).filter(isKept))
    : resource;
  const masked = { ...maskElements(kept, placeOf(resource), masker), resourceType: type };
  const isThePatient =
    type === 'Patient' &&
    (key === '' || (key !== 'contained' && masker.isPatientId(textField(resource, 'id') ?? '')));
  return isThePatient ? { ...masked, id: masker.pseudonym } : masked;
}

/** Undefined when nothing of it may stay. */
function maskValue(value: unknown, at: Element, masker: Masker): unknown {
  if (Array.isArray(value)) {
    const items = value
      .map((item) => maskValue(item, at, masker))
      .filter((item) => item !== undefined && item !== WITHHELD);
    return items.length === 0 && value.length > 0 ? undefined : items;
  }
  if (isObject(value)) return maskObject(value, placeIn(at.place, at.name), masker);
  return maskPrimitive(value, at, masker);
}

function maskObject(object: JsonObject, place: Place, masker: Masker): JsonObject | undefined {
  if (isResource(object)) return maskResource(object, place.key, masker);
  if (isIdentifyingObject(object, place)) return undefined;
  const identifier = readIdentifier(field(object, 'identifier'));
  if (identifier && masker.isPatientIdentifier(identifier) && isReference(object)) {
    return { reference: `Patient/${masker.pseudonym}` };
  }
  const masked = maskElements(object, place, masker);
  // FHIR allows neither an empty element nor an extension without a value.
  const isEmpty = Object.keys(masked).every((name) => name === 'url' && isExtension(place.key));
  return isEmpty ? undefined : masked;
}

function maskElements(object: JsonObject, place: Place, masker: Masker): JsonObject {
  const entries: [string, unknown][] = [];
  for (const [name, value] of Object.entries(object)) {
    // `_name` holds the extensions of the primitive `name`, and shares its fate.
    if (isIdentifyingElement(name.replace(/^_/, ''), object, place)) continue;
    // It may give the number again, as it is printed.
    if (name === '_value' && isIdentifier(object, place)) continue;
    const masked = maskValue(value, { name, parent: object, place }, masker);
    const key = /^_?[a-zA-Z]+$/.test(name) ? name : masker.term(name);
    if (masked === WITHHELD) entries.push([`_${key}`, MASKED]);
    else if (masked !== undefined) entries.push([key, masked]);
  }
  return Object.fromEntries(entries);
}

function isReference(object: JsonObject): boolean {
  return Object.keys(object).every((name) => /^(identifier|display|type|extension)$/.test(name));
}
