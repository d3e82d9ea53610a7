// What a patient can be found by. The index has only keyed hashes of these.
import { namesOf } from '../../contract/patients/details.js';
import { latinWordsOf } from '../../contract/patients/names.js';
import { identifiersOf } from '../../contract/patients/patients.js';
import type { Patient } from '../../contract/patients/tables.js';

/** From this many letters on, the beginning of a word finds it. */
const STEM = 4;
/** Each pair of them is a term, so that two common names need no long list to be gone through. */
const MOST_PAIRED = 6;
const MOST_WORDS = 16;

/** Müller is also Mueller and Muller. */
export const wordsIn = (text: string) => [
  ...new Set(latinWordsOf(text).map((word) => word.replace(/([aou])e/g, '$1'))),
];

/** Without what a printer or a spreadsheet adds or drops. */
export const plainNumber = (value: string) =>
  value
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '')
    .replace(/^0+(?=.)/, '');

export const stemOf = (word: string) => word.slice(0, STEM);

export const TERM = {
  number: (value: string) => `number ${plainNumber(value)}`,
  born: (day: string) => `born ${day}`,
  word: (word: string) => `word ${word}`,
  pair: (a: string, b: string) => `pair ${[a, b].map(stemOf).sort().join(' ')}`,
};

export const longestFirst = (words: readonly string[]) =>
  words.toSorted((a, b) => b.length - a.length);

/** The words of her name, and then of each name that she has had. */
export const wordsOfNames = (patient: Patient) =>
  [patient.name, ...namesOf(patient).map(({ given = '', family }) => `${given} ${family}`)].map(
    wordsIn,
  );

export function termsOf(patient: Patient): string[] {
  const names = wordsOfNames(patient).flatMap((all) => {
    const words = longestFirst(all).slice(0, MOST_WORDS);
    const paired = words.slice(0, MOST_PAIRED);
    return [
      ...[...words, ...words.map(stemOf)].map(TERM.word),
      ...paired.flatMap((word, at) => paired.slice(0, at).map((other) => TERM.pair(word, other))),
    ];
  });
  const numbers = identifiersOf(patient).map(({ value }) => TERM.number(value));
  const born = [patient.details?.birthDate ?? []].flat().map(TERM.born);
  return [...new Set([...numbers, ...born, ...names])];
}
