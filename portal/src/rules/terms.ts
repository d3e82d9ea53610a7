import type { Rule } from '../api/types.js';
import { ROOT } from '../trees/tree.js';
import { TREES, type Vocabulary } from '../trees/vocabulary.js';

/** Fits a stored rule's scope and one that is being written alike. A tree left out means `any`. */
export type Scope = Partial<Rule['except'][number]>;

export interface Terms extends Scope {
  readonly effect: Rule['effect'];
  readonly except?: readonly Scope[];
  readonly createdAt?: string;
  readonly study?: Rule['study'];
}

type Trees = Vocabulary['trees'];

/** A block of everything, in force and with no end. */
export const isPause = (rule: Rule) =>
  rule.effect === 'block' &&
  rule.status === 'active' &&
  rule.except.length === 0 &&
  TREES.every((tree) => rule[tree] === ROOT) &&
  (rule.to ?? rule.processor ?? rule.asset ?? rule.dataFrom ?? rule.dataTo) === undefined;

/** Whether some request could fall in both. Dates are not compared, so in doubt it says yes. */
export function mayOverlap(trees: Trees, a: Scope, b: Scope): boolean {
  const differ = (field: 'processor' | 'asset') =>
    a[field] !== undefined && b[field] !== undefined && a[field] !== b[field];
  if (differ('processor') || differ('asset')) return false;
  return TREES.every((tree) => trees[tree].overlap(a[tree] ?? ROOT, b[tree] ?? ROOT));
}

/** Whether everything in `inner` is in `outer` too. In doubt it says no. */
function surelyContains(trees: Trees, outer: Scope, inner: Scope): boolean {
  if ((outer.from ?? outer.to ?? outer.dataFrom ?? outer.dataTo) !== undefined) return false;
  const same = (field: 'processor' | 'asset') =>
    outer[field] === undefined || outer[field] === inner[field];
  if (!same('processor') || !same('asset')) return false;
  return TREES.every((tree) => trees[tree].contains(outer[tree] ?? ROOT, inner[tree] ?? ROOT));
}

/** Whether a rule may apply to some of a scope, given its exceptions. */
export function mayReach(trees: Trees, rule: Terms, scope: Scope): boolean {
  if (!mayOverlap(trees, rule, scope)) return false;
  const shared = intersect(trees, rule, scope);
  return !rule.except?.some((exception) => surelyContains(trees, exception, shared));
}

/** The nodes, person and record that two overlapping scopes have in common. */
export function intersect(trees: Trees, a: Scope, b: Scope): Scope {
  const shared: Scope = { processor: a.processor ?? b.processor, asset: a.asset ?? b.asset };
  for (const tree of TREES) {
    shared[tree] = trees[tree].contains(a[tree] ?? ROOT, b[tree] ?? ROOT) ? b[tree] : a[tree];
  }
  return shared;
}
