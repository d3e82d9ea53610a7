import { Phrases, type Hit } from './phrases.js';
import type { Category } from './table-format.js';
import { wordsOf } from './words.js';

const CLAUSE_END = /[.,;:!?\n]/;

interface Term {
  readonly category: string;
  /** How an abbreviation must be written. */
  readonly spelling?: RegExp;
}

/** The text or a display of a medication or a diagnosis. */
export interface Name {
  readonly of: 'medication' | 'diagnosis';
  readonly text: string;
}

/** The words of a code table, compiled for a search in text. */
export class Terms {
  readonly #terms = new Phrases<Term>();
  readonly #names = { medication: new Phrases<Term>(), diagnosis: new Phrases<Term>() };
  readonly #parentTerms = new Phrases<Term>();
  readonly #exceptions = new Phrases<string>();
  readonly #punctuatedExceptions = new Phrases<string>();

  add(category: string, entries: Category): void {
    const term = { category };
    for (const text of entries.terms ?? []) this.#terms.addTerm(text, term);
    for (const text of entries.medicationTerms ?? []) this.#names.medication.addTerm(text, term);
    for (const text of entries.diagnosisTerms ?? []) this.#names.diagnosis.addTerm(text, term);
    for (const text of entries.parentTerms ?? []) this.#parentTerms.addTerm(text, term);
    for (const text of entries.abbreviations ?? []) {
      const spelling = new RegExp(`(?<![A-Za-z])${text}(?![A-Za-z])`);
      this.#terms.add(wordsOf(text), { category, spelling });
    }
    for (const text of entries.exceptions ?? []) {
      const exceptions = CLAUSE_END.test(text) ? this.#punctuatedExceptions : this.#exceptions;
      exceptions.addTerm(text, category);
    }
  }

  categoriesIn(text: string, words: readonly string[]): string[] {
    return this.#standing(this.#terms.find(words), text, words);
  }

  /** What a word tells only in such a name: elsewhere, Yasmin and Huntington are people. */
  categoriesInName({ of, text }: Name): string[] {
    const words = wordsOf(text);
    return this.#standing(this.#names[of].find(words), text, words);
  }

  /** What a text tells only if it cannot be about her own birth. */
  categoriesForParent(text: string, words: readonly string[]): string[] {
    return this.#standing(this.#parentTerms.find(words), text, words);
  }

  #standing(hits: readonly Hit<Term>[], text: string, words: readonly string[]): string[] {
    if (hits.length === 0) return [];
    const excused = this.#excusedSpans(text, words);
    const terms = new Set(
      hits.filter((hit) => !excused.has(spanKey(hit.value.category, hit))).map((hit) => hit.value),
    );
    const asWritten = [...terms].filter(({ spelling }) => spelling?.test(text) !== false);
    return [...new Set(asWritten.map(({ category }) => category))];
  }

  /** A plain exception holds within a clause only: "Main St. Depression since May" is no ECG. */
  #excusedSpans(text: string, words: readonly string[]): Set<string> {
    const spans = new Set<string>();
    const excuse = (hit: Hit<string>, offset: number) => {
      for (let start = offset + hit.start; start < offset + hit.end; start++) {
        for (let end = start + 1; end <= offset + hit.end; end++) {
          spans.add(spanKey(hit.value, { start, end }));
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

function spanKey(category: string, { start, end }: Omit<Hit<unknown>, 'value'>): string {
  return `${category} ${start} ${end}`;
}
