// The rules of two records, after their merge is undone. Either person may have made what came
// since, so a refusal holds for both, and a grant for neither.
import type { Context } from '../core/context.js';
import { delegations } from '../delegations/tables.js';
import { forms, rulesOfForm, type Form } from '../documents/forms.js';
import { partForms } from '../documents/parted.js';
import { placeAt, studyChoices } from '../rules/chronology.js';
import { endRule, insertRule, retireRule, reviveRule, rulesOf } from '../rules/rules.js';
import { ruleHistory, ruleKeys, type StoredRule } from '../rules/tables.js';
import type { Parting } from './proposals.js';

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
    const { deletedAt, deletedBy, superseded, lapsed } =
      (isMergesDoing ? narrowed(merged) : merged) ?? {};
    return { ...original, deletedAt, deletedBy, superseded, lapsed };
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
  partForms(context, ...formsBefore(context, parting), parting.isSince);
  partStudyChoices(context, parting);

  const after = rulesOf(state, into.id).map(({ id }) => id);
  const minus = (all: string[], some: string[]) => all.filter((id) => !some.includes(id));
  return {
    from: { rules: rulesOf(state, from.id).map(({ id }) => id), ended: theirs.map(({ id }) => id) },
    into: { rules: minus(after, before), ended: minus(before, after) },
  };
}

const wasLiftedSince = ({ isSince }: Parting, { id, effect, deletedAt }: StoredRule) =>
  effect !== 'grant' && deletedAt !== undefined && isSince(`end ${id}`, deletedAt);

/** Without the words, and a delegate, that are not hers. Its own id keeps it apart in a new merge. */
function share(context: Context, patient: string, refusal: StoredRule): void {
  const { state } = context;
  const { madeBy: by, document } = refusal;
  const madeBy = by && state.get(delegations, patient, by.delegation) ? by : undefined;
  const rule = { ...refusal, id: context.newId(), wording: undefined, madeBy, study: undefined };
  const place = document && `${placeAt([...state.scan(ruleHistory, patient)], document.date)}1`;
  insertRule(context, patient, rule, place);
}

/** Of one that was made since, what was declined holds for both. */
function partStudyChoices(context: Context, { from, into, isSince }: Parting): void {
  const { state } = context;
  const theirs = new Set(state.list(studyChoices, from.id).map(({ id }) => id));
  for (const [key, choice] of [...state.scan(studyChoices, into.id)]) {
    if (theirs.has(choice.id)) {
      state.remove(studyChoices, into.id, key);
    } else if (isSince(choice.id, choice.at)) {
      const refusal = { ...choice, isJoining: false };
      state.put(studyChoices, into.id, key, refusal);
      state.append(studyChoices, from.id, { ...refusal, id: context.newId() });
    }
  }
}

/** Release 0.1.0 did not keep them: the record that stayed had those of which it has older rules. */
function formsBefore({ state }: Context, { from, into, made, isSince }: Parting) {
  const isOwn = (form: Form) => {
    const rules = rulesOfForm(state, into.id, form);
    return rules.length === 0
      ? !state.get(forms, from.id, form.key)
      : !rules.some(({ id, createdAt }) => isSince(id, createdAt));
  };
  return [
    { id: into.id, before: made?.into.forms ?? state.list(forms, into.id).filter(isOwn) },
    { id: from.id, before: state.list(forms, from.id) },
  ] as const;
}
