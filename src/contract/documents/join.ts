// Two parties' forms, made one party's.
import type { Draft } from '../core/draft.js';
import { forms, refuses, rulesOfForm, type Form } from './forms.js';
import { addDoubt, partedForms } from './parted.js';

/** Where both had a form, the later version counts. Gives the ids of the grants that must end. */
export function joinForms(state: Draft, from: string, into: string): Set<string> {
  const outdated = new Set<string>();
  for (const theirs of state.list(forms, from)) {
    const ours = state.get(forms, into, theirs.key);
    if (!ours) {
      state.put(forms, into, theirs.key, theirs);
      continue;
    }
    const [later, earlier, party] = isLater(ours, theirs)
      ? [ours, theirs, from]
      : [theirs, ours, into];
    const seen = new Set([...(later.seen ?? []), ...(earlier.seen ?? []), earlier.digest]);
    for (const digest of [later.digest, '']) seen.delete(digest);
    const rules = [...theirs.rules, ...ours.rules];
    for (const rule of later.digest === earlier.digest ? [] : rulesOfForm(state, party, earlier)) {
      if (!refuses(rule)) outdated.add(rule.id);
    }
    // It was struck out for the one record only, so sending that again must not lift the other's denies.
    if (earlier.mistaken && !later.mistaken) {
      addDoubt(state, into, {
        key: theirs.key,
        digests: [earlier.digest, ...(earlier.seen ?? [])],
        updatedAt: earlier.updatedAt,
      });
    }
    state.put(forms, into, theirs.key, { ...later, rules, seen: [...seen] });
  }
  for (const parted of state.list(partedForms, from)) addDoubt(state, into, parted);
  return outdated;
}

/** At the same time, one that was corrected from the one record to the other still counts. */
const isLater = (a: Form, b: Form) =>
  (a.updatedAt - b.updatedAt ||
    Number(b.mistaken ?? false) - Number(a.mistaken ?? false) ||
    Number(b.active) - Number(a.active)) > 0;
