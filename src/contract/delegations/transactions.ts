// Making and ending delegations. What a delegate then does are the patient's own transactions.
import { z } from 'zod';
import { nodeId } from '../../consent/hierarchy.js';
import { dateText, opaqueId } from '../../consent/rule.js';
import { invalid, PlacetError } from '../../errors.js';
import { partyOf } from '../core/caller.js';
import { transaction, type Context } from '../core/context.js';
import { identifier, personName, secret } from '../core/inputs.js';
import { institutionParty } from '../core/table.js';
import { planReminder, reminderTime } from '../notices/reminders.js';
import { review } from '../obligations/holdings.js';
import { isDeceased } from '../patients/ages.js';
import { currentId, patientNow } from '../patients/merged-records.js';
import { lookUp, ownPatient, self } from '../patients/patients.js';
import { authorise } from '../signing/signatures.js';
import { checkNotOver, findDelegation, stateOfDelegation } from './delegations.js';
import { closeDelegation } from './ending.js';
import { delegationOffers, delegations, wards, type Delegation } from './tables.js';

const HAS_DIED = 'a death has been recorded';

const limits = z.strictObject({
  dataTypes: z.array(nodeId).min(1).max(64).optional().describe('Left out, all of them'),
  only: z.enum(['read', 'decide']).optional().describe('Left out, they may do both'),
});

const limitsOf = ({ hierarchies }: Context, { dataTypes, only }: z.output<typeof limits>) => ({
  dataTypes: dataTypes?.map((id) => hierarchies.dataType.node(id, 'dataTypes').id),
  only,
});

/** She hands over a code, so that no typing error can make a stranger her proxy. */
export const nameProxy = transaction({
  callers: ['patient'],
  input: limits.extend({ name: personName, to: dateText, secret }),
  run(context, { secret, ...input }) {
    const { state, me, now } = context;
    const { to } = context.calendar.upcoming(now, undefined, input.to);
    authorise(context, input, true);
    const expiresAt = now + context.consortium.limits.invitationSeconds * 1000;
    const id = context.newId();
    const offer = { name: input.name, expiresAt };
    add(context, me, { id, kind: 'proxy', offer, createdAt: now, to, ...limitsOf(context, input) });
    state.put(delegationOffers, secret.hash, '', { id, patient: me }, me);
    context.record({ delegation: id, period: { from: now, to } });
    return { id, sealedCode: secret.sealed };
  },
});

export const acceptDelegation = transaction({
  callers: ['patient'],
  input: z.strictObject({ codeHash: z.string().max(64) }),
  run(context, { codeHash }) {
    const { state, me, now } = context;
    const offer = state.get(delegationOffers, codeHash);
    const patient = offer && patientNow(state, offer.patient)?.id;
    const offered = patient && state.get(delegations, patient, offer.id);
    if (!offered) throw invalid('code', 'is not one that a patient has given out', 'not-found');
    if (offered.delegate !== undefined) throw invalid('code', 'has been used', 'already-answered');
    checkNotOver(state, offered, now);
    if (patient === me) throw invalid('code', 'is for your proxy, who must enter it', 'conflict');
    if (isDeceased(self(context))) throw invalid('code', HAS_DIED, 'conflict');
    begin(context, patient, { ...offered, delegate: me }, me);
    return { id: offered.id };
  },
});

export const recordGuardian = transaction({
  callers: ['institution'],
  input: limits.extend({
    patient: identifier,
    guardian: identifier.describe('They must be enrolled as a patient, at any member'),
    birthDate: z.iso.date().describe("The patient's"),
    to: dateText.optional().describe('Left out, until she comes of age'),
  }),
  run(context, input) {
    const { state, me, now, calendar } = context;
    const { patient, subject } = ownPatient(context, input.patient);
    const guardian = lookUp(context, input.guardian);
    if (!guardian) throw invalid('guardian', 'no patient has this identifier', 'not-found');
    if (isDeceased(patient)) throw invalid('patient', HAS_DIED, 'conflict');
    if (isDeceased(guardian)) throw invalid('guardian', HAS_DIED, 'conflict');
    const delegate = guardian.id;
    if (delegate === patient.id) throw invalid('guardian', 'is the patient herself');
    if (calendar.birthday('birthDate', input.birthDate, 0) > now) {
      throw invalid('birthDate', 'is in the future');
    }
    const { ageOfMajority } = context.consortium.limits;
    const majority = calendar.birthday('birthDate', input.birthDate, ageOfMajority);
    if (majority <= now && input.to === undefined) {
      throw invalid('to', 'is needed, since the patient is of age');
    }
    const { to } = calendar.upcoming(now, undefined, input.to);
    const end =
      majority > now && majority <= to ? { to: majority, atMajority: true as const } : { to };
    const id = context.newId();
    const made = { id, kind: 'guardian', delegate, recordedBy: me, createdAt: now } as const;
    const delegation = { ...made, ...end, ...limitsOf(context, input), birthDate: input.birthDate };
    add(context, patient.id, delegation);
    begin(context, patient.id, delegation, delegate);
    // It may be the first that is known of her age.
    review(context, patient);
    state.put(wards, institutionParty(me), id, { id, patient: patient.id });
    context.record({ subject, delegation: id });
    return { id };
  },
});

/** A delegate is about to be shown something of hers for which no other entry is written. */
export const viewAsDelegate = transaction({
  callers: ['patient'],
  delegable: 'look',
  input: z.strictObject({ viewed: z.string().max(64) }),
  run(context, { viewed }) {
    context.record({ viewed });
    return null;
  },
});

/** By the delegate, by whoever made it, or by her institution after a merge. */
export const endDelegation = transaction({
  callers: ['patient', 'institution'],
  input: z.strictObject({ id: opaqueId }),
  run(context, { id }) {
    const { state, now } = context;
    const caller = partyOf(context.account);
    const { patient, delegation } = findDelegation(state, caller, id);
    if (delegation.kind === 'guardian' && caller === patient) {
      throw new PlacetError('forbidden', 'Ask the institution that recorded your guardian');
    }
    checkNotOver(state, delegation, now);
    if (caller === patient) authorise(context, { id }, false);
    closeDelegation(context, patient, delegation);
    return { id };
  },
});

function add({ state, now, consortium }: Context, patient: string, delegation: Delegation): void {
  const live = state
    .list(delegations, patient)
    .filter((one) => ['offered', 'active'].includes(stateOfDelegation(state, one, now)));
  const { delegations: most } = consortium.limits;
  if (live.length >= most) {
    throw new PlacetError('limit-reached', `The patient is at the limit delegations (${most})`);
  }
  const { delegate } = delegation;
  if (live.some((one) => one.delegate && currentId(state, one.delegate) === delegate)) {
    throw invalid('guardian', 'acts for this patient already', 'conflict');
  }
  state.put(delegations, patient, delegation.id, delegation);
}

function begin(context: Context, patient: string, delegation: Delegation, delegate: string): void {
  const { state, now } = context;
  const { id, to } = delegation;
  state.put(delegations, patient, id, { ...delegation, createdAt: now });
  state.put(wards, delegate, id, { id, patient });
  planReminder(context, patient, reminderTime(context, now, to));
  const note = { delegation: id, period: { from: now, to } };
  for (const party of [patient, delegate]) context.tell(party, note);
}
