import { compound, Table, type Rows } from './table.js';
import { assets, earlierAssets, type Asset } from './tables.js';

/** The size of all that she has added herself. */
export const ownBytes = Table.ofParty<number>('ownBytes', 'single');

export const versionKey = (id: string, version: number) => compound(id, String(version));

/** The current version, unless another is named. */
export function findAsset(rows: Rows, patient: string, id: string, version?: number) {
  const current = rows.get(assets, patient, id);
  if (version === undefined || version === current?.version) return current;
  return rows.get(earlierAssets, patient, versionKey(id, version));
}

/** What an audit entry says when content leaves. A holder releases on the strength of it. */
export const releaseOf = (released: readonly Asset[]) => ({
  assets: released.map(({ id }) => id),
  versions: released.map(({ version }) => version),
});

/** What a patient may view under one audit entry. A single asset may be of any size. */
export const MOST_VIEWED = 100;
export const MOST_VIEWED_BYTES = 16 << 20;

/** What a pointer leads to has no known size. */
export const weightOf = ({ pointer, size }: Asset) => (pointer ? MOST_VIEWED_BYTES / 4 : size);
