import type { DataDate, Period } from './period.js';
import type { Rule } from './rule.js';

/** What some rules can tell apart among assets of one type. */
export class Telling {
  /** The ids that they name. */
  readonly assets = new Set<string>();
  /** Where their data periods begin and end, in order. */
  readonly #ends: Float64Array;

  constructor(rules: readonly Rule[]) {
    const ends: number[] = [];
    const all = rules.flatMap((rule) => [rule, ...(rule.yieldsTo ?? [])]);
    for (const { asset, dataPeriod } of all.flatMap((rule) => [rule, ...rule.except])) {
      if (asset !== undefined) this.assets.add(asset);
      if (dataPeriod) ends.push(dataPeriod.from, dataPeriod.to);
    }
    this.#ends = Float64Array.from(new Set(ends)).sort();
  }

  /** The same for two assets that all of the rules treat alike. */
  of({ id, date }: { id: string; date?: DataDate }): string {
    const named = this.assets.has(id) ? id : '';
    if (!date) return `\n ${named}`;
    const recorded = date.recorded ? this.#placesOf(date.recorded) : '';
    return `\n${this.#placesOf(date)},${recorded} ${named}`;
  }

  /** Two places as one number. */
  #placesOf({ from, to }: Period): number {
    return this.#placeOf(from) * (2 * this.#ends.length + 1) + this.#placeOf(to);
  }

  /** Odd for a time that is one of the ends, and even for one between two. */
  #placeOf(time: number): number {
    let low = 0;
    for (let high = this.#ends.length; low < high;) {
      const middle = (low + high) >>> 1;
      if ((this.#ends[middle] ?? 0) < time) low = middle + 1;
      else high = middle;
    }
    return 2 * low + Number(this.#ends[low] === time);
  }
}
