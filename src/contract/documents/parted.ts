// The forms of two records after their merge is undone. A source that has merged them too goes on
// sending the one's forms under the other's number, so what it only repeats grants nothing new.
import type { Context } from '../core/context.js';
import type { Draft } from '../core/draft.js';
import { Table, type Rows } from '../core/table.js';
import { endRule, findRule, rulesOf } from '../rules/rules.js';
import { forms, refuses, rulesOfForm, type Form } from './forms.js';

/** The versions of a form that the merged record had. */
interface PartedForm {
  readonly key: string;
  readonly digests: readonly string[];
  readonly updatedAt: number;
}
export const partedForms = Table.ofParty<PartedForm>('partedForm', 'keyed');

/** Whether this version may be the other person's. */
export function isInDoubt(rows: Rows, patient: string, key: string, digest: string, at: number) {
  const parted = rows.get(partedForms, patient, key);
  return parted !== undefined && at <= parted.updatedAt && parted.digests.includes(digest);
}

export function addDoubt(state: Draft, patient: string, more: PartedForm): void {
  const { key } = more;
  const { digests = [], updatedAt = -Infinity } = state.get(partedForms, patient, key) ?? {};
  state.put(partedForms, patient, key, {
    key,
    digests: [...new Set([...digests, ...more.digests])],
    updatedAt: Math.max(updatedAt, more.updatedAt),
  });
}

/** One of the two records, and its forms as they were before the merge. */
interface Side {
  readonly id: string;
  readonly before: readonly Form[];
}

/**
 * Once each has her own rules again. Each gets her forms back as they were, unless a new version has
 * come since: that may be either's, so it ends the grants of both.
 *
 * @param isSince whether a rule of the merged record was made after the merge
 */
export function partForms(
  context: Context,
  into: Side,
  from: Side,
  isSince: (id: string, time: number) => boolean,
): void {
  const { state } = context;
  // What an undone merge with a third record left in doubt, it left so for both of these.
  for (const parted of state.list(partedForms, into.id)) addDoubt(state, from.id, parted);
  for (const merged of state.list(forms, into.id)) {
    const { key, digest, updatedAt, seen = [] } = merged;
    const sides = [from, into].map(({ id, before }) => ({
      id,
      own: before.find((form) => form.key === key),
    }));
    const hasNewGrant = merged.rules
      .flatMap((id) => findRule(state, into.id, id) ?? [])
      .some((rule) => !refuses(rule) && isSince(rule.id, rule.createdAt));
    const isAsBefore = !hasNewGrant && sides.some(({ own }) => own?.digest === digest);

    for (const { id, own } of sides) {
      addDoubt(state, id, { key, digests: [digest, ...seen], updatedAt });
      const ofForm = new Set(rulesOfForm(state, id, own).map((rule) => rule.id));
      const live = rulesOf(state, id).filter(
        (rule) => ofForm.has(rule.id) || rule.document?.form === key,
      );
      const refusals = live.filter(refuses).map((rule) => rule.id);
      if (own && isAsBefore) {
        state.put(forms, id, key, { ...own, rules: [...new Set([...own.rules, ...refusals])] });
        continue;
      }
      for (const grant of live.filter((rule) => !refuses(rule))) {
        endRule(context, id, { ...grant, superseded: true });
      }
      if (isAsBefore && refusals.length === 0) state.remove(forms, id, key);
      else state.put(forms, id, key, { ...merged, digest: '', rules: refusals });
    }
  }
}
