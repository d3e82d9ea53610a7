import {
  IDENTITY,
  OBSERVATION_CATEGORIES,
  RESOURCE_TYPES,
  SENSITIVE,
} from '../consent/default-trees.js';
import type { Hierarchy } from '../consent/hierarchy.js';
import { PlacetError } from '../errors.js';
import { textField, valuesAt } from './json.js';
import type { Resource } from './resource.js';

export const isSensitive = (tree: Hierarchy, dataType: string) =>
  tree.contains(SENSITIVE, dataType);

/** The leaves that stand for a resource: by its categories, else by its type, else for any. */
export function typesOf(tree: Hierarchy, resource: Resource): string[] {
  if (resource.resourceType === 'Patient') return [IDENTITY];
  const leaves = (system: string, codes: readonly string[]) =>
    codes.flatMap((code) => tree.findByCode({ system, code }) ?? []).filter((node) => node.leaf);
  const categories = valuesAt(resource, 'category.coding')
    .filter((coding) => textField(coding, 'system') === OBSERVATION_CATEGORIES)
    .flatMap((coding) => textField(coding, 'code') ?? []);
  const found = [
    leaves(OBSERVATION_CATEGORIES, resource.resourceType === 'Observation' ? categories : []),
    leaves(RESOURCE_TYPES, [resource.resourceType]),
    leaves(RESOURCE_TYPES, ['Resource']),
  ].find((nodes) => nodes.length > 0);
  return [...new Set(found?.map((node) => node.id))];
}

/** A sensitive type replaces the ordinary one. `identity` stays: it needs consent of its own. */
export function withLabels(tree: Hierarchy, types: readonly string[], labels: readonly string[]) {
  const all = [...new Set([...types, ...labels])].sort();
  if (all.length === 0) throw new PlacetError('invalid-input', 'No data type stands for it');
  if (!all.some((type) => isSensitive(tree, type))) return all;
  return all.filter((type) => type === IDENTITY || isSensitive(tree, type));
}
