import { z } from 'zod';
import { dateText, opaqueId } from '../../consent/rule.js';
import { PlacetError } from '../../errors.js';
import { ACCOUNT_KINDS, partyOf } from '../caller.js';
import {
  addCredential,
  lifetimeUnder,
  noteOnCredential,
  redeem,
  revokeCredentials,
} from '../credentials.js';
import { credentialName, madeWith, secret, signInCredential } from '../inputs.js';
import { credentials, type Credential } from '../tables.js';
import { transaction, type Context } from '../transaction.js';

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
    token: secret,
    madeWith,
  }),
  run(context, { name, to, token, madeWith }) {
    const { calendar, now } = context;
    const expiresAt = to === undefined ? undefined : calendar.upcoming(now, undefined, to).to;
    const credential = addOwn(
      context,
      { kind: 'token', hash: token.hash, name, expiresAt },
      madeWith,
    );
    return { credential, sealedToken: token.sealed };
  },
});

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
    if (!credential) throw new PlacetError('not-found', 'You have no credential with this id');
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
