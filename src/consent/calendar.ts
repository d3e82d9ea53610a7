import { LRUCache } from 'lru-cache';
import { DateTime, IANAZone } from 'luxon';
import { invalid, isRefusal } from '../errors.js';
import { ALWAYS, type Period } from './period.js';

const DATE = /^\d{4}(-\d{2}(-\d{2})?)?$/;
const DATE_TIME =
  /^(\d{4}-\d{2}-\d{2}T\d{2}:\d{2})(?::\d{2}(?:\.\d{1,9})?)?(Z|[+-](?:0\d|1[0-4]):[0-5]\d)?$/;
const FORMS = 'write 2027, 2027-03, 2027-03-31 or 2027-03-31T17:00:00+02:00';

/** The same few days come up in every decision and import, and Luxon is slow to place one. */
const starts = new LRUCache<string, number>({ max: 50_000 });

export const isTimeZone = (zone: string) => IANAZone.isValidZone(zone);

/** Reads people's dates in the consortium's time zone. Errors name the given field. */
export class Calendar {
  constructor(readonly zone: string) {}

  /** The span that a text names: a whole year, month or day, or no time at all for an instant. */
  span(field: string, text: string): Period {
    if (DATE.test(text)) {
      const unit = text.length === 4 ? 'year' : text.length === 7 ? 'month' : 'day';
      const after = (count: number) => this.#startAfter(field, text, count, unit);
      return { from: after(0), to: after(1) };
    }
    const [, wallClock, offset] = DATE_TIME.exec(text) ?? [];
    if (wallClock === undefined) throw invalid(field, `is not a date or time; ${FORMS}`);
    const plain = offset === undefined ? undefined : instantOf(text);
    if (plain !== undefined) return { from: plain, to: plain };
    const instant = this.#parse(field, text);
    if (offset === undefined && !isOnlyReading(instant, wallClock)) {
      throw invalid(field, `does not occur exactly once in ${this.zone}; add its UTC offset`);
    }
    return { from: instant.toMillis(), to: instant.toMillis() };
  }

  /** As much of a source's date as exists: the month of a 30 February. With no year, the first. */
  validPart(text: string): string {
    const exists = (part: string) => {
      try {
        return Boolean(this.span('', part));
      } catch (error) {
        if (isRefusal(error)) return false;
        throw error;
      }
    };
    return [text.length, 10, 7, 4].map((length) => text.slice(0, length)).find(exists) ?? '0001';
  }

  /** As FHIR reads it: a time stands for its whole last digit, as a day does for all its hours. */
  range(field: string, text: string): Period {
    const { from, to } = this.span(field, text);
    return { from, to: to > from ? to : from + (text.includes('.') ? 1 : 1_000) };
  }

  /** The period from the start of one text to the end of another. Either may be left open. */
  period(fields: readonly [string, string], from?: string, to?: string): Period {
    const period = {
      from: from === undefined ? ALWAYS.from : this.span(fields[0], from).from,
      to: to === undefined ? ALWAYS.to : this.span(fields[1], to).to,
    };
    if (period.to <= period.from) throw invalid(fields[1], `must be later than ${fields[0]}`);
    return period;
  }

  /** The period of a rule or request made at `now`, which is where it starts by default. */
  upcoming(now: number, from?: string, to?: string): Period {
    if (to !== undefined && this.span('to', to).to <= now) {
      throw invalid('to', 'the period has already ended', 'period-ended');
    }
    const period = this.period(['from', 'to'], from, to);
    return from === undefined ? { from: now, to: period.to } : period;
  }

  /**
   * When data is from. Never empty, so that an instant too lies inside or outside a period. What
   * has no end is left open: any "now" that was stored would fall behind a later rule's boundary.
   */
  dataDate(field: string, from: string, to: string | undefined): Period {
    const first = this.span(field, from);
    if (to === undefined) return { from: first.from, to: ALWAYS.to };
    const last = to === from ? first : this.span(field, to);
    const start = Math.min(first.from, last.from);
    return { from: start, to: Math.max(first.to, last.to, start + 1) };
  }

  /** The start of the day on which someone born on `day` has lived so many years. */
  birthday(field: string, day: string, years: number): number {
    return this.#startAfter(field, day, years, 'year');
  }

  yearsAfter(time: number, years: number): number {
    return DateTime.fromMillis(time, { zone: this.zone }).plus({ years }).toMillis();
  }

  /** As 2027-03-31. */
  dayOf(time: number): string {
    return DateTime.fromMillis(time, { zone: this.zone }).toISODate() ?? '';
  }

  /** As 2027-03. */
  monthOf(time: number): string {
    return this.dayOf(time).slice(0, 7);
  }

  /** The last instant of the day that begins at this one. If none does, the instant itself. */
  lastOfDayAt(time: number): number {
    const day = DateTime.fromMillis(time, { zone: this.zone });
    return day.startOf('day').toMillis() === time ? day.endOf('day').toMillis() : time;
  }

  /** The next time, after `now`, that the clocks show this hour. */
  next(hour: number, now: number): number {
    const today = DateTime.fromMillis(now, { zone: this.zone }).startOf('hour').set({ hour });
    return (today.toMillis() > now ? today : today.plus({ days: 1 })).toMillis();
  }

  /** Where midnight comes twice the first counts. Luxon's own pick can depend on today's date. */
  #startAfter(field: string, text: string, count: number, unit: 'year' | 'month' | 'day'): number {
    const key = `${this.zone} ${text} ${count} ${unit}`;
    const known = starts.get(key);
    if (known !== undefined) return known;
    const day = this.#parse(field, text, 'utc').plus({ [unit]: count });
    const midnights = day.setZone(this.zone, { keepLocalTime: true }).getPossibleOffsets();
    const start = Math.min(...midnights.map((midnight) => midnight.toMillis()));
    starts.set(key, start);
    return start;
  }

  #parse(field: string, text: string, zone = this.zone): DateTime {
    const parsed = DateTime.fromISO(text, { zone });
    if (!parsed.isValid) throw invalid(field, 'is not a day or time that exists');
    return parsed;
  }
}

/** A time with an offset, if it exists in every month. Luxon takes twenty times as long. */
const instantOf = (text: string) =>
  /^\d{4}-(0[1-9]|1[0-2])-(0[1-9]|1\d|2[0-8])T([01]\d|2[0-3])(:[0-5]\d){2}(\.\d{3})?[Z+-]/.test(
    text,
  )
    ? Date.parse(text)
    : undefined;

/** False for a wall-clock time that the clocks skip or repeat when they change. */
function isOnlyReading(instant: DateTime, wallClock: string): boolean {
  return instant.toISO()?.startsWith(wallClock) === true && instant.getPossibleOffsets().length < 2;
}
