import { z } from 'zod';
import { DEFAULT_TREES, withRequiredTypes } from '../../consent/default-trees.js';
import { newNode, perTree } from '../../consent/hierarchy.js';
import type { InputOf } from '../../contract/execute.js';

/** A consortium's own trees. One that is left out is the default. */
export const hierarchiesFile = z.strictObject(perTree(() => z.array(newNode).optional()));

export interface Charter {
  readonly institutions: readonly string[];
  readonly timeZone?: string;
  readonly hierarchies?: z.output<typeof hierarchiesFile>;
  readonly limits?: InputOf<'foundConsortium'>['limits'];
  readonly demo?: true;
}

export function treesOf({ hierarchies = {} }: Charter) {
  const trees = perTree((tree) => hierarchies[tree] ?? DEFAULT_TREES[tree]);
  return { ...trees, dataType: withRequiredTypes(trees.dataType) };
}
