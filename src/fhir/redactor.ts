import { fold, UNSPACED } from './words.js';

/** Letters and digits are separate tokens, so that "MRN12345" gives away its number. */
const TOKEN = new RegExp(
  String.raw`[${UNSPACED}]\p{M}*|\p{N}+|(?:(?![${UNSPACED}])[\p{L}\p{M}\u00AD])+`,
  'gu',
);

/** From this length on, a trait is found however it is punctuated: 999-93-8359 as 999938359. */
const DISTINCTIVE_LENGTH = 7;
const MAX_TOKENS = 32;

/** Replaces a person's traits in text: whole words, whatever their case and accents. */
export class Redactor {
  readonly #replacement: string;
  readonly #spaced = new Set<string>();
  readonly #joined = new Set<string>();
  readonly #beginnings = new Set<string>();

  constructor(traits: readonly string[], replacement: string) {
    this.#replacement = replacement;
    for (const trait of traits) {
      const tokens = (trait.match(TOKEN) ?? []).slice(0, MAX_TOKENS).map(fold);
      const joined = tokens.join('');
      // An initial, or an id such as 1, would only wreck "vitamin D" and "1 tablet".
      if (/^([a-z]?|\d\d?)$/.test(joined)) continue;
      this.#spaced.add(tokens.join(' '));
      if (joined.length >= DISTINCTIVE_LENGTH) this.#joined.add(joined);
      for (let end = 1; end <= Math.min(joined.length, 256); end++) {
        this.#beginnings.add(joined.slice(0, end));
      }
    }
  }

  redact(text: string): string {
    const tokens = Array.from(text.matchAll(TOKEN), (match) => ({
      word: fold(match[0]),
      start: match.index,
      end: match.index + match[0].length,
    }));
    let result = '';
    let copied = 0;
    for (const [index, first] of tokens.entries()) {
      if (!this.#beginnings.has(first.word)) continue;
      const end = this.#endOfTrait(tokens.slice(index, index + MAX_TOKENS));
      if (end <= copied) continue;
      // Traits that overlap become one replacement.
      if (first.start >= copied) result += text.slice(copied, first.start) + this.#replacement;
      copied = end;
    }
    return result + text.slice(copied);
  }

  /** Where the longest trait that starts with the first token ends, or 0. */
  #endOfTrait(tokens: readonly { word: string; end: number }[]): number {
    let [joined, spaced, found] = ['', '', 0];
    for (const { word, end } of tokens) {
      joined += word;
      spaced += spaced === '' ? word : ` ${word}`;
      if (!this.#beginnings.has(joined)) break;
      if (this.#spaced.has(spaced) || this.#joined.has(joined)) found = end;
    }
    return found;
  }
}
