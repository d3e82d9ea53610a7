// What a node submits by itself. None of these can allow anything that the rules do not.
import { z } from 'zod';
import { nodeId, ROOT } from '../../consent/hierarchy.js';
import { opaqueId } from '../../consent/rule.js';
import { invalid, PlacetError } from '../../errors.js';
import { addCredential, removeCredential } from '../credentials.js';
import { erase } from '../erasure.js';
import { review, reviewLostRole } from '../holdings.js';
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
