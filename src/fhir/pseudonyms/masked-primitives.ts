// What becomes of one string or number of a FHIR resource, by the element that holds it.
import { field, setOf, textField, valuesAt, type JsonObject } from '../resources/json.js';
import { parseReference } from '../resources/reference.js';
import { R4_TYPES } from '../resources/resource-types.js';
import { isStandardUri, isTerminology } from '../resources/standard-systems.js';
import {
  holdsSourceId,
  IDENTIFIER_ELEMENT,
  isAttachment,
  isExtension,
  isIdentifier,
  placeIn,
  scalarText,
  type Place,
} from './identifying-elements.js';
import type { Masker } from './mask.js';

/** An element by its name, the object that has it, and where that object stands. */
export interface Element {
  readonly name: string;
  readonly parent: JsonObject;
  readonly place: Place;
}

/** For a value that must go, where the element's type has no room for a pseudonym or a year. */
export const WITHHELD = Symbol('withheld');

const YEAR_ONLY = setOf('birthDate bornDate deceasedDate deceasedDateTime');
const VOCABULARY_ELEMENTS = setOf('gender intent linkId profile status system unit use');
const URI_ELEMENT = /^(value(Uri|Url|Canonical)|questionnaire|instantiates\w+)$/;
const OID = /^(urn:oid:)?\d[\d.]+$/;
const DATE = /^\d{4}(-\d\d(-\d\d(T[\d:.]+(Z|[+-]\d\d:\d\d)?)?)?)?$/;
const DATE_DATATYPES = setOf('date dateTime instant');
const DATE_ELEMENT =
  /date|time|instant|^(start|end|event|issued|created|sent|received|authored|recorded|when)/i;

/** A shorter number that equals an identifier is far more likely to be a measurement. */
const IDENTIFYING_DIGITS = 6;

/** Undefined when nothing of it may stay. */
export function maskPrimitive(value: unknown, at: Element, masker: Masker): unknown {
  const { name, parent, place } = at;
  if (name === 'value' && isIdentifier(parent, place)) {
    return typeof value === 'string' ? masker.identifierValue(value) : undefined;
  }
  if (typeof value === 'string') {
    return maskId(value, at, masker) ?? maskDate(value, at, masker) ?? maskText(value, at, masker);
  }
  const digits = scalarText(value);
  if (name === 'id') return digits === undefined ? undefined : masker.id(digits);
  if (digits === undefined) return value;
  if (masker.isIdentifier(value, IDENTIFYING_DIGITS)) return masker.pseudonym;
  // Among thousands of ids, one will equal a count of platelets.
  if (name === 'value') return value;
  const isKnown = masker.isSourceId(digits) || masker.isOnBirthDate(digits);
  const isId =
    holdsSourceId(name, parent, place) || (isKnown && digits.length >= IDENTIFYING_DIGITS);
  return isId ? WITHHELD : value;
}

function maskId(text: string, { name, parent, place }: Element, masker: Masker) {
  if (name === 'id' || name === 'uid') return masker.id(text);
  if (name === 'reference' || name === 'fullUrl') return masker.reference(text);
  if (IDENTIFIER_ELEMENT.test(name)) return masker.identifierValue(text);
  if (name === 'url' && isAttachment(parent, place)) return masker.reference(text);
  const target = parseReference(text);
  if (URI_ELEMENT.test(name) && !isStandardUri(text) && target.form !== 'unknown') {
    return masker.reference(text);
  }
  // The whole of a value is an id also where it is too short to be told within a sentence.
  const isQuoted = name === 'valueString' && isExtension(place.key) && masker.isSourceId(text);
  if (!isQuoted && !holdsSourceId(name, parent, place)) return undefined;
  const isReference = 'type' in target && R4_TYPES.has(target.type);
  return isReference ? masker.reference(text) : masker.sourceId(text);
}

function maskDate(text: string, { name, place }: Element, masker: Masker) {
  if (YEAR_ONLY.has(name)) return /^\d{4}(?=-|$)/.exec(text)?.[0] ?? WITHHELD;
  const { datatype } = placeIn(place, name);
  if (!DATE.test(text) || !(DATE_DATATYPES.has(datatype) || DATE_ELEMENT.test(name)))
    return undefined;
  if (!masker.isOnBirthDate(text)) return text;
  return datatype === 'instant' ? WITHHELD : text.slice(0, 4);
}

function maskText(text: string, { name, parent, place }: Element, masker: Masker): string {
  const system = textField(parent, 'system') ?? '';
  // A Consent names its policies and their kinds by OID.
  if (place.type === 'Consent' && /^(code|uri)$/.test(name) && OID.test(text)) {
    return masker.term(text);
  }
  if (name === 'code') return isTerminology(system) ? text : masker.code(text, system);
  if (name === 'system' && isIdentifier(parent, place)) return masker.identifierSystem(text);
  const isTerm =
    VOCABULARY_ELEMENTS.has(name) ||
    (name === 'url' && isExtension(place.key)) ||
    (name === 'valueCode' && /^\d+$/.test(text)) ||
    (name === 'version' && system !== '') ||
    isStandardDisplay(text, parent, name);
  return isTerm ? masker.term(text) : masker.text(text);
}

function isStandardDisplay(text: string, parent: JsonObject, name: string): boolean {
  if (name === 'display') return isStandard(parent);
  const codings = name === 'text' ? valuesAt(parent, 'coding') : [];
  return codings.some((coding) => isStandard(coding) && field(coding, 'display') === text);
}

const isStandard = (coding: unknown) => isStandardUri(textField(coding, 'system') ?? '');
