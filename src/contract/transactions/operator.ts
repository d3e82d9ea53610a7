// What a node submits by itself. None of these can allow anything that the rules do not.
import { z } from 'zod';
import { nodeId, ROOT } from '../../consent/hierarchy.js';
import { opaqueId } from '../../consent/rule.js';
import { invalid, PlacetError } from '../../errors.js';
import { lapseOf, noteOn, Verdict } from '../access.js';
import { addCredential, removeCredential } from '../credentials.js';
import { erase, review, reviewLostRole } from '../holdings.js';
import { identifier, secret } from '../inputs.js';
import { findPatient, processorById } from '../people.js';
import { AT_ONCE, unschedule } from '../schedule.js';
import { institutionParty } from '../table.js';
import * as table from '../tables.js';
import type { Access } from '../tables.js';
import { ForeignCaller, speaksFor, transaction, type Context } from '../transaction.js';

/** Decides one page of the candidates that the index gave for a cohort. */
export const decideCohort = transaction({
  callers: ['operator'],
  input: z.strictObject({
    processor: opaqueId,
    access: opaqueId,
    candidates: z.array(opaqueId).max(200),
    last: z.boolean(),
  }),
  run(context, { processor, access: id, candidates, last }) {
    const { state } = context;
    const { home } = processorById(state, processor);
    if (!speaksFor(context.member, home)) throw new ForeignCaller();
    const access = state.get(table.accesses, processor, id);
    if (access?.state !== 'running') return { done: true };

    const lapsed = lapseOf(context, access) !== undefined;
    const taken = lapsed ? [] : candidates.filter((one) => consider(context, access, one));
    const included = (access.included ?? 0) + taken.length;
    const done = lapsed || last;
    state.put(table.accesses, processor, id, {
      ...access,
      included,
      state: done ? 'done' : 'running',
    });
    if (!done) return { done };

    unschedule(state, home, { kind: 'cohort', processor, access: id }, AT_ONCE);
    context.tell(processor, { ...noteOn(access), action: 'completeCohort' });
    return { done: true };
  },
});

/** Whether the patient is taken in. */
function consider(context: Context, access: Access, id: string): boolean {
  const { state } = context;
  const decided = [table.cohortMembers, table.cohortRefusals].some((list) =>
    state.get(list, access.id, id),
  );
  const patient = decided ? undefined : state.get(table.patients, id);
  if (!patient) return false;
  const verdict = new Verdict(context, access, patient);
  const [allowed] = verdict.allowedAssets();
  state.put(allowed ? table.cohortMembers : table.cohortRefusals, access.id, id, id, id);
  context.tell(id, {
    ...noteOn(access),
    action: 'requestAccessByDataType',
    actor: { kind: 'processor', id: access.requester.processor },
    ...(allowed ? {} : { outcome: 'refused', reason: verdict.reason }),
  });
  return allowed !== undefined;
}

/** Looks at a patient's holdings when a consent or an access that they rest on runs out. */
export const reviewHoldings = transaction({
  callers: ['operator'],
  input: z.strictObject({ patient: opaqueId }),
  run(context, input) {
    const patient = context.state.get(table.patients, input.patient);
    if (patient && !speaksFor(context.member, patient.home)) throw new ForeignCaller();
    if (patient) review(context, patient);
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

/** Gives the node's own institution a token, in place of the last that it gave. */
export const issueInstitutionToken = transaction({
  callers: ['operator'],
  input: z.strictObject({ institution: nodeId, token: secret }),
  run(context, { institution, token }) {
    const { state } = context;
    if (!context.consortium.members.includes(institution)) {
      throw invalid('institution', 'is not a member of the consortium', 'not-found');
    }
    if (!speaksFor(context.member, institution)) throw new ForeignCaller();
    const party = institutionParty(institution);
    const account = { kind: 'institution', id: institution } as const;
    const earlier = state.get(table.credentials, party, state.get(table.institutionTokens, party));
    if (earlier) removeCredential(context, account, earlier);
    const { id } = addCredential(context, account, { kind: 'token', hash: token.hash }, Infinity);
    state.put(table.institutionTokens, party, '', id);
    context.tell(party);
    return { sealedToken: token.sealed };
  },
});

/** Erases a patient once more, on an embedded ledger that was restored from before her erasure. */
export const repeatErasure = transaction({
  callers: ['operator'],
  input: z.strictObject({ patient: identifier }),
  run(context, input) {
    if (context.member !== ROOT) {
      throw new PlacetError('forbidden', 'On Fabric the ledger repeats every erasure by itself');
    }
    const patient = findPatient(context.state, input.patient);
    if (!patient) throw invalid('patient', 'no patient has this identifier', 'not-found');
    erase(context, patient);
    context.tell(institutionParty(patient.home));
    return { erased: true as const };
  },
});
