// Invitations, credentials and sign-ins.
import { z } from 'zod';
import { purposeMeant } from '../../consent/default-trees.js';
import { nodeId } from '../../consent/hierarchy.js';
import { dateText, opaqueId } from '../../consent/rule.js';
import { invalid, PlacetError } from '../../errors.js';
import { ACCOUNT_KINDS, partyOf, type Account } from '../core/caller.js';
import { ForeignCaller, speaksFor, transaction, type Context } from '../core/context.js';
import {
  credentialName,
  identifier,
  madeWith,
  personName,
  secret,
  signInCredential,
} from '../core/inputs.js';
import { institutionParty } from '../core/table.js';
import { homeOf } from '../governance/consortium.js';
import { findSubject } from '../patients/patients.js';
import { assignDuty } from '../staff/administrators.js';
import { answersFor, DUTIES, dutyOf } from '../staff/duties.js';
import { processorById, rolesThatFit } from '../staff/roles.js';
import { processors } from '../staff/tables.js';
import {
  addCredential,
  invite,
  lifetimeUnder,
  noteOnCredential,
  redeem,
  removeCredential,
  revokeCredentials,
} from './credentials.js';
import { credentials, institutionTokens, type Credential } from './tables.js';

const invitationHash = z.string().max(64);

export const redeemInvitation = transaction({
  callers: ['anonymous'],
  input: z.strictObject({ invitationHash, token: secret }),
  run(context, { invitationHash, token }) {
    const { account } = redeem(context, invitationHash, { kind: 'token', hash: token.hash });
    return { sealedToken: token.sealed, kind: account.kind };
  },
});

/** Binds a passkey, or an identity at an OpenID Connect provider, to whoever was invited. */
export const redeemForSignIn = transaction({
  callers: ['anonymous'],
  input: z.strictObject({ invitationHash, credential: signInCredential }),
  run: (context, input) => redeem(context, input.invitationHash, input.credential),
});

/** Records a sign-in that the caller's node has verified. The sign-in itself stays on that node. */
export const signIn = transaction({
  callers: ACCOUNT_KINDS,
  input: z.strictObject({
    /** Left out by a demo's personas. */
    credential: opaqueId.optional(),
    /** Left out just after a passkey was made, when it has signed nothing yet. */
    counter: z.number().int().nonnegative().optional(),
  }),
  run(context, { credential: id, counter }) {
    const { state, now, account } = context;
    if (id === undefined) {
      if (!context.consortium.demo) throw new PlacetError('forbidden', 'This is not a demo');
      context.record();
      return null;
    }
    const credential = state.get(credentials, partyOf(account), id);
    if (!credential) throw new PlacetError('sign-in-failed', 'This credential has been revoked');
    // WebAuthn, section 6.1.1: a passkey that counts, and does not count on, has been copied.
    const counted = credential.passkey?.counter ?? 0;
    if (counter !== undefined && counted > 0 && counter <= counted) {
      throw new PlacetError('sign-in-failed', 'This passkey seems to have been copied');
    }
    const passkey = credential.passkey && { ...credential.passkey, counter: counter ?? counted };
    state.put(credentials, partyOf(account), id, { ...credential, passkey, lastUsedAt: now });
    context.record(noteOnCredential(credential));
    return null;
  },
});

export const createToken = transaction({
  callers: ACCOUNT_KINDS,
  input: z.strictObject({
    name: credentialName,
    to: dateText
      .optional()
      .describe('Left out, it lasts until it is revoked, or for as long as what you sent'),
    purpose: nodeId.optional().describe('For a processor. `/fhir` then needs no header for it'),
    role: nodeId.optional().describe('Likewise'),
    institution: nodeId.optional().describe('Likewise'),
    token: secret,
    madeWith,
  }),
  run(context, { name, to, token, madeWith, ...terms }) {
    const { calendar, now } = context;
    const expiresAt = to === undefined ? undefined : calendar.upcoming(now, undefined, to).to;
    const credential = addOwn(
      context,
      { kind: 'token', hash: token.hash, name, expiresAt, terms: termsOfToken(context, terms) },
      madeWith,
    );
    return { credential, sealedToken: token.sealed };
  },
});

function termsOfToken(context: Context, given: NonNullable<Credential['terms']>) {
  const { state, account, hierarchies } = context;
  const [named] = Object.entries(given).find(([, value]) => value) ?? [];
  if (named === undefined) return undefined;
  if (account.kind !== 'processor') throw invalid(named, "is only for a processor's token");
  const { role, institution } = given;
  if (rolesThatFit(processorById(state, account.id), given).length === 0 && (role ?? institution)) {
    throw invalid('role', 'you hold no such role', 'role-not-held');
  }
  const purpose = given.purpose && purposeMeant(hierarchies.purpose, given.purpose, 'purpose');
  return { purpose, role, institution };
}

export const addPasskey = transaction({
  callers: ACCOUNT_KINDS,
  input: signInCredential.options[0].extend({ madeWith }),
  run: (context, { madeWith, ...passkey }) => addOwn(context, passkey, madeWith),
});

export const revokeCredential = transaction({
  callers: ACCOUNT_KINDS,
  input: z.strictObject({ id: opaqueId }),
  run(context, { id }): Credential {
    const credential = context.state.get(credentials, partyOf(context.account), id);
    if (!credential || !answersFor(context.state, context.account, credential.staff)) {
      throw new PlacetError('not-found', 'You have no credential with this id');
    }
    revokeCredentials(context, context.account, (one) => one.id === id);
    context.record(noteOnCredential(credential));
    return credential;
  },
});

/** Records that the node turned a caller away at the door, before reading the request. */
export const recordForbidden = transaction({
  callers: ACCOUNT_KINDS,
  input: z.strictObject({
    action: z.string().max(64),
    reason: z.string().max(64).default('forbidden'),
    /** The patient of whom the refusal shows that she is enrolled. */
    found: opaqueId.optional(),
  }),
  run(context, { action, reason, found }) {
    if (found !== undefined) context.found.add(found);
    context.record({ action, outcome: 'refused', reason });
    return null;
  },
});

function addOwn(
  context: Context,
  given: Parameters<typeof addCredential>[2],
  maker?: string,
): Credential {
  const most = lifetimeUnder(context, maker);
  const ends = [given.expiresAt, most.expiresAt].filter((end) => end !== undefined);
  const expiresAt = ends.length > 0 ? Math.min(...ends) : undefined;
  const credential = addCredential(context, context.account, { ...given, ...most, expiresAt });
  context.record({ action: 'addCredential', ...noteOnCredential(credential) });
  return credential;
}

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
    const earlier = state.get(credentials, party, state.get(institutionTokens, party));
    if (earlier) removeCredential(context, account, earlier);
    const { id } = addCredential(context, account, { kind: 'token', hash: token.hash }, Infinity);
    state.put(institutionTokens, party, '', id);
    context.tell(party);
    return { sealedToken: token.sealed };
  },
});

export const issueInvitation = transaction({
  callers: ['institution'],
  input: z.strictObject({
    patient: identifier.optional(),
    processor: opaqueId.optional(),
    staff: personName.optional().describe('The name of someone who is to act as the institution'),
    duty: z
      .enum(DUTIES)
      .optional()
      .describe('Of `staff`. Left out, it stays; a newcomer is `full`'),
    secret,
    madeWith,
  }),
  run(context, { patient, processor, staff, duty, ...given }) {
    if ([patient, processor, staff].filter((one) => one !== undefined).length !== 1) {
      throw invalid('patient', 'give either a patient, a processor or a member of staff');
    }
    if (duty !== undefined && staff === undefined) throw invalid('duty', 'is only for `staff`');
    if (!patient && dutyOf(context.state, context.account) !== 'full') {
      throw new PlacetError('forbidden', 'Only a full administrator invites others than patients');
    }
    if (staff !== undefined) {
      if (duty !== undefined) assignDuty(context, staff, duty);
      context.record({ invitee: staff, answer: duty });
      return invite(context, { kind: 'institution', id: context.me, staff }, given);
    }
    const subject = patient && findSubject(context.state, patient);
    const account: Account = patient
      ? { kind: 'patient', id: subject?.patient ?? '' }
      : { kind: 'processor', id: processor ?? '' };
    // Another institution's person looks like nobody.
    if (homeOf(context.state, account) !== context.me) {
      throw invalid(account.kind, 'is not enrolled at your institution', 'not-found');
    }
    if (processor !== undefined) {
      const { isShutOut, ...admitted } = processorById(context.state, processor);
      if (isShutOut) context.state.put(processors, processor, '', admitted);
    }
    context.record({ subject, processor });
    context.tell(account.id, { processor });
    return invite(context, account, given);
  },
});
