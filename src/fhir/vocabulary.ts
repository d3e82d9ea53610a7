import { VERY_RESTRICTED } from '../consent/default-trees.js';
import { codeKey, plainIcd10, systemOf, type Coding } from './code-systems.js';
import { Phrases, type Hit } from './phrases.js';
import type { Category, CodeTable } from './table-format.js';
import { wordsOf } from './words.js';

const EXACT_SYSTEMS = ['snomed', 'loinc', 'rxnorm'] as const;

/** Unrestricted, low, moderate and normal. */
const OPEN_CONFIDENTIALITY = /^[ULMN]$/;
/** Labels for purpose of use and for integrity say nothing about sensitivity. */
const NEUTRAL_LABEL_SYSTEM = /v3[-/](ActReason|ObservationValue)$|113883\.5\.(8|1063)$/;

/** Codes that notes quote: dotted ICD-10 and SNOMED CT. LOINC codes look like too much else. */
const QUOTED_CODE = /\b(?:[A-Z]\d\d\.\d{1,4}|\d{7,18})\b/g;
const CLAUSE_END = /[.,;:!?\n]/;

interface Range {
  readonly system: 'icd10' | 'atc';
  readonly low: string;
  readonly high: string;
  readonly category: string;
}

/** A code table, compiled for look-up. */
export class Vocabulary {
  readonly #codes = new Map<string, string[]>();
  readonly #ranges: Range[] = [];
  readonly #terms = new Phrases<string>();
  readonly #exceptions = new Phrases<string>();
  readonly #punctuatedExceptions = new Phrases<string>();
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

  categoriesOfCode(coding: Coding): readonly string[] {
    const system = systemOf(coding);
    if (system === 'act-code') return this.#categoriesOfLabel(coding);
    if (system !== 'icd10' && system !== 'atc') return this.#codes.get(codeKey(coding)) ?? [];
    // ICD-10-GM writes a primary and a secondary code in one element.
    const codes = coding.code.split(/\s+/).map(plainIcd10);
    return this.#ranges
      .filter((range) => range.system === system && codes.some((code) => isWithin(code, range)))
      .map((range) => range.category);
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
    const hits = this.#terms.find(words);
    const quoted = (text.match(QUOTED_CODE) ?? []).flatMap((code) =>
      this.categoriesOfCode({ system: undefined, code }),
    );
    if (hits.length === 0) return quoted;
    const excused = this.#excusedSpans(text, words);
    const standing = hits.filter((hit) => !excused.has(spanKey(hit)));
    return [...new Set([...quoted, ...standing.map((hit) => hit.value)])];
  }

  isRoutineCode(key: string): boolean {
    return this.#routineCodes.has(key);
  }

  isRoutineName(name: string): boolean {
    return this.#routineTexts.has(name);
  }

  #add(category: string, entries: Category): void {
    const keys = [
      ...EXACT_SYSTEMS.flatMap((system) =>
        Object.keys(entries[system] ?? {}).map((code) => `${system}|${code}`),
      ),
      ...(entries.securityLabels ?? []).map((code) => `label|${code.toUpperCase()}`),
    ];
    for (const key of keys) this.#codes.set(key, [...(this.#codes.get(key) ?? []), category]);
    for (const system of ['icd10', 'atc'] as const) {
      for (const range of Object.keys(entries[system] ?? {})) {
        const [low = '', high = low] = range.split('-').map(plainIcd10);
        this.#ranges.push({ system, low, high, category });
      }
    }
    for (const term of entries.terms ?? []) this.#terms.addTerm(term, category);
    for (const term of entries.exceptions ?? []) {
      (CLAUSE_END.test(term) ? this.#punctuatedExceptions : this.#exceptions).addTerm(
        term,
        category,
      );
    }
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

  /** A plain exception holds within a clause only: "Main St. Depression since May" is no ECG. */
  #excusedSpans(text: string, words: readonly string[]): Set<string> {
    const spans = new Set<string>();
    const excuse = (hit: Hit<string>, offset: number) => {
      for (let start = offset + hit.start; start < offset + hit.end; start++) {
        for (let end = start + 1; end <= offset + hit.end; end++) {
          spans.add(spanKey({ value: hit.value, start, end }));
        }
      }
    };
    for (const hit of this.#punctuatedExceptions.find(words)) excuse(hit, 0);
    let offset = 0;
    for (const clause of text.split(CLAUSE_END).map(wordsOf)) {
      for (const hit of this.#exceptions.find(clause)) excuse(hit, offset);
      offset += clause.length;
    }
    return spans;
  }
}

/** The words of a display, without SNOMED CT's closing tag such as "(disorder)". */
export function conceptName(display: string): string {
  return wordsOf(display.replace(/\([a-z /]+\)$/, '')).join(' ');
}

function isWithin(code: string, { low, high }: Range): boolean {
  return code >= low && code.slice(0, high.length) <= high;
}

function spanKey({ value, start, end }: Hit<string>): string {
  return `${value} ${start} ${end}`;
}
