import { field, textField } from './json.js';

export type CodeSystem = 'snomed' | 'loinc' | 'rxnorm' | 'icd10' | 'atc' | 'act-code';

export interface Coding {
  readonly system: string | undefined;
  readonly code: string;
}

/** URLs as people spell them, and OIDs. */
const SPELLINGS: readonly [CodeSystem, RegExp][] = [
  ['snomed', /snomed|^sct$|2\.16\.840\.1\.113883\.6\.(96|5)$/i],
  ['loinc', /loinc|^ln$|2\.16\.840\.1\.113883\.6\.1$/i],
  ['rxnorm', /rxnorm|2\.16\.840\.1\.113883\.6\.88$/i],
  ['icd10', /(icd|cim|cie|cid)[-_ ]?10|^i10c?$|2\.16\.840\.1\.113883\.6\.(90|3(\.\d+)?)$/i],
  // ICD-10-GM has an OID for each year's edition.
  ['icd10', /1\.2\.276\.0\.76\.5\.\d+$/],
  ['atc', /\batc\b|2\.16\.840\.1\.113883\.6\.73$/i],
  ['act-code', /v3[-/]ActCode$|2\.16\.840\.1\.113883\.5\.4$/i],
];

export function readCoding(value: unknown): Coding | undefined {
  const raw = field(value, 'code');
  const code = typeof raw === 'number' ? String(raw) : textField(value, 'code');
  return code === undefined ? undefined : { system: textField(value, 'system'), code };
}

/** The system that a coding belongs to. Without one, the shape of the code has to tell. */
export function systemOf({ system, code }: Coding): CodeSystem | undefined {
  if (system === undefined) {
    if (/^\d{6,18}$/.test(code)) return 'snomed';
    if (/^\d+-\d$/.test(code)) return 'loinc';
    return /^[A-Z]\d\d(\.|\d*$)/i.test(code) ? 'icd10' : undefined;
  }
  // ICD-10-PCS shares the name and the letters, but F07 is physiotherapy there.
  if (/pcs|cms\.gov/i.test(system) && /^\w{7}$/.test(code)) return undefined;
  return SPELLINGS.find(([, spelling]) => spelling.test(system))?.[0];
}

/** One text for one code, however its system is spelt. */
export function codeKey(coding: Coding): string {
  const system = systemOf(coding);
  if (system === 'icd10') return `icd10|${plainIcd10(coding.code)}`;
  return `${system ?? coding.system ?? ''}|${coding.code}`;
}

/** Without the dot, the marks for dagger and asterisk codes, and what follows a blank. */
export function plainIcd10(code: string): string {
  return (code.toUpperCase().split(/\s/)[0] ?? '').replace(/[^A-Z\d]/g, '');
}
