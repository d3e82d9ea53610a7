import type { Draft } from '../core/draft.js';
import { forms, type Form } from './forms.js';

/** Gives one party the forms of another. If both had a form, its next version ends the grants of both. */
export function joinForms(state: Draft, from: string, into: string): void {
  for (const theirs of state.list(forms, from)) {
    const ours = state.get(forms, into, theirs.key);
    state.put(forms, into, theirs.key, ours ? joined(ours, theirs) : theirs);
  }
}

function joined(ours: Form, theirs: Form): Form {
  // One that was corrected from the one record to the other still counts.
  const lead = ours.updatedAt - theirs.updatedAt || Number(theirs.mistaken ?? false);
  const [later, earlier] = lead > 0 ? [ours, theirs] : [theirs, ours];
  const seen = new Set([...(later.seen ?? []), ...(earlier.seen ?? []), earlier.digest]);
  for (const digest of [later.digest, '']) seen.delete(digest);
  // With no digest, the same version that is entered again takes effect for the whole record.
  return { ...later, rules: [...theirs.rules, ...ours.rules], digest: '', seen: [...seen] };
}
