import {
  IDENTITY,
  OBSERVATION_CATEGORIES,
  RESOURCE_TYPES,
  SENSITIVE,
} from '../../consent/default-trees.js';
import type { Hierarchy } from '../../consent/hierarchy.js';
import { PlacetError } from '../../errors.js';
import { textsAt, valuesAt } from '../resources/json.js';
import { isResource, type Resource } from '../resources/resource.js';

export const isSensitive = (tree: Hierarchy, dataType: string) =>
  tree.contains(SENSITIVE, dataType);

/**
 * What stands for a resource: by its categories, else by its type, else for any. A group stays in
 * the answer unless a vaguer match lies within it: filed elsewhere, it would escape a rule on it.
 */
export function typesOf(tree: Hierarchy, resource: Resource): string[] {
  if (resource.resourceType === 'Patient') return [IDENTITY];
  const matches = [
    ...categoriesOf(resource).map((code) => ({ rank: 0, system: OBSERVATION_CATEGORIES, code })),
    { rank: 1, system: RESOURCE_TYPES, code: resource.resourceType },
    { rank: 2, system: RESOURCE_TYPES, code: 'Resource' },
  ].flatMap(({ rank, ...code }) => {
    const node = tree.findByCode(code);
    return node ? [{ rank, ...node }] : [];
  });
  const leafWithin = (id: string) => matches.find((m) => m.leaf && tree.contains(id, m.id))?.id;
  const closest = matches.filter(({ rank }) => rank === matches[0]?.rank);
  return [...new Set(closest.map(({ id }) => leafWithin(id) ?? id))];
}

/** As {@link typesOf}, but refuses a resource that no leaf stands for. */
export function leavesFor(tree: Hierarchy, resource: Resource): string[] {
  const types = typesOf(tree, resource);
  const group = types.find((type) => !tree.node(type).leaf);
  if (types.length > 0 && group === undefined) return types;
  const what = group === undefined ? 'No data type' : `The group "${group}", and no leaf in it,`;
  throw new PlacetError('invalid-input', `${what} stands for ${resource.resourceType}`);
}

/** In any system: exports still use the addresses from before R4, an OID, or none. */
function categoriesOf(resource: Resource): string[] {
  if (resource.resourceType !== 'Observation') return [];
  return textsAt(resource, 'category.coding.code').flatMap((code) => [code, code.toLowerCase()]);
}

/**
 * A sensitive type replaces the ordinary ones, but for `identity`, which needs consent of its own.
 * Ordinary types that were given together with a sensitive one were meant so, and stay.
 */
export function withLabels(tree: Hierarchy, types: readonly string[], labels: readonly string[]) {
  const sensitive = (type: string) => isSensitive(tree, type);
  const all = [...new Set([...types, ...labels])].sort();
  if (all.length === 0) throw new PlacetError('invalid-input', 'No data type stands for it');
  if (types.some(sensitive) || !labels.some(sensitive)) return all;
  return all.filter((type) => type === IDENTITY || sensitive(type));
}

/** The ordinary types among `all` that a record's sensitive ones have replaced. Undefined for none. */
export function ordinaryTypesOf(
  tree: Hierarchy,
  dataTypes: readonly string[],
  all: readonly string[],
) {
  if (!dataTypes.some((type) => isSensitive(tree, type))) return undefined;
  const replaced = all.filter((type) => !isSensitive(tree, type) && !dataTypes.includes(type));
  return replaced.length > 0 ? [...new Set(replaced)].sort() : undefined;
}

/** Whatever it is declared to be, a Patient resource is identity and a sequence is genetic. */
export function inherentTypesOf(tree: Hierarchy, content: unknown): string[] {
  if (!isResource(content)) return [];
  const inEntries = valuesAt(content, 'entry.resource').flatMap((one) =>
    inherentTypesOf(tree, one),
  );
  const own = typesOf(tree, content).filter((id) => id === IDENTITY || isSensitive(tree, id));
  return [...own, ...inEntries];
}
