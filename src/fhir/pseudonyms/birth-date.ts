import { matchesOf } from './id-shapes.js';
import { Redactor, type Found, type Token } from './redactor.js';

const MONTH_NAMES = [
  'January February March April May June July August September October November December',
  'januari februari maart april mei juni juli augustus september oktober november december',
  'Januar Februar März April Mai Juni Juli August September Oktober November Dezember',
].map((names) => names.split(' '));

/** Those that are not a name's first three letters, by the month's number. */
const ABBREVIATIONS: Partial<Record<number, string[]>> = { 3: ['mrt', 'Mrz'], 9: ['Sept'] };

/** A date with its time run on, as HL7 version 2 and DICOM write it. */
const TIMESTAMP = /(?<!\d)\d{10,14}(?!\d)/g;

/** The day of a date or time. A bare year or month has none: the birth year is released. */
export const dayOf = (date: string) => /^\d{4}-\d\d-\d\d/.exec(date.trim())?.[0];

/** The days among a person's traits, which are the birth dates that her sources have given. */
export class BirthDates {
  readonly #days: readonly string[];
  #spellings: Redactor | undefined;

  constructor(traits: readonly string[]) {
    this.#days = [...new Set(traits.filter((trait) => dayOf(trait) === trait))];
  }

  /** For a date or a time, also one without its dashes. */
  has(date: string): boolean {
    return this.#days.some(
      (day) => date.startsWith(day) || date.startsWith(day.replaceAll('-', '')),
    );
  }

  find(text: string, tokens: readonly Token[]): Found[] {
    // The spellings are hundreds, and most patients' records never need them.
    if (!this.#days.some((day) => text.includes(day.slice(2, 4)))) return [];
    this.#spellings ??= new Redactor(this.#days.flatMap(spellingsOfDay));
    const timestamps = matchesOf(text, TIMESTAMP).filter(({ value }) => this.has(value));
    return [...this.#spellings.find(tokens), ...timestamps];
  }
}

/** As English, Dutch and German notes write a day. The redactor ignores the punctuation. */
function spellingsOfDay(date: string): string[] {
  const [year = '', month = '', day = ''] = date.split('-');
  const [m, d] = [Number(month), Number(day)];
  const names = MONTH_NAMES.flatMap((all) => all[m - 1] ?? []);
  const words = [...names, ...names.map((name) => name.slice(0, 3)), ...(ABBREVIATIONS[m] ?? [])];
  const days = [day, `${d}`, ...['st', 'nd', 'rd', 'th'].map((ending) => `${d}${ending}`)];
  const withoutYear = [
    ...[`${day} ${month}`, `${d} ${m}`, `${month} ${day}`, `${m} ${d}`],
    ...words.flatMap((word) =>
      days.flatMap((one) => [`${one} ${word}`, `${one} of ${word}`, `${word} ${one}`]),
    ),
  ];
  const spellings = [
    ...[`${month} ${day}`, `${m} ${d}`].map((rest) => `${year} ${rest}`),
    ...words.map((word) => `${year} ${word} ${day}`),
    ...withoutYear.flatMap((start) => [`${start} ${year}`, `${start} ${year.slice(2)}`]),
    `${day}${month}${year.slice(2)}`,
    `${year.slice(2)}${month}${day}`,
  ];
  return [...new Set(spellings)];
}
