// A patient's own word that an asset is sensitive. It is added to the asset's data types and
// replaces none, so marking can only ever allow less.
import { SENSITIVE } from '../../consent/default-trees.js';
import type { Hierarchy } from '../../consent/hierarchy.js';
import { invalid } from '../../errors.js';
import type { Asset } from './tables.js';

/** The data types that its holder gave it. */
export const labelsOf = (asset: Asset) => asset.mark?.labels ?? asset.dataTypes;

/** @param dataType of the mark; undefined for none */
export function marked(
  asset: Asset,
  dataType: string | undefined,
  labels = labelsOf(asset),
): Asset {
  if (dataType === undefined) return { ...asset, dataTypes: labels, mark: undefined };
  return { ...asset, dataTypes: [...new Set([dataType, ...labels])], mark: { dataType, labels } };
}

export function checkMark(tree: Hierarchy, dataType: string): string {
  if (tree.contains(SENSITIVE, tree.leaf(dataType).id)) return dataType;
  throw invalid('dataType', `must be under "${SENSITIVE}"`);
}
