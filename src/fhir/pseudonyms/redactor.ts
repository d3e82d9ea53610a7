import { fold, UNSPACED } from '../labelling/words.js';

/** Letters and digits are separate tokens, so that "MRN12345" gives away its number. */
const TOKEN = new RegExp(
  String.raw`[${UNSPACED}]\p{M}*|\p{N}+|(?:(?![${UNSPACED}])[\p{L}\p{M}\u00AD])+`,
  'gu',
);

/** From this length on, a trait is found however it is punctuated: 999-93-8359 as 999938359. */
const DISTINCTIVE_LENGTH = 7;
const MAX_TOKENS = 64;
/** Enough to pass over nearly every word at once, without a table of every trait's every start. */
const BEGINNING_LENGTH = 8;

export interface Stretch {
  readonly start: number;
  readonly end: number;
}

export interface Token extends Stretch {
  readonly word: string;
}

/** A stretch of a text, and the value that it spells. */
export interface Found extends Stretch {
  readonly value: string;
}

/** The same tokens, where that is all that a text has. It is several times as fast. */
const ASCII = { text: /^[ -~]*$/, token: /\d+|[a-z]+/g };

export function tokensOf(text: string): Token[] {
  const isAscii = ASCII.text.test(text);
  const [pattern, searched] = isAscii ? [ASCII.token, text.toLowerCase()] : [TOKEN, text];
  const tokens: Token[] = [];
  for (let match; (match = pattern.exec(searched));) {
    const [word] = match;
    tokens.push({ word: isAscii ? word : fold(word), start: match.index, end: pattern.lastIndex });
  }
  return tokens;
}

/** Finds traits in text: whole words, whatever their case and accents. */
export class Redactor {
  readonly #spaced = new Map<string, string>();
  readonly #joined = new Map<string, string>();
  readonly #beginnings = new Set<string>();
  #longest = 0;

  constructor(traits: Iterable<string>) {
    for (const trait of traits) {
      const tokens = tokensOf(trait)
        .slice(0, MAX_TOKENS)
        .map(({ word }) => word);
      const joined = tokens.join('');
      // An initial, or an id such as 1, would only wreck "vitamin D" and "1 tablet".
      if (/^([a-z]?|\d\d?)$/.test(joined)) continue;
      this.#spaced.set(tokens.join(' '), trait);
      if (joined.length >= DISTINCTIVE_LENGTH) this.#joined.set(joined, trait);
      this.#longest = Math.max(this.#longest, joined.length);
      for (let end = 1; end <= Math.min(joined.length, BEGINNING_LENGTH); end++) {
        this.#beginnings.add(joined.slice(0, end));
      }
    }
  }

  /** Every occurrence, also those that overlap. */
  find(tokens: readonly Token[]): Found[] {
    const found: Found[] = [];
    for (const [index, { start, word: first }] of tokens.entries()) {
      if (!this.#mayBegin(first)) continue;
      let [joined, spaced] = ['', ''];
      for (const { word, end } of tokens.slice(index, index + MAX_TOKENS)) {
        joined += word;
        spaced += spaced === '' ? word : ` ${word}`;
        if (!this.#mayBegin(joined)) break;
        const value = this.#spaced.get(spaced) ?? this.#joined.get(joined);
        if (value !== undefined) found.push({ start, end, value });
      }
    }
    return found;
  }

  #mayBegin(joined: string): boolean {
    const beginning = joined.slice(0, BEGINNING_LENGTH);
    return joined.length <= this.#longest && this.#beginnings.has(beginning);
  }
}

export interface Replacement extends Stretch {
  readonly by: () => string;
}

/**
 * In one pass, so that nothing is found among the digits of a new id. Stretches that overlap become
 * one: the first in the text counts, then the longest, then the first in the list.
 */
export function replace(text: string, replacements: readonly Replacement[]): string {
  const inOrder = replacements.toSorted((a, b) => a.start - b.start || b.end - a.end);
  let result = '';
  let copied = 0;
  for (const { start, end, by } of inOrder) {
    if (start >= copied) result += text.slice(copied, start) + by();
    copied = Math.max(copied, end);
  }
  return result + text.slice(copied);
}
