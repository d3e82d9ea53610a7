// Finding one of an institution's own patients, by number, name, birth date or id.
import { identifiersOf } from '../../contract/patients/patients.js';
import { patients, type Patient } from '../../contract/patients/tables.js';
import { INDEX } from '../storage/mirror-index.js';
import type { Mirror } from '../storage/mirror.js';
import { longestFirst, plainNumber, stemOf, TERM, wordsIn, wordsOfNames } from './search-terms.js';

const MOST_FOUND = 25;
/** Bounds the time of a search, whatever the number of patients. */
const MOST_READ = 500;

const DATE = /\b(?:(\d{4})-(\d\d)-(\d\d)|(\d\d?)([-./])(\d\d?)\5(\d{4}))\b/;

/** The days that a date in the text may mean: 03/04/1970 is two. */
function daysIn(text: string): string[] {
  const [iso, year, , , first = '', , second = '', last = ''] = DATE.exec(text) ?? [];
  if (iso === undefined) return [];
  const day = (...parts: string[]) => [last, ...parts.map((one) => one.padStart(2, '0'))].join('-');
  return year ? [iso] : [...new Set([day(second, first), day(first, second)])];
}

/** `more` says that others may fit too. */
export function findPatients(mirror: Mirror, institution: string, text: string) {
  const [{ group: owner = '' } = {}] = mirror.find(INDEX.id(text));
  const byId = mirror.get(patients, owner);
  if (byId?.publicId === text && byId.home === institution)
    return { patients: [byId], more: false };

  const days = daysIn(text);
  const rest = text.replace(DATE, ' ').split(/[\s,]+/);
  const numbers = rest.filter((one) => /\d/.test(one));
  const words = longestFirst(wordsIn(rest.filter((one) => !numbers.includes(one)).join(' ')));
  const whole = text.slice(text.lastIndexOf('|') + 1);

  const has = (patient: Patient, number: string) =>
    identifiersOf(patient).some(({ value }) => plainNumber(value) === plainNumber(number));
  const fits = (patient: Patient) => {
    const hers = wordsOfNames(patient).flat();
    return (
      (days.length === 0 || days.includes(patient.details?.birthDate ?? '')) &&
      numbers.every((number) => has(patient, number)) &&
      words.every((word) => hers.some((one) => one.startsWith(word)))
    );
  };

  const found = new Map<string, Patient>();
  const read = new Set<string>();
  const search = (term: string, isMeant: (patient: Patient) => boolean) => {
    for (const { group } of mirror.find(INDEX.patient(institution, term))) {
      if (found.size > MOST_FOUND || read.size >= MOST_READ) return;
      const patient = read.has(group) ? undefined : mirror.get(patients, group);
      read.add(group);
      if (patient?.home === institution && isMeant(patient)) found.set(group, patient);
    }
  };
  // A number may have blanks in it, and letters, or look like a date.
  search(TERM.number(whole), (patient) => has(patient, whole) || fits(patient));
  for (const term of termsFor(numbers, days, words)) search(term, fits);

  const byName = [...found.values()]
    .slice(0, MOST_FOUND)
    .sort((a, b) => a.name.localeCompare(b.name));
  return { patients: byName, more: found.size > MOST_FOUND || read.size >= MOST_READ };
}

/** The most telling first. */
function termsFor(numbers: string[], days: string[], [longest, next]: string[]): string[] {
  if (numbers.length > 0) return numbers.slice(0, 1).map(TERM.number);
  if (days.length > 0) return days.map(TERM.born);
  if (longest === undefined) return [];
  const pairs = next === undefined ? [] : [TERM.pair(longest, next)];
  return [...pairs, ...new Set([longest, stemOf(longest)].map(TERM.word))];
}
