import { Fragments } from './fragments.js';
import { wordsOf } from './words.js';

interface Step<T> {
  words?: Map<string, Step<T>>;
  fragments?: Fragments<Step<T>>;
  number?: Step<T>;
  any?: Step<T>;
  values?: T[];
}

export interface Hit<T> {
  readonly value: T;
  readonly start: number;
  readonly end: number;
}

/** In a term, these stand for any number and for any word. */
const NUMBER = '<n>';
const ANY = '<word>';
const UMLAUT = /[äöü]/gi;

/** A trie of words, so that the cost of a search does not grow with the number of phrases. */
export class Phrases<T> {
  readonly #root: Step<T> = {};

  /** Adds a term of the code table, in which a `*` stands for the rest of a word. */
  addTerm(term: string, value: T): void {
    // Systems without umlauts write "Stoerung".
    for (const spelling of new Set([term, term.replace(UMLAUT, '$&e')])) {
      this.add(spelling.split(/\s+/).flatMap(patternsOf), value);
    }
  }

  add(words: readonly string[], value: T): void {
    const last = words.reduce<Step<T>>(stepAfter, this.#root);
    (last.values ??= []).push(value);
  }

  find(words: readonly string[]): Hit<T>[] {
    const hits: Hit<T>[] = [];
    const advance = (step: Step<T> | undefined, start: number, end: number): void => {
      if (!step) return;
      if (end > start) for (const value of step.values ?? []) hits.push({ value, start, end });
      const word = words[end];
      if (word === undefined) return;
      advance(step.words?.get(word), start, end + 1);
      advance(step.any, start, end + 1);
      if (step.number && /^\d+$/.test(word)) advance(step.number, start, end + 1);
      if (!step.fragments) return;
      for (const next of step.fragments.within(word)) advance(next, start, end + 1);
    };
    for (let start = 0; start < words.length; start++) advance(this.#root, start, start);
    return hits;
  }
}

/** What stands between two blanks may be several words, such as `self-harm*`. */
function patternsOf(part: string): string[] {
  if (part === NUMBER || part === ANY) return [part];
  const before = part.startsWith('*') ? '*' : '';
  const after = part.endsWith('*') ? '*' : '';
  return wordsOf(part).map(
    (word, at, all) => `${at === 0 ? before : ''}${word}${at === all.length - 1 ? after : ''}`,
  );
}

function stepAfter<T>(step: Step<T>, pattern: string): Step<T> {
  if (pattern === NUMBER) return (step.number ??= {});
  if (pattern === ANY) return (step.any ??= {});
  if (pattern.includes('*')) {
    const inner = pattern.endsWith('*') ? 'anywhere' : 'end';
    const place = pattern.startsWith('*') ? inner : 'start';
    return (step.fragments ??= new Fragments()).at(pattern.replaceAll('*', ''), place, {});
  }
  const next = step.words?.get(pattern) ?? {};
  (step.words ??= new Map()).set(pattern, next);
  return next;
}
