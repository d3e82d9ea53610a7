import { VERY_RESTRICTED } from '../../consent/default-trees.js';
import { CodeRanges } from './code-ranges.js';
import {
  CLASSIFICATIONS,
  codeKey,
  HGVS,
  isClassification,
  systemsOf,
  type CodeSystem,
  type Coding,
} from './code-systems.js';
import type { Category, CodeTable } from './table-format.js';
import { Terms, type Name } from './terms.js';
import { wordsOf } from './words.js';

const EXACT_SYSTEMS = ['snomed', 'loinc', 'rxnorm'] as const;

/** Unrestricted, low, moderate and normal. */
const OPEN_CONFIDENTIALITY = /^[ULMN]$/;
/** Labels for purpose of use and for integrity say nothing about sensitivity. */
const NEUTRAL_LABEL_SYSTEM = /v3[-/](ActReason|ObservationValue)$|113883\.5\.(8|1063)$/;

/** Codes that notes quote, and that look like nothing else. */
const QUOTED_CODES: readonly [system: string, RegExp][] = [
  ['icd10', /\b[A-Z]\d\d\.\d[\dX]{0,2}[\dA-Z]?\b/g],
  ['atc', /\b[A-Z]\d\d[A-Z]{2}\d\d\b/g],
  ['snomed', /\b\d{7,18}\b/g],
  [HGVS, /\b[cgm]\.[-*]?\d[\d_+*-]{0,40}(?:[ACGT]>[ACGT]|del|dup|ins)/g],
  [HGVS, /\bp\.\(?[A-Z][a-z]{2}\d{1,5}(?:[A-Z][a-z]{2}|del|dup|fs|\*)/g],
];
/** Any other counts after the name of its system, as in "ICPC: P76". */
const NAMED_CODE = /\b(ICPC(?:-?[12])?|ICD-?(?:9|10)(?:-?[CG]M)?)[ :(]{1,3}([A-Z]?\d\d[\d.]*)/g;

/** A code table, compiled for look-up. */
export class Vocabulary {
  readonly #codes = new Map<string, string[]>();
  readonly #systems = new Map<string, string[]>();
  readonly #ranges = new CodeRanges();
  readonly #terms = new Terms();
  readonly #routineCodes = new Set<string>();
  readonly #routineTexts = new Set<string>();
  readonly #ordinaryLabels: ReadonlySet<string>;

  constructor(table: CodeTable) {
    for (const [name, category] of Object.entries(table.categories)) this.#add(name, category);
    for (const system of EXACT_SYSTEMS) {
      for (const [code, display] of Object.entries(table.routine?.[system] ?? {})) {
        this.#routineCodes.add(`${system}|${code}`);
        this.#routineTexts.add(conceptName(display));
      }
    }
    for (const text of table.routine?.texts ?? []) this.#routineTexts.add(conceptName(text));
    this.#ordinaryLabels = new Set(table.ordinaryLabels?.map((code) => code.toUpperCase()));
  }

  categoriesOfCode(coding: Coding, systems = systemsOf(coding)): readonly string[] {
    const own = this.#categoriesOfOwnCode(coding, systems);
    const whole = coding.system === undefined ? undefined : this.#systems.get(coding.system);
    return whole ? [...own, ...whole] : own;
  }

  /** A label that is neither in the table nor known to be harmless counts as a restriction. */
  categoriesOfLabels(labels: readonly Coding[]): readonly string[] {
    const specific = labels.flatMap((label) => this.#categoriesOfLabel(label));
    // A type of its own, since consent to what is restricted does not reach this far.
    if (labels.some(({ code }) => code.toUpperCase() === 'V')) specific.push(VERY_RESTRICTED);
    if (specific.length > 0) return specific;
    return labels.every((label) => this.#isHarmless(label)) ? [] : ['restricted'];
  }

  categoriesOfText(text: string, words: readonly string[]): readonly string[] {
    const quoted = quotedCodes(text).flatMap((coding) => this.categoriesOfCode(coding));
    const named = this.#terms.categoriesIn(text, words);
    return quoted.length === 0 ? named : [...new Set([...quoted, ...named])];
  }

  /** What a text tells beyond {@link categoriesOfText}, if it is such a name. */
  categoriesOfName(name: Name): readonly string[] {
    return this.#terms.categoriesInName(name);
  }

  /** What a text tells beyond {@link categoriesOfText}, if the newborn in it is her child. */
  categoriesForParent(text: string, words: readonly string[]): readonly string[] {
    return this.#terms.categoriesForParent(text, words);
  }

  isRoutineCode(key: string): boolean {
    return this.#routineCodes.has(key);
  }

  isRoutineName(name: string): boolean {
    return this.#routineTexts.has(name);
  }

  #add(category: string, entries: Category): void {
    const addKey = (key: string) => {
      this.#codes.set(key, [...(this.#codes.get(key) ?? []), category]);
    };
    for (const system of EXACT_SYSTEMS) {
      for (const code of Object.keys(entries[system] ?? {})) addKey(`${system}|${code}`);
    }
    for (const code of entries.securityLabels ?? []) addKey(`label|${code.toUpperCase()}`);
    for (const system of CLASSIFICATIONS) {
      for (const range of Object.keys(entries[system] ?? {})) {
        this.#ranges.addRange(system, range, category);
      }
    }
    for (const [system, codes] of Object.entries(entries.codes ?? {})) {
      for (const code of codes) {
        const [known] = systemsOf({ system, code });
        if (isClassification(known)) this.#ranges.addPrefix(known, code, category);
        else addKey(codeKey({ system, code }));
      }
    }
    for (const system of entries.systems ?? []) {
      this.#systems.set(system, [...(this.#systems.get(system) ?? []), category]);
    }
    this.#terms.add(category, entries);
  }

  #categoriesOfOwnCode(coding: Coding, systems: CodeSystem[]): readonly string[] {
    const exact = this.#codes.get(codeKey(coding, systems)) ?? [];
    if (systems[0] === 'act-code') return [...exact, ...this.#categoriesOfLabel(coding)];
    if (!isClassification(systems[0])) return exact;
    return systems
      .filter(isClassification)
      .flatMap((system) => this.#ranges.categoriesOf(system, coding.code));
  }

  #categoriesOfLabel({ code }: Coding): readonly string[] {
    return this.#codes.get(`label|${code.toUpperCase()}`) ?? [];
  }

  #isHarmless({ system = '', code }: Coding): boolean {
    return (
      OPEN_CONFIDENTIALITY.test(code) ||
      NEUTRAL_LABEL_SYSTEM.test(system) ||
      this.#ordinaryLabels.has(code.toUpperCase())
    );
  }
}

/** The words of a display, without SNOMED CT's closing tag such as "(disorder)". */
export function conceptName(display: string): string {
  return wordsOf(display.replace(/\([a-z /]+\)$/, '')).join(' ');
}

function quotedCodes(text: string): Coding[] {
  if (!/\d\d/.test(text)) return [];
  const shaped = QUOTED_CODES.flatMap(([system, shape]) =>
    (text.match(shape) ?? []).map((code) => ({ system, code })),
  );
  if (!text.includes('IC')) return shaped;
  const named = Array.from(text.matchAll(NAMED_CODE), ([, system, code = '']) => ({
    system,
    code,
  }));
  return [...shaped, ...named];
}
