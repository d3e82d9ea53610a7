// "Neonatal jaundice" is an illness in a baby's record. In its mother's, it tells of a birth.
import { isObject, textField } from '../resources/json.js';
import type { Resource } from '../resources/resource.js';

/** Nobody is a parent this early. */
const YEARS = 10;

/** When she was a child, as far as her Patient resources say. No clock counts, so labels stay put. */
export class Childhood {
  #born: number | undefined;

  learn(resource: Resource): void {
    if (resource.resourceType !== 'Patient') return;
    const year = Number(/^\d{4}/.exec(textField(resource, 'birthDate') ?? '')?.[0]);
    if (year) this.#born = Math.min(year, this.#born ?? year);
  }

  /**
   * Whether a resource is known to begin in it. A companion has no date, and would label every
   * record that leads to it: the neonatal ward would make a baby's whole stay sensitive.
   */
  covers(resource: Resource, isCompanion = false): boolean {
    if (this.#born === undefined) return false;
    const { meta, contained, ...own } = resource;
    const first = firstYearIn(own);
    return first === Infinity ? isCompanion : first >= this.#born && first < this.#born + YEARS;
  }
}

function firstYearIn(value: unknown): number {
  if (typeof value === 'string')
    return Number(/^(\d{4})-\d\d-\d\d(T|$)/.exec(value)?.[1] ?? Infinity);
  const inner: unknown[] = Array.isArray(value) || isObject(value) ? Object.values(value) : [];
  return inner.reduce<number>((first, one) => Math.min(first, firstYearIn(one)), Infinity);
}
