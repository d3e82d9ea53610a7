import { DateTime, Info } from 'luxon';
import { PlacetError } from '../errors.js';
import { plain } from './sheet.js';

export type DateOrder = 'dmy' | 'mdy';

const MONTHS = new Map(
  ['en-US', 'en-GB', 'nl', 'de', 'fr', 'es'].flatMap((locale) =>
    (['long', 'short'] as const)
      .flatMap((length) => [Info.months(length, { locale }), Info.monthsFormat(length, { locale })])
      .flatMap((names) => names.map((name, index) => [plain(name), index + 1] as const)),
  ),
);

const TIME = /[ T]\d{1,2}:\d\d(:\d\d)?( ?[AP]M)?$/i;

/** A day as people write it, in ISO 8601. A bare year or month stays one. It never guesses. */
export function readDay(written: string, order?: DateOrder): string {
  const text = written.replace(TIME, '').replace(/^(\d{4})(\d\d)(\d\d)$/, '$1-$2-$3');
  if (/^\d{4}(-(0[1-9]|1[0-2]))?$/.test(text)) return text;
  const refusal = (why: string) => new PlacetError('invalid-input', `"${written}" ${why}`);
  const parts = text.replace(/(?<=\d)(st|nd|rd|th|er)\b|\bde\b/g, '').match(/\d+|\p{L}+/gu) ?? [];
  const [a = '', b = '', c = ''] = parts;
  if (parts.length !== 3) throw refusal('is not a date');
  if (![a, c].some((part) => /^\d{4}$/.test(part))) throw refusal('needs a year of four digits');

  const days = [...new Set(readingsOf(a, b, c, text, order).flatMap(isoOf))];
  const [day, other] = days;
  if (day === undefined) throw refusal(`is not a day that exists${order ? ` as ${order}` : ''}`);
  if (other === undefined) return day;
  throw refusal(`may be ${day} or ${other}; give --date-order dmy or mdy`);
}

type Reading = readonly [year: string, month: string, day: string];

function readingsOf(a: string, b: string, c: string, text: string, order?: DateOrder): Reading[] {
  if (/^\d{4}$/.test(a)) return [[a, b, c]];
  const all: Record<DateOrder, Reading> = { dmy: [c, b, a], mdy: [c, a, b] };
  if (/\D/.test(a + b)) return Object.values(all);
  // Where people write dots, the day comes first.
  const known = order ?? (text.includes('.') ? 'dmy' : undefined);
  return known ? [all[known]] : Object.values(all);
}

function isoOf([year, name, day]: Reading): string[] {
  const month = /^\d+$/.test(name) ? Number(name) : MONTHS.get(plain(name));
  if (month === undefined || /\D/.test(day)) return [];
  const iso = DateTime.utc(Number(year), month, Number(day)).toISODate();
  return iso === null ? [] : [iso];
}
