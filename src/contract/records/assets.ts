import { compound, Table, type Rows } from '../core/table.js';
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

export function dataTypesOf(all: readonly Pick<Asset, 'dataTypes'>[]): string[] {
  const types = new Set<string>();
  for (const { dataTypes } of all) for (const type of dataTypes) types.add(type);
  return [...types].sort();
}

/** What a patient may view under one audit entry. A single asset may be of any size. */
export const MOST_VIEWED = 100;
export const MOST_VIEWED_BYTES = 16 << 20;

/** What a pointer leads to has no known size. */
export const weightOf = ({ pointer, size }: Asset) => (pointer ? MOST_VIEWED_BYTES / 4 : size);

/** All that are kept, oldest first. One that was retracted and came back lacks its early ones. */
export function versionsOf(rows: Rows, patient: string, current: Asset): Asset[] {
  const all = [current];
  for (let version = current.version - 1; version > 0; version--) {
    const earlier = rows.get(earlierAssets, patient, versionKey(current.id, version));
    if (!earlier) break;
    all.unshift(earlier);
  }
  return all;
}

/** The names of the systems that a record was imported from. */
export function sourcesOf({ source, also = [] }: Asset['fhir'] = {}): string[] {
  const [first] = source === undefined ? [] : (JSON.parse(source) as string[]);
  return first === undefined ? [] : [first, ...also];
}
