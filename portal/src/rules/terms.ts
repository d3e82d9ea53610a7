import type { Rule } from '../api/types.js';
import { ROOT } from '../trees/tree.js';
import { TREES, type Vocabulary } from '../trees/vocabulary.js';

/** Fits a stored rule's scope and one that is being written alike. A tree left out means `any`. */
export type Scope = Partial<Rule['except'][number]>;

export interface Terms extends Scope {
  readonly effect: Rule['effect'];
  readonly except?: readonly Scope[];
  readonly createdAt?: string;
  readonly status?: Rule['status'];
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

/**
 * The node lists a refusal that a grant cannot override among its exceptions, with the moment from
 * which the refusal has held. For a rule in force, a start that has passed says nothing.
 */
export function exceptionsOf({ status, except = [] }: Terms): readonly Scope[] {
  if (status !== 'active' && status !== 'scheduled') return except;
  return except.map(({ from, ...scope }) =>
    from === undefined || Date.parse(from) <= Date.now() ? scope : { ...scope, from },
  );
}

/** Whether some request could fall in both. Dates are not compared, so in doubt it says yes. */
export function mayOverlap(trees: Trees, a: Scope, b: Scope): boolean {
  const differ = (field: 'processor' | 'asset') =>
    a[field] !== undefined && b[field] !== undefined && a[field] !== b[field];
  if (differ('processor') || differ('asset')) return false;
  return TREES.every((tree) => trees[tree].overlap(a[tree] ?? ROOT, b[tree] ?? ROOT));
}

/** Whether everything in `inner` is in `outer` too. In doubt it says no. */
export function surelyContains(trees: Trees, outer: Scope, inner: Scope): boolean {
  const fields = ['processor', 'asset', 'from', 'to', 'dataFrom', 'dataTo'] as const;
  if (fields.some((one) => outer[one] !== undefined && outer[one] !== inner[one])) return false;
  return TREES.every((tree) => trees[tree].contains(outer[tree] ?? ROOT, inner[tree] ?? ROOT));
}

/** Whether a rule may apply to some of a scope, given its exceptions. */
export function mayReach(trees: Trees, rule: Terms, scope: Scope): boolean {
  if (!mayOverlap(trees, rule, scope)) return false;
  const shared = { ...scope, ...intersect(trees, rule, scope) };
  return !exceptionsOf(rule).some((exception) => surelyContains(trees, exception, shared));
}

/** The nodes, person and record that two overlapping scopes have in common. */
export function intersect(trees: Trees, a: Scope, b: Scope): Scope {
  const shared: Scope = { processor: a.processor ?? b.processor, asset: a.asset ?? b.asset };
  for (const tree of TREES) {
    shared[tree] = trees[tree].contains(a[tree] ?? ROOT, b[tree] ?? ROOT) ? b[tree] : a[tree];
  }
  return shared;
}
