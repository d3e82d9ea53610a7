// Narrows and orders a committed listing. No content moves: holders say which meet a code.
import type { Disclosed } from '../../contract/access/access.js';
import { selects, type Selection } from '../../contract/access/selection.js';
import type { Asset } from '../../contract/records/tables.js';
import type { Criteria } from '../../fhir/search/criteria.js';
import type { Releases } from '../release/releases.js';

export interface Filter {
  readonly criteria: Criteria;
  readonly dates?: Selection['dates'];
  /** When it was last stored. */
  readonly updated?: Selection['dates'];
  /** Whose resources they must be. Another holder's may have the same references. */
  readonly holder?: string;
}

export const isNarrowing = ({ criteria, updated = [], holder }: Filter) =>
  criteria.length + updated.length > 0 || holder !== undefined;

export async function sift(releases: Releases, listed: readonly Disclosed[], filter: Filter) {
  const { criteria, dates, updated, holder } = filter;
  const fitting = listed.filter(
    ({ asset }) =>
      asset.holder === (holder ?? asset.holder) &&
      selects({ dates }, asset) &&
      selects(
        { dates: updated },
        { ...asset, date: { from: asset.addedAt, to: asset.addedAt + 1 } },
      ),
  );
  if (criteria.length === 0) return fitting;
  const { met, failure } = await releases.test(fitting, criteria);
  if (failure) throw failure;
  return met;
}

export const SORT_KEYS = {
  date: ({ date }: Asset) => date?.from,
  _lastUpdated: ({ addedAt }: Asset) => addedAt,
};

export interface Order {
  readonly by: keyof typeof SORT_KEYS;
  readonly isDescending: boolean;
}

/** Those without a date come last, either way. */
export const comparing = (orders: readonly Order[]) => (a: Asset, b: Asset) => {
  for (const { by, isDescending } of orders) {
    const [first, second] = [SORT_KEYS[by](a), SORT_KEYS[by](b)];
    if (first === second) continue;
    if (first === undefined || second === undefined) return first === undefined ? 1 : -1;
    return isDescending ? second - first : first - second;
  }
  return 0;
};
