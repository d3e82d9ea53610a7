// A delegate's look at one screen is several reads, each with its entry. A run of them is one line.
import type { Entry } from '../api/types.js';

/** The entries of one line, newest first. */
export type Run = readonly [Entry, ...Entry[]];

/** A page ends here even within a run. */
const MOST_ENTRIES = 300;

const isLook = (entry?: Entry) => entry?.action === 'viewAsDelegate' && entry.outcome === 'allowed';

/** Whether the next page may have more of the run that these end with. */
export const endsInRun = (entries: readonly Entry[]) =>
  entries.length < MOST_ENTRIES && isLook(entries.at(-1));

/** @param dayOf no run lasts from one day into another */
export function runsOf(entries: readonly Entry[], dayOf: (entry: Entry) => string): Run[] {
  const runs: [Entry, ...Entry[]][] = [];
  const belongsTo = ([first]: Run, entry: Entry) =>
    isLook(first) &&
    isLook(entry) &&
    first.delegation === entry.delegation &&
    dayOf(first) === dayOf(entry);
  for (const entry of entries) {
    const last = runs.at(-1);
    if (last && belongsTo(last, entry)) last.push(entry);
    else runs.push([entry]);
  }
  return runs;
}
