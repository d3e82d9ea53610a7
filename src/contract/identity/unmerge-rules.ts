// The rules of two records, after their merge is undone. Either person may have made what came
// since, so a refusal holds for both, and a grant for neither.
import { forms } from '../documents/forms.js';
import { endRule, findRule, retireRule, reviveRule, rulesOf } from '../rules.js';
import { ruleHistory, ruleKeys, type StoredRule } from '../tables.js';
import type { Context } from '../transaction.js';
import type { Parting } from './merges.js';

/** For each record, the rules that came into force for it, and those that ended. */
export function partRules(context: Context, parting: Parting) {
  const { state, now } = context;
  const { from, into } = parting;
  const before = rulesOf(state, into.id).map(({ id }) => id);
  const history = [...state.scan(ruleHistory, into.id)];
  const byId = new Map(history.map(([, rule]) => [rule.id, rule]));
  const theirs = state.list(ruleHistory, from.id);
  const narrowed = (rule?: StoredRule) =>
    rule && parting.ended.includes(rule.id) ? byId.get(rule.replacedBy ?? '') : undefined;

  /** As it was before the merge, unless it is a grant that has ended since. */
  function restored(rule: StoredRule): StoredRule {
    const merged = byId.get(rule.id) ?? rule;
    const original = {
      ...rule,
      deletedAt: undefined,
      superseded: undefined,
      replacedBy: undefined,
    };
    if (rule.effect !== 'grant') return original;
    const isMergesDoing = parting.ended.includes(rule.id);
    const { deletedAt, superseded } = (isMergesDoing ? narrowed(merged) : merged) ?? {};
    return { ...original, deletedAt, superseded };
  }
  function restore(patient: string, rule: StoredRule): void {
    const again = restored(rule);
    state.put(ruleHistory, patient, state.get(ruleKeys, patient, rule.id) ?? '', again);
    if (again.deletedAt === undefined && again.period.to > now) reviveRule(context, patient, again);
  }

  const foreign = new Set([
    ...theirs.map(({ id }) => id),
    ...history.flatMap(([, rule]) => narrowed(rule)?.id ?? []),
  ]);
  for (const rule of theirs.filter(({ deletedAt }) => deletedAt === undefined)) {
    restore(from.id, rule);
  }
  for (const [key, rule] of history) {
    if (foreign.has(rule.id)) {
      retireRule(context, into.id, rule);
      state.remove(ruleHistory, into.id, key);
      state.remove(ruleKeys, into.id, rule.id);
    } else if (parting.isSince(rule.id, rule.createdAt)) {
      if (rule.deletedAt !== undefined || rule.period.to <= now) continue;
      if (rule.effect === 'grant') endRule(context, into.id, { ...rule, superseded: true });
      else share(context, from.id, rule);
    } else if (parting.ended.includes(rule.id) || wasLiftedSince(parting, rule)) {
      restore(into.id, rule);
    }
  }
  partDocuments(context, parting);

  const after = rulesOf(state, into.id).map(({ id }) => id);
  const minus = (all: string[], some: string[]) => all.filter((id) => !some.includes(id));
  return {
    from: { rules: rulesOf(state, from.id).map(({ id }) => id), ended: theirs.map(({ id }) => id) },
    into: { rules: minus(after, before), ended: minus(before, after) },
  };
}

const wasLiftedSince = ({ isSince }: Parting, { id, effect, deletedAt }: StoredRule) =>
  effect !== 'grant' && deletedAt !== undefined && isSince(`end ${id}`, deletedAt);

/** Without the words, and the delegate, which may be the other person's. */
function share(context: Context, patient: string, refusal: StoredRule): void {
  const { state } = context;
  const rule = { ...refusal, wording: undefined, madeBy: undefined, study: undefined };
  state.put(ruleKeys, patient, rule.id, state.append(ruleHistory, patient, rule));
  reviveRule(context, patient, rule);
}

/** One that has changed since, or lost a rule, takes effect again when it is next imported. */
function partDocuments({ state }: Context, { from, into, isSince }: Parting): void {
  for (const merged of state.list(forms, into.id)) {
    const { key } = merged;
    const theirs = state.get(forms, from.id, key);
    const ours = merged.rules.flatMap((id) => findRule(state, into.id, id) ?? []);
    const isWhole = ours.length === merged.rules.length;
    const isOld = !ours.some(({ id, createdAt }) => isSince(id, createdAt));

    if (theirs ?? !merged.active) {
      const digest = theirs?.digest === merged.digest || !merged.active ? merged.digest : '';
      state.put(forms, from.id, key, { ...merged, digest, rules: theirs?.rules ?? [] });
    }
    if (theirs && merged.active && ours.length === 0) {
      state.remove(forms, into.id, key);
    } else {
      const digest = isWhole && isOld ? merged.digest : '';
      const rules = ours.map(({ id }) => id);
      state.put(forms, into.id, key, { ...merged, digest, rules });
    }
  }
}
