// Rules that were decided elsewhere, in a document or in another record, and must be fitted in
// among hers without undoing what she has decided since.
import type { Hierarchies } from '../../consent/hierarchy.js';
import { ALWAYS } from '../../consent/period.js';
import type { Scope } from '../../consent/rule.js';
import { bearsOn, intersect } from '../../consent/scope.js';
import type { Account } from '../core/caller.js';
import { sortable, Table, type Rows } from '../core/table.js';
import type { StoredRule } from './tables.js';

export const decidedAt = (rule: StoredRule) => rule.document?.date ?? rule.createdAt;

/** What the rules of one version of one form have in common. */
export const versionOf = ({ document }: StoredRule) =>
  document?.form === undefined ? undefined : `${document.form} ${document.version ?? ''}`;

/** Whether a grant is an exception to a refusal of its own form. */
export const isPermitWithin = (grant: StoredRule, { document }: StoredRule) =>
  grant.document?.form === document?.form &&
  [undefined, grant.document?.version].includes(document?.version);

/** Joining a study, or leaving it. Its grants tell neither what was declined, nor by whom. */
export interface StudyChoice {
  readonly id: string;
  readonly study: string;
  readonly at: number;
  readonly by?: Account['by'];
  readonly isJoining: boolean;
  /** Data types. */
  readonly declined: readonly string[];
}
export const studyChoices = Table.ofParty<StudyChoice>('studyChoice', 'ordered');

/** Oldest first, also after a merge. */
export const choicesOf = (rows: Rows, patient: string) =>
  rows.list(studyChoices, patient).sort((a, b) => a.at - b.at);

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
    if (deletedAt >= date && !rule.lapsed) return [scope];
    const isNewer = !document && rule.createdAt >= date;
    return isNewer ? except.flatMap((hole) => leftOut(trees, scope, hole)) : [];
  });
}

/** What an exception takes from a grant. That of an ordinary type takes sensitive records too. */
export function leftOut(trees: Hierarchies, grant: Scope, hole: Scope): Scope[] {
  if (!bearsOn(trees, grant, hole)) return [];
  const both =
    intersect(trees, grant, hole) ?? intersect(trees, { ...grant, dataType: hole.dataType }, hole);
  return both ? [both] : [];
}
