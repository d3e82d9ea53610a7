import { z } from 'zod';
import { PlacetError } from '../../errors.js';
import { ACCOUNT_KINDS, partyOf } from '../caller.js';
import { homeOf } from '../consortium.js';
import { secret } from '../inputs.js';
import { addToken, ownerOf } from '../people.js';
import { invitations } from '../tables.js';
import { speaksFor, transaction } from '../transaction.js';

export const redeemInvitation = transaction({
  callers: ['anonymous'],
  input: z.strictObject({ invitationHash: z.string().max(64), token: secret }),
  run(context, { invitationHash, token }) {
    const { state, now } = context;
    const invitation = state.get(invitations, invitationHash);
    const home = invitation && homeOf(state, invitation.account);
    if (!invitation || invitation.expiresAt <= now || !home || !speaksFor(context.member, home)) {
      throw new PlacetError('invalid-invitation', 'invitation: unknown here, used or expired');
    }
    const { account } = invitation;
    state.remove(invitations, invitationHash, '', ownerOf(account));
    addToken(context, account, token);
    context.tell(partyOf(account), { actor: account });
    return { sealedToken: token.sealed, kind: account.kind };
  },
});

/** Records that the node turned a caller away at the door, before reading the request. */
export const recordForbidden = transaction({
  callers: ACCOUNT_KINDS,
  input: z.strictObject({ action: z.string().max(64) }),
  run(context, { action }) {
    context.record({ action, outcome: 'refused', reason: 'forbidden' });
    return null;
  },
});
