// One file of a Bulk Data export.
import type { Cursor } from '../../contract/access/access.js';
import type { Selection } from '../../contract/access/selection.js';
import type { Account } from '../../contract/core/caller.js';
import type { Releases } from '../release/releases.js';
import { sift, type Filter } from './filter.js';

/** Those that meet any of the filters. Only they are released, so her trail names no others. */
export async function* filteredFile(
  releases: Releases,
  caller: Account,
  { access, select }: { access: string; select: Selection },
  filters: readonly Filter[],
): AsyncGenerator<Buffer> {
  let after: Cursor | undefined;
  do {
    const { assets, next } = await releases.list(caller, { access, select, after });
    const met = await Promise.all(filters.map((filter) => sift(releases, assets, filter)));
    const ids = [...new Set(met.flat().map(({ asset }) => asset.id))];
    const options = { select: { ...select, ids }, after, upTo: next };
    if (ids.length > 0) yield* await releases.download(caller, access, options);
    after = next;
  } while (after);
}
