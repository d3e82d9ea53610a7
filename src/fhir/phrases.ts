import { wordsOf } from './words.js';

interface Step<T> {
  words?: Map<string, Step<T>>;
  stems?: Map<string, Step<T>>;
  stemLengths?: Set<number>;
  values?: T[];
}

export interface Hit<T> {
  readonly value: T;
  readonly start: number;
  readonly end: number;
}

/** A trie of words, so that the cost of a search does not grow with the number of phrases. */
export class Phrases<T> {
  readonly #root: Step<T> = {};

  /** Adds a term of the code table, in which a word that ends in `*` is a stem. */
  addTerm(term: string, value: T): void {
    const parts = term.split('*').map(wordsOf);
    const words = parts.flatMap((part, index) =>
      part.map((word, at) =>
        index < parts.length - 1 && at === part.length - 1 ? `${word}*` : word,
      ),
    );
    this.add(words, value);
  }

  add(words: readonly string[], value: T): void {
    let step = this.#root;
    for (const word of words) {
      const isStem = word.endsWith('*');
      const key = isStem ? word.slice(0, -1) : word;
      const branches = isStem
        ? (step.stems ??= new Map<string, Step<T>>())
        : (step.words ??= new Map<string, Step<T>>());
      if (isStem) (step.stemLengths ??= new Set()).add(key.length);
      step = branches.get(key) ?? {};
      branches.set(key, step);
    }
    (step.values ??= []).push(value);
  }

  find(words: readonly string[]): Hit<T>[] {
    const hits: Hit<T>[] = [];
    const advance = (step: Step<T> | undefined, start: number, end: number): void => {
      if (!step) return;
      if (end > start) for (const value of step.values ?? []) hits.push({ value, start, end });
      const word = words[end];
      if (word === undefined) return;
      advance(step.words?.get(word), start, end + 1);
      for (const length of step.stemLengths ?? []) {
        if (length <= word.length) advance(step.stems?.get(word.slice(0, length)), start, end + 1);
      }
    };
    for (let start = 0; start < words.length; start++) advance(this.#root, start, start);
    return hits;
  }
}
