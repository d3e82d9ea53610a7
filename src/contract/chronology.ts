// Rules that were decided elsewhere, in a document or in another record, and must be fitted in
// among hers without undoing what she has decided since.
import type { Hierarchies } from '../consent/hierarchy.js';
import { ALWAYS } from '../consent/period.js';
import type { Scope } from '../consent/rule.js';
import { intersect } from '../consent/scope.js';
import { sortable } from './table.js';
import type { StoredRule } from './tables.js';

export const decidedAt = (rule: StoredRule) => rule.document?.date ?? rule.createdAt;

/**
 * The start of a key that sorts after all that she had decided by this date, and before the rest.
 */
export function placeAt(history: readonly [string, StoredRule][], date: number): string {
  const [before = ''] = history.findLast(([, rule]) => decidedAt(rule) <= date) ?? [];
  return before.slice(0, 20).padEnd(20, '0') + sortable(Math.max(date, 0));
}

/** Withdrawing a grant, and leaving something out of one, are decisions that leave no rule. */
export function unwantedSince(trees: Hierarchies, history: readonly StoredRule[], date: number) {
  return history.flatMap((rule): Scope[] => {
    const { effect, deletedAt = -Infinity, superseded, document, except } = rule;
    if (effect !== 'grant' || superseded) return [];
    const scope = intersect(trees, { ...rule, period: ALWAYS }, {});
    if (!scope) return [];
    if (deletedAt > date) return [scope];
    const isNewer = !document && rule.createdAt > date;
    return isNewer ? except.flatMap((hole) => intersect(trees, scope, hole) ?? []) : [];
  });
}
