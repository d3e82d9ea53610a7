/** A half-open span `[from, to)` in milliseconds since the epoch. */
export interface Period {
  readonly from: number;
  readonly to: number;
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
