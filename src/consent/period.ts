/** A half-open span `[from, to)` in milliseconds since the epoch. */
export interface Period {
  readonly from: number;
  readonly to: number;
}

/** When data is from. */
export interface DataDate extends Period {
  /** When it was written down, if that was at another time. */
  readonly recorded?: Period;
}

/** The ends of ECMAScript's time range stand in for infinity, which JSON cannot store. */
export const FOREVER = 8.64e15;
export const ALWAYS: Period = { from: -FOREVER, to: FOREVER };

export const overlaps = (a: Period, b: Period) => a.from < b.to && b.from < a.to;

export const encloses = (outer: Period, inner: Period) =>
  outer.from <= inner.from && inner.to <= outer.to;

/** What is left of `periods` outside all `holes`. */
export function subtract(periods: readonly Period[], holes: readonly Period[]): readonly Period[] {
  return holes.reduce((left, hole) => left.flatMap((period) => cut(period, hole)), periods);
}

function cut(period: Period, hole: Period): Period[] {
  if (!overlaps(period, hole)) return [period];
  const before = { from: period.from, to: hole.from };
  const after = { from: hole.to, to: period.to };
  return [before, after].filter(({ from, to }) => from < to);
}

/** The union of the periods added to it. */
export class Coverage {
  /** In order, and no two of them overlap or touch. */
  readonly #periods: Period[] = [];

  add(added: Period): void {
    if (this.#periods.length === 0) {
      this.#periods.push(added);
      return;
    }
    const { from, to } = added;
    const first = this.#countWhile((period) => period.to < from);
    const joined = this.#periods.slice(
      first,
      this.#countWhile((period) => period.from <= to),
    );
    this.#periods.splice(first, joined.length, {
      from: Math.min(from, joined[0]?.from ?? from),
      to: Math.max(to, joined.at(-1)?.to ?? to),
    });
  }

  /** The first instant, from this one on, that is not covered. */
  firstGapFrom(instant: number): number {
    const period = this.#periods[this.#countWhile(({ to }) => to <= instant)];
    return period && period.from <= instant ? period.to : instant;
  }

  /** By bisection: one patient's rules and exceptions can make tens of thousands of periods. */
  #countWhile(test: (period: Period) => boolean): number {
    let low = 0;
    for (let high = this.#periods.length; low < high;) {
      const middle = (low + high) >>> 1;
      const period = this.#periods[middle];
      if (period && test(period)) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
