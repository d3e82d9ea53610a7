import { delegations, type Delegation } from './delegations.js';
import { patientNow } from './former.js';
import { review } from './holdings.js';
import { endRule, rulesOf } from './rules.js';
import { institutionParty } from './table.js';
import type { Context } from './transaction.js';

/** Ends it now, and tells all whom it concerns. A guardian's grants end with the guardianship. */
export function closeDelegation(context: Context, patient: string, delegation: Delegation): void {
  const { state, now, me } = context;
  const { id, kind, recordedBy } = delegation;
  state.put(delegations, patient, id, { ...delegation, endedAt: now });
  const ended = rulesOf(state, patient)
    .filter(
      ({ effect, madeBy }) =>
        kind === 'guardian' && effect === 'grant' && madeBy?.delegation === id,
    )
    .map((rule) => endRule(context, patient, rule).id);

  const note = { action: 'endDelegation', delegation: id };
  context.tell(patient, { ...note, ended });
  const delegate = delegation.delegate && patientNow(state, delegation.delegate)?.id;
  if (delegate) context.tell(delegate, note);
  if (recordedBy) {
    context.tell(institutionParty(recordedBy), {
      ...note,
      ...(me !== recordedBy && { actor: undefined }),
    });
  }
  const ward = patientNow(state, patient);
  if (ward) review(context, ward);
}
