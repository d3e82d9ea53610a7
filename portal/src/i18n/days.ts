// Periods are half-open instants in the API, and whole days in the consortium's zone to people.
import type { Words } from './words.js';

const isDay = (text: string) => /^\d{4}-\d{2}-\d{2}$/.test(text);

/** The day on which an instant falls, as 2027-03-31. */
export function dayOf(time: number, timeZone: string): string {
  const options = { timeZone, year: 'numeric', month: '2-digit', day: '2-digit' } as const;
  const format = formats.get(timeZone) ?? new Intl.DateTimeFormat('en', options);
  formats.set(timeZone, format);
  const parts = format.formatToParts(time);
  const part = (type: string) => parts.find((one) => one.type === type)?.value ?? '';
  return `${part('year').padStart(4, '0')}-${part('month')}-${part('day')}`;
}
const formats = new Map<string, Intl.DateTimeFormat>();

/** Empty until a date field has a whole day: it passes through years such as 0002 on the way. */
export const wholeDay = (day: string) => (/^[1-9]\d{3}-/.test(day) ? day : '');

/** The same day so many months on, or that month's last if it is shorter. */
export function monthsAfter(day: string, months: number): string {
  const [year = 0, month = 1, date = 1] = day.split('-').map(Number);
  const last = new Date(Date.UTC(year, month + months, 0));
  last.setUTCDate(Math.min(date, last.getUTCDate()));
  return last.toISOString().slice(0, 10);
}

/** Each takes a day, as a form gives it, or an instant, as the API does. */
export function createDays({ day, moment }: Words, timeZone: string) {
  const startsDay = (time: number) => dayOf(time, timeZone) !== dayOf(time - 1, timeZone);
  const edge = (shift: number) => (text: string) => {
    if (isDay(text)) return day(text, 'UTC');
    const time = Date.parse(text);
    return startsDay(time) ? day(time + shift, timeZone) : moment(time);
  };
  return {
    timeZone,
    today: () => dayOf(Date.now(), timeZone),
    firstDay: edge(0),
    /** The last day that is still included. */
    lastDay: edge(-1),
  };
}
