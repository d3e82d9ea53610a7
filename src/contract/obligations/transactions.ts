// The reviews that a node starts by itself, and the confirmation of a deletion.
import { z } from 'zod';
import { nodeId } from '../../consent/hierarchy.js';
import { opaqueId } from '../../consent/rule.js';
import { PlacetError } from '../../errors.js';
import { partyOf } from '../core/caller.js';
import { ForeignCaller, speaksFor, transaction } from '../core/context.js';
import { unschedule } from '../core/tasks.js';
import { settleDelegations } from '../delegations/ending.js';
import { adoptOldForms } from '../documents/misread.js';
import { describe } from '../patients/describe.js';
import { details } from '../patients/inputs.js';
import { patientNow } from '../patients/merged-records.js';
import { patients } from '../patients/tables.js';
import { processorById } from '../staff/roles.js';
import { countOf } from './copies.js';
import { review, reviewLostRole } from './holdings.js';
import { adoptedObligations, obligations, type Obligation } from './tables.js';

/** Looks at a patient's holdings when a consent or an access that they rest on runs out. */
export const reviewHoldings = transaction({
  callers: ['operator'],
  input: z.strictObject({ patient: opaqueId }),
  run(context, input) {
    const patient = context.state.get(patients, input.patient);
    if (patient && !speaksFor(context.member, patient.home)) throw new ForeignCaller();
    if (patient) review(context, patient);
    return null;
  },
});

/**
 * Draws the consequences for one patient of what has changed for all: the members, the policy for
 * emergencies, or the release. Any member may do so for the patients of one that is gone.
 */
export const reviewPatient = transaction({
  callers: ['operator'],
  input: z.strictObject({
    patient: opaqueId,
    /** What her institution's vault says of her, which release 0.1.0 did not put on the ledger. */
    details: details.optional(),
  }),
  run(context, input) {
    const { state, member } = context;
    const before = state.get(patients, input.patient);
    if (!before) return null;
    const isHome = speaksFor(member, before.home);
    if (!isHome && context.consortium.members.includes(before.home)) throw new ForeignCaller();
    const isNews = isHome && input.details !== undefined && before.details === undefined;
    const patient = isNews ? { ...before, details: input.details } : before;
    if (isNews) describe(context, before, patient);
    adoptOldForms(context, patient);
    settleDelegations(context, patient);
    review(context, patient);
    return null;
  },
});

/** Carries on with the obligations that `revokeRole` had no room for. */
export const continueRevocation = transaction({
  callers: ['operator'],
  input: z.strictObject({ processor: opaqueId, role: nodeId, institution: nodeId }),
  run(context, holder) {
    reviewLostRole(context, holder);
    return null;
  },
});

/** By the processor, or by the institution that has shut them out. */
export const confirmDeletion = transaction({
  callers: ['processor', 'institution'],
  input: z.strictObject({ id: opaqueId }),
  run(context, { id }): Obligation {
    const { state, account } = context;
    const processor =
      account.kind === 'processor'
        ? account.id
        : (state.get(adoptedObligations, partyOf(account), id) ?? '');
    const obligation = state.get(obligations, processor, id);
    if (!obligation) throw new PlacetError('not-found', 'You have no obligation with this id');
    if (obligation.confirmedAt !== undefined) return obligation;

    const confirmed = { ...obligation, confirmedAt: context.now };
    state.put(obligations, processor, id, confirmed);
    const task = { kind: 'overdue', processor, obligation: id } as const;
    unschedule(state, processorById(state, processor).home, task, obligation.dueAt);
    const note = { ...obligation.requester, obligation: id, count: countOf(obligation) };
    context.record(note);
    const patient = patientNow(state, obligation.patient);
    if (patient) context.tell(patient.id, note);
    return confirmed;
  },
});
