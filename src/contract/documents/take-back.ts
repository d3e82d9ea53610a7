// Ending a form's rules as if they had never been, and not as a choice of hers.
import type { Context } from '../core/context.js';
import { amendRule, endRule, rulesOf } from '../rules/rules.js';
import type { StoredRule } from '../rules/tables.js';
import { signingOf } from '../signing/signatures.js';

/** Once she has bound a key, nothing widens her consent without it. */
export const mayLift = ({ state, now }: Context, patient: string) =>
  signingOf(state, patient, now).key === undefined;

/** Returns those that were still in force. */
export function takeBack(context: Context, patient: string, rules: readonly StoredRule[]) {
  if (rules.length === 0) return [];
  const { state } = context;
  const ids = new Set(rules.map(({ id }) => id));
  const lifts = mayLift(context, patient);
  const ended = rulesOf(state, patient)
    .filter(({ id, effect }) => ids.has(id) && (lifts || effect === 'grant'))
    .map((rule) => endRule(context, patient, { ...rule, superseded: true }));

  // A merge has left them out of the other record's grants.
  const gone = new Set<string | undefined>(ended.map(({ id }) => id));
  for (const rule of rulesOf(state, patient)) {
    const except = rule.except.filter(({ because }) => !gone.has(because));
    if (except.length < rule.except.length) amendRule(context, patient, { ...rule, except });
  }
  return ended;
}
