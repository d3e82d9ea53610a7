// What a node submits by itself. None of these can allow anything that the rules do not.
import { z } from 'zod';
import { nodeId, ROOT } from '../../consent/hierarchy.js';
import { opaqueId } from '../../consent/rule.js';
import { invalid, PlacetError } from '../../errors.js';
import { addCredential, removeCredential } from '../credentials.js';
import { adoptOldForms } from '../documents/misread.js';
import { settleDelegations } from '../end-delegation.js';
import { erase } from '../erasure.js';
import { review, reviewLostRole } from '../holdings.js';
import { describe } from '../identity/describe.js';
import { details } from '../identity/details.js';
import { identifier, secret } from '../inputs.js';
import { findPatient } from '../people.js';
import { institutionParty } from '../table.js';
import * as table from '../tables.js';
import { ForeignCaller, speaksFor, transaction } from '../transaction.js';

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
    const before = state.get(table.patients, input.patient);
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
