// Every way in which a delegation ends before its time.
import { isAccount } from '../core/caller.js';
import type { Context } from '../core/context.js';
import { institutionParty } from '../core/table.js';
import { review } from '../obligations/holdings.js';
import { isDeceased } from '../patients/ages.js';
import { currentId, patientNow } from '../patients/merged-records.js';
import type { Patient } from '../patients/tables.js';
import { endRule, rulesOf } from '../rules/rules.js';
import { stateOfDelegation } from './delegations.js';
import { delegations, wards, type Delegation } from './tables.js';

/** Ends it now, and tells all whom it concerns. A guardian's grants end with the guardianship. */
export function closeDelegation(context: Context, patient: string, delegation: Delegation): void {
  const { state, now, caller } = context;
  const { id, kind, recordedBy } = delegation;
  state.put(delegations, patient, id, { ...delegation, endedAt: now });
  const ended = rulesOf(state, patient)
    .filter(
      ({ effect, madeBy }) =>
        kind === 'guardian' && effect === 'grant' && madeBy?.delegation === id,
    )
    .map((rule) => endRule(context, patient, { ...rule, lapsed: true }).id);

  const note = { action: 'endDelegation', delegation: id };
  context.tell(patient, { ...note, ended });
  const delegate = delegation.delegate && patientNow(state, delegation.delegate)?.id;
  if (delegate && delegate !== patient) context.tell(delegate, note);
  if (recordedBy) {
    const isOwnAct = isAccount(caller) && caller.id === recordedBy;
    context.tell(institutionParty(recordedBy), { ...note, ...(!isOwnAct && { actor: undefined }) });
  }
  const ward = patientNow(state, patient);
  if (ward) review(context, ward);
}

const isOpen = ({ endedAt, to }: Delegation, now: number) => endedAt === undefined && to > now;

/** Ends all under which this person acts for others. */
export function closeWardships(context: Context, delegate: string): void {
  const { state, now } = context;
  for (const ward of state.list(wards, delegate)) {
    const patient = currentId(state, ward.patient);
    const delegation = state.get(delegations, patient, ward.id);
    if (delegation && isOpen(delegation, now)) closeDelegation(context, patient, delegation);
  }
}

/**
 * Ends those that cannot go on: she has died, or the delegate is gone, or has turned out to be
 * herself. After a merge her institution oversees all the others, whoever made them.
 */
export function settleDelegations(context: Context, patient: Patient): void {
  const { state, now } = context;
  const { id, home, former = [] } = patient;
  for (const delegation of state.list(delegations, id).filter((one) => isOpen(one, now))) {
    const isHerself = delegation.delegate && currentId(state, delegation.delegate) === id;
    const isOver = stateOfDelegation(state, delegation, now) === 'ended';
    if (isDeceased(patient) || isOver || isHerself) closeDelegation(context, id, delegation);
    else if (former.length > 0 && !state.get(wards, institutionParty(home), delegation.id)) {
      state.put(wards, institutionParty(home), delegation.id, { id: delegation.id, patient: id });
    }
  }
  if (isDeceased(patient)) closeWardships(context, id);
}
