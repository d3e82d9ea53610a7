// Rules tell only a few groups of people, and kinds of data, apart. One member of each stands for
// all, so that "who can see what" can be put to the one decision without asking for everyone.
import { PlacetError } from '../errors.js';
import type { Requester } from './decision.js';
import type { Hierarchies, Hierarchy } from './hierarchy.js';
import type { Rule, Scope } from './rule.js';

export const AUDIENCE_TREES = ['role', 'institution', 'purpose'] as const;

/** Some people, asking for some purposes. */
export type Audience = Pick<Scope, (typeof AUDIENCE_TREES)[number] | 'processor'>;

/** An audience, less the narrower ones that the rules name, with one who is in it. */
export interface Sample {
  readonly audience: Audience;
  readonly requester: Requester;
}

/** Stands for every processor whom no rule names. */
const ANYONE_ELSE = '';
/** In rules looked at, about a second's work. */
const MOST_WORK = 5_000_000;

export const scopesOf = (rules: readonly Rule[]) => rules.flatMap((rule) => [rule, ...rule.except]);

/** Splits the leaves under `top` by the nearest named node above them, and gives one of each. */
export function partition(tree: Hierarchy, top: string, named: readonly string[]) {
  const isUnder = (id: string, above: string) => tree.lineage(id).includes(above);
  const nodes = [...new Set([top, ...named])]
    .filter((id) => isUnder(id, top))
    .map((id) => tree.node(id))
    .sort((a, b) => a.firstLeaf - b.firstLeaf || a.depth - b.depth);
  return nodes.flatMap((node, index) => {
    let free = node.firstLeaf;
    // In this order, the nodes below one come right after it.
    for (const below of nodes.slice(index + 1)) {
      if (below.firstLeaf <= free) free = Math.max(free, below.endLeaf);
    }
    return free < node.endLeaf ? [{ node: node.id, leaf: tree.leafAt(free) }] : [];
  });
}

/**
 * Every part of an audience that the rules could treat differently.
 *
 * @param questions how many will be put for each part
 */
export function samplesOf(
  hierarchies: Hierarchies,
  rules: readonly Rule[],
  within: Audience,
  questions: number,
): Sample[] {
  const overlaps = (scope: Scope) =>
    AUDIENCE_TREES.every(
      (tree) =>
        hierarchies[tree].contains(within[tree], scope[tree]) ||
        hierarchies[tree].contains(scope[tree], within[tree]),
    );
  const scopes = scopesOf(rules).filter(overlaps);
  const split = (tree: (typeof AUDIENCE_TREES)[number]) => {
    const named = scopes.map((scope) => scope[tree]);
    return partition(hierarchies[tree], within[tree], named);
  };
  const [roles, institutions, purposes] = [split('role'), split('institution'), split('purpose')];
  const processors =
    within.processor === undefined
      ? [...new Set([undefined, ...scopes.map(({ processor }) => processor)])]
      : [within.processor];

  const count = roles.length * institutions.length * purposes.length * processors.length;
  if (count * (questions + 1) * (rules.length + 10) > MOST_WORK) {
    const cause = 'Your rules tell too many groups apart to show them at once; ask about fewer';
    throw new PlacetError('limit-reached', cause);
  }
  return processors.flatMap((processor) =>
    roles.flatMap((role) =>
      institutions.flatMap((institution) =>
        purposes.map((purpose) => ({
          audience: {
            role: role.node,
            institution: institution.node,
            purpose: purpose.node,
            processor,
          },
          requester: {
            role: role.leaf,
            institution: institution.leaf,
            purpose: purpose.leaf,
            processor: processor ?? ANYONE_ELSE,
          },
        })),
      ),
    ),
  );
}
