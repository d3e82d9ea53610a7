// Whether two names can be one person's. It only ever confirms or doubts a match by number.
import anyAscii from 'any-ascii';
import { distance } from 'fastest-levenshtein';
import { z } from 'zod';

const part = z.string().max(512);

/** A name that came as one text has it all in `family`, and no `given`. */
export const nameParts = z.strictObject({ given: part.optional(), family: part });
export type Name = z.output<typeof nameParts>;

export const NAME_UNKNOWN = 'Name unknown';

/**
 * From the closest to the furthest:
 * - `same`: every word of the shorter is in the longer, perhaps as an initial
 * - `related`: they share a word, as before and after a marriage
 * - `sibling`: they share the family name, and no given name
 */
const LIKENESSES = ['same', 'related', 'sibling', 'different'] as const;
export type Likeness = (typeof LIKENESSES)[number] | 'unknown';

const EMPTY_WORDS = new Set(
  `van von der den de het ter ten te zu la le da di del dos al el bin ben ibn
   mr mrs ms dr prof jr sr name unknown onbekend unbekannt`.split(/\s+/),
);

/** Letters that one sound gets in different languages' spellings. */
const SOUNDS: readonly (readonly [RegExp, string])[] = [
  [/([aou])e/g, '$1'],
  [/ou/g, 'u'],
  [/t?s?ch|sh|zh|[cs]z|ts|z/g, 's'],
  [/kh/g, 'h'],
  [/ph|w|v/g, 'f'],
  [/th/g, 't'],
  [/x/g, 'ks'],
  [/[cq]/g, 'k'],
  [/[jy]/g, 'i'],
  [/(.)\1+/g, '$1'],
];

/** In small Latin letters, whatever its script. */
export function latinWordsOf(text: string): string[] {
  // Each Chinese or Korean sign comes out as a word with a capital, and no space.
  const spaced = text.replace(/[\p{sc=Han}\p{sc=Hangul}]/gu, ' $& ');
  return (
    anyAscii(spaced)
      .toLowerCase()
      .replace(/['`]/g, '')
      .match(/[a-z]+/g) ?? []
  );
}

const wordsOf = (text = '') =>
  latinWordsOf(text)
    .filter((word) => !EMPTY_WORDS.has(word))
    .slice(0, 16);

const soundOf = (word: string) => SOUNDS.reduce((text, [from, to]) => text.replace(from, to), word);

function soundAlike(one: string, other: string): boolean {
  if (one.length === 1 || other.length === 1) return false;
  if (one === other) return true;
  const [a, b] = [soundOf(one), soundOf(other)];
  const shortest = Math.min(a.length, b.length);
  if (distance(a, b) <= (shortest >= 8 ? 2 : shortest >= 5 ? 1 : 0)) return true;
  // Arabic and Hebrew write no short vowels, and each transliteration puts in its own.
  const bare = a.replace(/[aeiou]/g, '');
  return bare.length >= 3 && bare === b.replace(/[aeiou]/g, '') && a.startsWith(b.charAt(0));
}

const isInitialOf = (letter: string, word: string) =>
  letter.length === 1 && (word.startsWith(letter) || soundOf(word).startsWith(soundOf(letter)));

const fits = (a: string, b: string) => soundAlike(a, b) || isInitialOf(a, b) || isInitialOf(b, a);

/** With each two neighbours as one word too: Xiao Ming is Xiaoming. */
const withPairs = (words: string[]) => [
  ...words,
  ...words.slice(1).map((word, at) => `${words[at] ?? ''}${word}`),
];

function compare(one: Name, other: Name): Likeness {
  const [givenA, givenB] = [wordsOf(one.given), wordsOf(other.given)];
  const a = [...givenA, ...wordsOf(one.family)];
  const b = [...givenB, ...wordsOf(other.family)];
  if (a.length === 0 || b.length === 0) return 'unknown';
  const isWithin = (few: string[], all: string[]) =>
    few.every((word) => withPairs(all).some((each) => fits(word, each)));
  const share = (x: string[], y: string[], test: typeof fits) =>
    withPairs(x).some((word) => withPairs(y).some((each) => test(word, each)));

  const isInitialsOnly = [a, b].some((words) => words.every(({ length }) => length === 1));
  const isWhole = isWithin(a, b) || isWithin(b, a);
  if (!share(a, b, soundAlike)) return isInitialsOnly && isWhole ? 'same' : 'different';
  if (isWhole) return 'same';
  const haveGiven = givenA.length > 0 && givenB.length > 0;
  return haveGiven && !share(givenA, b, fits) && !share(givenB, a, fits) ? 'sibling' : 'related';
}

/** How close the closest two are. */
export function likenessOf(these: readonly Name[], those: readonly Name[]): Likeness {
  const all = these.flatMap((one) => those.map((other) => compare(one, other)));
  return LIKENESSES.find((likeness) => all.includes(likeness)) ?? 'unknown';
}
