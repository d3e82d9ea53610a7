// The reviews that a node starts by itself, and the answers to an obligation.
import { z } from 'zod';
import { nodeId } from '../../consent/hierarchy.js';
import { dateText, opaqueId } from '../../consent/rule.js';
import { invalid, PlacetError } from '../../errors.js';
import { partyOf } from '../core/caller.js';
import { ForeignCaller, speaksFor, transaction, type Context, type Note } from '../core/context.js';
import { reason } from '../core/inputs.js';
import { schedule, unschedule } from '../core/tasks.js';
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

const MOST_YEARS_KEPT = 120;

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

export const confirmDeletion = transaction({
  callers: ['processor', 'institution'],
  input: z.strictObject({ id: opaqueId }),
  run(context, { id }): Obligation {
    const obligation = ownObligation(context, id);
    if (obligation.confirmedAt !== undefined) return obligation;
    return answer(context, obligation, { confirmedAt: context.now });
  },
});

/** GDPR, article 17(3). The deletion is still owed, and falls due when the ground ends. */
export const keepOnLegalGround = transaction({
  callers: ['processor', 'institution'],
  input: z.strictObject({
    id: opaqueId,
    ground: reason.describe('The law that makes you keep it. The patient reads this'),
    until: dateText,
  }),
  run(context, { id, ground, until }): Obligation {
    const { calendar, now } = context;
    const obligation = ownObligation(context, id);
    if (obligation.confirmedAt !== undefined) {
      throw new PlacetError('already-answered', 'You have confirmed its deletion');
    }
    const dueAt = calendar.span('until', until).to;
    if (dueAt <= now) throw invalid('until', 'has passed');
    if (dueAt > calendar.yearsAfter(now, MOST_YEARS_KEPT)) {
      throw invalid('until', `is more than ${MOST_YEARS_KEPT} years away`);
    }
    const note = { explanation: ground, period: { from: now, to: dueAt } };
    return answer(context, obligation, { dueAt, kept: { ground, at: now } }, note);
  },
});

/** That of a processor, or of someone whom the calling institution has shut out. */
function ownObligation({ state, account }: Context, id: string): Obligation {
  const processor =
    account.kind === 'processor'
      ? account.id
      : (state.get(adoptedObligations, partyOf(account), id) ?? '');
  const obligation = state.get(obligations, processor, id);
  if (!obligation) throw new PlacetError('not-found', 'You have no obligation with this id');
  return obligation;
}

function answer(context: Context, before: Obligation, change: Partial<Obligation>, more?: Note) {
  const { state } = context;
  const { id, requester } = before;
  const { processor } = requester;
  const answered = { ...before, ...change };
  state.put(obligations, processor, id, answered);
  const { home } = processorById(state, processor);
  const task = { kind: 'overdue', processor, obligation: id } as const;
  unschedule(state, home, task, before.dueAt);
  if (answered.confirmedAt === undefined) schedule(state, home, task, answered.dueAt);
  const note = { ...requester, obligation: id, count: countOf(before), ...more };
  context.record(note);
  const patient = patientNow(state, before.patient);
  if (patient) context.tell(patient.id, note);
  return answered;
}
