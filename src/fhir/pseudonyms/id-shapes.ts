// Ids that are known by their look, since text may quote what no resource at hand declares.
import { R4_TYPES } from '../resources/resource-types.js';
import { isStandardUri } from '../resources/standard-systems.js';
import type { Found } from './redactor.js';

const anyOf = (words: string) => words.trim().split(/\s+/).join('|');

export const UUID = /[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}/gi;

/** Five parts or more, which no date, version or dose has. */
const OID = /(?<!\d\.?)[0-2](?:\.\d+){4,}/g;
const URL = /\b(?:https?|s?ftp|file):\/\/[^\s<>"']*[^\s<>"'.,;:!?)\]]/gi;

/** A list, because Sulfamethoxazole/Trimethoprim800 has the shape of a reference too. */
const RECORD_TYPES = [...R4_TYPES].filter(
  (type) => !/Definition$|^(CodeSystem|ConceptMap|NamingSystem|Questionnaire|ValueSet)$/.test(type),
);
const REFERENCE = new RegExp(
  String.raw`\b(?:${RECORD_TYPES.join('|')})/[\w-]+(?:\.[\w-]+)*(?:/_history/[\w-]+)?`,
  'g',
);

const UNITS = anyOf(`
  % / [mµμunk]?g mcg [mµμu]?l [mµμunp]?mol m?i?u i\\.?e [kmg]?bq k?cal bp cfu kbe per
  units? eenheden einheiten copies kopie[eë]?n cells cellen zellen steps
`);
const UNIT = new RegExp(String.raw`\s?(?:${UNITS})(?!(?<=\p{L})\p{L}|(?<=/)\d)`, 'iuy');

/** Alone as a word, unlike a position in a gene: g.43044295, rs80357906, chr17:43044295. */
const LONG_NUMBER = /(?<=^|[\s(#=,;|"'[])\d{8,}(?![\p{L}\d]|[.,]\d)/gu;
const COMPACT_DATE = /^(19|20)\d\d(0[1-9]|1[0-2])([0-2]\d|3[01])(([01]\d|2[0-3])([0-5]\d){1,2})?$/;

const LABELS = anyOf(String.raw`
  id uid mrn npi ssn bsn agb kvnr lanr bsnr accession serial lot number no(?=[.:])
  (\p{L}{3,30})?(nummer|nr)
`);
const LABEL = String.raw`(?<!\p{L})(${LABELS})[ .:#=]{1,3}|#`;
const LABELLED = new RegExp(String.raw`\b(?=[\w-]{0,20}\d{4})(?<=${LABEL})\w+([-./]\w+)*`, 'giu');

export const WRITTEN_DATE = /^(\d{4}\D\d\d\D\d\d|\d\d?\D\d\d?\D\d{4})$/;

/** Such as a hash or an encrypted key: long, with digits in more than one place. */
const LONG_WORD = /[A-Za-z\d]{20,}/g;
const isOpaque = (word: string) => /\d[A-Za-z]+\d/.test(word) && !/(del|ins|dup)[ACGT]/.test(word);

/** Whether the number that ends here is an amount, such as 50000 IU. */
export function hasUnit(text: string, end: number): boolean {
  UNIT.lastIndex = end;
  return UNIT.test(text);
}

export function matchesOf(text: string, shape: RegExp): Found[] {
  // Nearly every text has none, and matchAll copies its pattern each time.
  if (text.search(shape) < 0) return [];
  return Array.from(text.matchAll(shape), ({ 0: value, index: start }) => ({
    start,
    end: start + value.length,
    value,
  }));
}

/** All that looks like Observation/a17, which "Patient/Family" does too. */
export const referencesQuotedIn = (text: string) => matchesOf(text, REFERENCE);

/** Their paths and queries can hold any id. */
export const urlsIn = (text: string) =>
  matchesOf(text, URL).filter(({ value }) => !isStandardUri(value));

export const uidsIn = (text: string) => [
  ...matchesOf(text, UUID),
  ...matchesOf(text, OID).filter(({ value }) => !isStandardUri(value) && value.length > 12),
];

export function numbersIn(text: string): Found[] {
  if (!/\d/.test(text)) return [];
  const numbers = [
    ...matchesOf(text, LONG_NUMBER).filter(({ value }) => !COMPACT_DATE.test(value)),
    ...matchesOf(text, LABELLED).filter(({ value }) => !WRITTEN_DATE.test(value)),
  ];
  return [
    ...numbers.filter(({ end }) => !hasUnit(text, end)),
    ...matchesOf(text, LONG_WORD).filter(({ value }) => isOpaque(value)),
  ];
}
