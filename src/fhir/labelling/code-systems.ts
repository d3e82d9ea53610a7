import { field, textField } from '../resources/json.js';

/** Systems in which a code's first characters say where it belongs. */
export const CLASSIFICATIONS = [
  'icd10',
  'icd9',
  'icpc',
  'atc',
  'icd10pcs',
  'icd9procedures',
  'ops',
] as const;

export type Classification = (typeof CLASSIFICATIONS)[number];
export type CodeSystem = Classification | 'snomed' | 'loinc' | 'rxnorm' | 'act-code';

export interface Coding {
  readonly system: string | undefined;
  readonly code: string;
}

/** The notation for a variant of a gene, such as `c.68_69del`. */
export const HGVS = 'http://varnomen.hgvs.org';

const ATC_CODE = /^[A-Z]\d\d[A-Z]{2}(\d\d)?$/;
/** ICD-10-GM, OPS and ATC have an OID for each year's edition, all under this one. */
const GERMAN_EDITION = /1\.2\.276\.0\.76\.5\.\d+$/;
const ICD_9 = /icd[-_ ]?9|^i9c?(dx)?$|2\.16\.840\.1\.113883\.6\.(2|42|103)$/i;

/** URLs as people spell them, and OIDs. Where systems share a name, the code's shape tells. */
const SPELLINGS: readonly [CodeSystem, spelling: RegExp, shape?: RegExp][] = [
  // The ids of the NHS's dm+d are those of SNOMED CT.
  ['snomed', /snomed|^sct$|dmd\.nhs\.uk|2\.16\.840\.1\.113883\.6\.(96|5)$/i],
  ['loinc', /loinc|^ln$|2\.16\.840\.1\.113883\.6\.1$/i],
  ['rxnorm', /rxnorm|2\.16\.840\.1\.113883\.6\.88$/i],
  ['icpc', /icpc|2\.16\.840\.1\.113883\.(6\.139|2\.4\.4\.31\.\d+)$/i],
  ['icd9procedures', /icd[-_ ]?9.*(proc|pcs|vol)|2\.16\.840\.1\.113883\.6\.104$/i],
  ['icd9procedures', ICD_9, /^\d\d\.\d/],
  ['icd9', ICD_9],
  // ICD-10-PCS shares the name and the letters, but F07 is physiotherapy there.
  ['icd10pcs', /pcs|cms\.gov.*icd-?10|2\.16\.840\.1\.113883\.6\.4$/i, /^\w{7}$/],
  ['icd10', /(icd|cim|cie|cid)[-_ ]?10|icd\/release\/10|^i10c?$/i],
  ['icd10', /2\.16\.840\.1\.113883\.6\.(90|3(\.\d+)?)$/],
  ['atc', /\batc\b|2\.16\.840\.1\.113883\.6\.73$/i],
  ['ops', /\bops\b/i, /^\d-?\d/],
  ['atc', GERMAN_EDITION, ATC_CODE],
  ['ops', GERMAN_EDITION, /^\d-\d/],
  ['icd10', GERMAN_EDITION],
  ['act-code', /v3[-/]ActCode$|2\.16\.840\.1\.113883\.5\.4$/i],
];

/** What a code without a system may be. The first that fits is the likeliest. */
const SHAPES: readonly [CodeSystem, RegExp][] = [
  ['snomed', /^\d{6,18}$/],
  ['loinc', /^\d+-\d$/],
  ['atc', ATC_CODE],
  ['icd10', /^[A-Z]\d\d(\.|\d*$)/i],
  ['icd9', /^(\d{3}|V\d\d|E\d{3})\.\d\d?$/],
  ['icpc', /^[A-Z]\d\d(\.0\d)?$/],
];

/** A few systems make up nearly all codings, so each is tried against the spellings only once. */
const spellingsBySystem = new Map<string, typeof SPELLINGS>();
const REMEMBERED = { systems: 1_000, length: 200 };

export function readCoding(value: unknown): Coding | undefined {
  const raw = field(value, 'code');
  const code = typeof raw === 'number' ? String(raw) : textField(value, 'code');
  return code === undefined ? undefined : { system: textField(value, 'system'), code };
}

/** The system that a coding belongs to, or without one, each that its code could be from. */
export function systemsOf({ system, code }: Coding): CodeSystem[] {
  if (system === undefined) {
    return SHAPES.filter(([, shape]) => shape.test(code)).map(([name]) => name);
  }
  let spellings = spellingsBySystem.get(system);
  if (!spellings) {
    spellings = SPELLINGS.filter(([, spelling]) => spelling.test(system));
    if (spellingsBySystem.size >= REMEMBERED.systems) spellingsBySystem.clear();
    if (system.length <= REMEMBERED.length) spellingsBySystem.set(system, spellings);
  }
  const found = spellings.find(([, , shape]) => shape?.test(code) !== false);
  return found ? [found[0]] : [];
}

export function isClassification(system: CodeSystem | undefined): system is Classification {
  return CLASSIFICATIONS.some((one) => one === system);
}

/** One text for one code, however its system is spelt. */
export function codeKey(coding: Coding, [system] = systemsOf(coding)): string {
  const code = isClassification(system) ? plainCode(coding.code) : coding.code;
  return `${system ?? coding.system ?? ''}|${code}`;
}

/** Without the dot, the marks for dagger and asterisk codes, and what follows a blank. */
export function plainCode(code: string): string {
  return (code.toUpperCase().split(/\s/)[0] ?? '').replace(/[^A-Z\d]/g, '');
}
