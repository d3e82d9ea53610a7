import { z } from 'zod';
import { ROOT } from '../../consent/hierarchy.js';
import { opaqueId } from '../../consent/rule.js';
import { invalid, PlacetError } from '../../errors.js';
import {
  accessTerms,
  listedAfresh,
  nextPage,
  noteOn,
  openAccess,
  requesterOf,
  type Page,
} from '../access/access.js';
import { Refusal, transaction, type Context } from '../core/context.js';
import { identifier, reason } from '../core/inputs.js';
import { institutionParty } from '../core/table.js';
import { activeDelegations, onlyHerself } from '../delegations/delegations.js';
import { checkMayOverturn } from '../delegations/guardians.js';
import { Sight, sightOf } from '../delegations/sight.js';
import { approve } from '../governance/proposals.js';
import { review } from '../obligations/holdings.js';
import { currentId, patientNow } from '../patients/merged-records.js';
import { findSubject, self } from '../patients/patients.js';
import { rulesOf } from '../rules/rules.js';
import { authorise } from '../signing/signatures.js';
import { barTo } from '../staff/roles.js';
import { endedAt, endEmergencies, isNamedIn } from './emergencies.js';
import {
  emergencies,
  emergencyOptOuts,
  emergencyPolicy,
  emergencyReviewKeys,
  emergencyReviews,
  FINDINGS,
  type Emergency,
} from './tables.js';

export const proposeEmergencyPolicy = transaction({
  callers: ['institution'],
  input: emergencyPolicy,
  run(context, { roles, dataTypes, hours, purpose }) {
    const { hierarchies } = context;
    if (roles.length > 0 && dataTypes.length === 0) throw invalid('dataTypes', 'name at least one');
    // In one order, so that two members who propose the same policy approve one proposal.
    const known = (tree: 'role' | 'dataType', ids: string[]) =>
      [...new Set(ids)].sort().map((id) => hierarchies[tree].node(id, `${tree}s`).id);
    const emergency = {
      roles: known('role', roles),
      dataTypes: known('dataType', dataTypes),
      hours,
      purpose: roles.length > 0 ? hierarchies.purpose.leaf(purpose).id : purpose,
    };
    return approve(context, { nodes: [], emergency });
  },
});

/** An unknown patient, one who has opted out and one with no such data give the same answer. */
export const requestEmergencyAccess = transaction({
  callers: ['processor'],
  input: accessTerms.pick({ role: true, institution: true, dataType: true }).extend({
    patient: identifier,
    reason: reason.min(10, 'must say what the emergency is, in ten characters or more'),
  }),
  run(context, { patient, reason, ...asked }): Page {
    const { state, now, hierarchies } = context;
    const policy = context.consortium.emergency;
    const subject = findSubject(state, patient);
    const role = hierarchies.role.leaf(asked.role).id;
    if (!policy || !isNamedIn(hierarchies, policy, role)) {
      const cause = `The consortium has not enabled emergency access for the role "${role}"`;
      const note = { processor: context.me, role };
      throw new Refusal(new PlacetError('emergency-off', cause), note, subject?.patient);
    }
    const terms = { ...asked, purpose: policy.purpose };
    const id = context.newId();
    const requester = { ...requesterOf(context, terms), emergency: id };
    const bar = barTo(state, requester);
    if (bar) throw new Refusal(bar, { ...requester, emergency: undefined }, subject?.patient);

    const period = { from: now, to: now + Math.ceil(policy.hours * 3_600_000) };
    const rest = { id, requester, period, subject, kind: 'patient', state: 'done' } as const;
    const access = openAccess(context, terms, rest);
    const declared = { id, requester, period };
    if (subject) declare(context, subject.patient, { ...declared, reason }, policy.dataTypes);

    const reviewer = institutionParty(requester.institution);
    const opened = { ...declared, subject, reason: subject ? undefined : reason };
    state.put(emergencyReviewKeys, reviewer, id, state.append(emergencyReviews, reviewer, opened));
    context.tell(reviewer, { ...noteOn(access), action: 'openEmergencyReview' });
    return nextPage(context, access, 'list');
  },
  repeat: listedAfresh,
});

function declare(
  context: Context,
  patient: string,
  declared: Omit<Emergency, 'dataTypes' | 'overrides'>,
  opened: readonly string[],
): void {
  const { state, now } = context;
  const overrides = rulesOf(state, patient)
    .filter(({ effect }) => effect === 'revoke')
    .map(({ id }) => id);
  const dataTypes = state.get(emergencyOptOuts, patient) ? [] : opened;
  state.put(emergencies, patient, declared.id, { ...declared, dataTypes, overrides });
  // She may be in no state to read her own message.
  for (const { id, delegate = '' } of activeDelegations(state, patient, now)) {
    const ward = { kind: 'patient', id: patient, by: { delegate, delegation: id } } as const;
    if (!new Sight(state, ward, now).seesRequest({ ...declared, dataType: ROOT })) continue;
    const note = { action: 'wardInEmergency', actor: undefined, delegation: id };
    context.tell(currentId(state, delegate), note);
  }
}

/** Opting out also ends an emergency that is running. */
export const setEmergencyChoice = transaction({
  callers: ['patient'],
  delegable: 'decide',
  input: z.strictObject({ optOut: z.boolean() }),
  run(context, input) {
    const { state, me } = context;
    const { by } = context.account;
    const byDelegate = by !== undefined;
    const before = state.get(emergencyOptOuts, me);
    const isHers = before?.byDelegate === false;
    if (!input.optOut && byDelegate && isHers) throw onlyHerself('take back her own opt-out');
    sightOf(context).checkCovers(ROOT, 'optOut');
    const others = (before?.by ?? []).filter(({ delegation }) => delegation !== by?.delegation);
    for (const other of input.optOut ? [] : others) {
      checkMayOverturn(context, other, 'take back an opt-out');
    }
    authorise(context, input, !input.optOut && before !== undefined);
    if (input.optOut) {
      state.put(emergencyOptOuts, me, '', {
        byDelegate: byDelegate && !isHers,
        by: by && [...others, by],
      });
      endEmergencies(context, me);
    } else if (before) {
      state.remove(emergencyOptOuts, me, '');
    }
    context.record({ action: input.optOut ? 'refuseEmergencies' : 'allowEmergencies' });
    review(context, self(context));
    return input;
  },
});

/** She is told the finding. One that it was unjustified ends the access at once. */
export const closeEmergencyReview = transaction({
  callers: ['institution'],
  input: z.strictObject({ id: opaqueId, finding: z.enum(FINDINGS), note: reason.optional() }),
  run(context, { id, finding, note }) {
    const { state, me, now } = context;
    const party = institutionParty(me);
    const key = state.get(emergencyReviewKeys, party, id) ?? '';
    const open = state.get(emergencyReviews, party, key);
    if (!open) throw new PlacetError('not-found', 'You have no review with this id');
    if (open.closed) throw new PlacetError('already-answered', 'This review is closed already');
    const closed = { at: now, staff: context.account.staff };
    const { subject, requester } = open;
    const kept = subject ? undefined : note;
    const done = { ...open, finding, closed, note: kept };
    state.put(emergencyReviews, party, key, done);

    const told = { ...requester, finding };
    context.record(told);
    context.tell(requester.processor, told);
    const patient = subject && patientNow(state, subject.patient);
    const emergency = patient && state.get(emergencies, patient.id, id);
    if (emergency) {
      const reviewed = { ...emergency, finding, note };
      const row = finding === 'justified' ? reviewed : endedAt(reviewed, now);
      state.put(emergencies, patient.id, id, row);
      context.tell(patient.id, told);
      review(context, patient);
    }
    return done;
  },
});
