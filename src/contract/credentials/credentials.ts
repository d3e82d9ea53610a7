// Invitations, and the tokens, passkeys and outside identities that they lead to.
import { PlacetError } from '../../errors.js';
import { partyOf, type Account } from '../core/caller.js';
import { speaksFor, type Context } from '../core/context.js';
import type { Secret } from '../core/inputs.js';
import { compound, institutionParty, type Rows } from '../core/table.js';
import { homeOf } from '../governance/consortium.js';
import { processors } from '../staff/tables.js';
import {
  credentialHolders,
  credentials,
  invitations,
  lastInvitations,
  staffShutOuts,
  type Credential,
  type Invitation,
} from './tables.js';

/** A member's view of the ledger at one moment. */
interface Standpoint {
  readonly state: Rows;
  readonly member: string;
  readonly now: number;
}

/** The patient whose key seals an account's secrets, so that erasure takes them too. */
const ownerOf = (account: Account) => (account.kind === 'patient' ? account.id : undefined);

/** With the kind, or the id of a passkey, which is no secret, would pass for a token. */
const holderKey = ({ kind, hash }: Pick<Credential, 'kind' | 'hash'>) => compound(kind, hash);

export function isHonoured({ state, member }: Standpoint, account: Account): boolean {
  const home = homeOf(state, account);
  const isShutOut = account.kind === 'processor' && state.get(processors, account.id)?.isShutOut;
  return home !== undefined && !isShutOut && speaksFor(member, home);
}

/** Whose credential this is, if it is live and the member speaks for them. */
export function holderOf(at: Standpoint, kind: Credential['kind'], hash: string) {
  const holder = at.state.get(credentialHolders, holderKey({ kind, hash }));
  const live = holder && (holder.expiresAt ?? Infinity) > at.now && isHonoured(at, holder.account);
  return live ? holder : undefined;
}

export type Lifetime = Pick<Credential, 'expiresAt' | 'madeWith'>;

/** What is made with a credential that expires lasts no longer than that one does. */
export function lifetimeUnder({ state, now, account }: Context, id: string | undefined): Lifetime {
  if (id === undefined) return {};
  const maker = state.get(credentials, partyOf(account), id);
  if (!maker || (maker.expiresAt ?? Infinity) <= now) {
    throw new PlacetError('unauthenticated', 'This credential has ended');
  }
  const { expiresAt, madeWith = [] } = maker;
  return expiresAt === undefined ? {} : { expiresAt, madeWith: [...madeWith, id] };
}

/** @param limit how many the account may have, which must not keep the operator out */
export function addCredential(
  context: Context,
  account: Account,
  given: Omit<Credential, 'id' | 'createdAt' | 'staff'>,
  limit = context.consortium.limits.credentials,
): Credential {
  const { state, now } = context;
  const party = partyOf(account);
  if (state.get(credentialHolders, holderKey(given))) {
    throw new PlacetError('conflict', 'This credential belongs to an account already');
  }
  const held = state.list(credentials, party);
  const expired = held.filter(({ expiresAt = Infinity }) => expiresAt <= now);
  if (held.length - expired.length >= limit) {
    throw new PlacetError('limit-reached', `The account is at the limit credentials (${limit})`);
  }
  for (const old of expired) removeCredential(context, account, old);

  const credential = { ...given, id: context.newId(), staff: account.staff, createdAt: now };
  const holder = { account, credential: credential.id, expiresAt: given.expiresAt };
  state.put(credentials, party, credential.id, credential);
  state.put(credentialHolders, holderKey(given), '', holder, ownerOf(account));
  return credential;
}

export function removeCredential({ state }: Context, account: Account, credential: Credential) {
  state.remove(credentials, partyOf(account), credential.id);
  state.remove(credentialHolders, holderKey(credential), '', ownerOf(account));
}

/** With them go all that they led to. Returns how many went. */
export function revokeCredentials(
  context: Context,
  account: Account,
  isMeant: (one: Credential) => boolean,
) {
  const all = context.state.list(credentials, partyOf(account));
  const ids = all.filter(isMeant).map(({ id }) => id);
  const gone = all.filter(({ id, madeWith = [] }) =>
    [id, ...madeWith].some((one) => ids.includes(one)),
  );
  for (const credential of gone) removeCredential(context, account, credential);
  return gone.length;
}

/** After a merge she signs in to the one record with what she had for either. */
export function handOverCredentials({ state }: Context, held: readonly Credential[], into: string) {
  const account = { kind: 'patient', id: into } as const;
  for (const credential of held) {
    const { id, expiresAt } = credential;
    state.put(credentials, into, id, credential);
    const holder = { account, credential: id, expiresAt };
    state.put(credentialHolders, holderKey(credential), '', holder, into);
  }
}

export const noteOnCredential = ({ kind, name, staff }: Credential) => ({
  credential: { kind, name },
  invitee: staff,
});

/** Opens an invitation. An earlier one that is still open stops working: its letter may be lost. */
export function invite(
  context: Context,
  account: Account,
  given: { secret: Secret; madeWith?: string },
) {
  const { state, now, me: institution } = context;
  const { hash, sealed } = given.secret;
  const { staff } = context.account;
  const shutOuts = state.get(staffShutOuts, institutionParty(institution), staff) ?? 0;
  const issuer = { institution, staff, shutOuts, ...lifetimeUnder(context, given.madeWith) };
  cancelInvitation(context, account);
  if (state.get(invitations, hash)) throw new PlacetError('conflict', 'This secret is in use');
  const lasts = context.consortium.limits.invitationSeconds * 1000;
  const expiresAt = Math.min(now + lasts, issuer.expiresAt ?? Infinity);
  state.put(invitations, hash, '', { account, expiresAt, issuer }, ownerOf(account));
  state.put(lastInvitations, partyOf(account), account.staff ?? '', hash);
  return { sealedInvitation: sealed, expiresAt };
}

export function cancelInvitation({ state }: Context, account: Account): void {
  const open = state.get(lastInvitations, partyOf(account), account.staff);
  if (open !== undefined) state.remove(invitations, open, '', ownerOf(account));
}

/** It ends with the right of whoever issued it, who has seen its secret. */
function isOpen(rows: Rows, { expiresAt, issuer }: Invitation, now: number): boolean {
  if (!issuer) return expiresAt > now;
  const { institution, staff, shutOuts, madeWith = [] } = issuer;
  const party = institutionParty(institution);
  return (
    expiresAt > now &&
    (rows.get(staffShutOuts, party, staff) ?? 0) === shutOuts &&
    madeWith.every((id) => rows.get(credentials, party, id))
  );
}

export function openInvitation(at: Standpoint, hash: string) {
  const invitation = at.state.get(invitations, hash);
  if (invitation && isOpen(at.state, invitation, at.now) && isHonoured(at, invitation.account)) {
    return invitation;
  }
  throw new PlacetError('invalid-invitation', 'invitation: unknown here, used or expired');
}

/** Uses an invitation up for one credential. */
export function redeem(context: Context, hash: string, given: Parameters<typeof addCredential>[2]) {
  const { account, issuer } = openInvitation(context, hash);
  context.state.remove(invitations, hash, '', ownerOf(account));
  // A patient or processor gets an account of their own. Staff get that of the issuer.
  const { expiresAt, madeWith } = (account.kind === 'institution' ? issuer : undefined) ?? {};
  const credential = addCredential(context, account, { ...given, expiresAt, madeWith });
  const note = { action: 'redeemInvitation', actor: account, ...noteOnCredential(credential) };
  context.tell(partyOf(account), note);
  return { account, credential };
}

export const STANDINGS = ['active', 'invited', 'none'] as const;

/**
 * Whether a person can sign in, or could with an invitation that is open.
 *
 * @param staff for an institution, which of its staff
 */
export function standingOf(rows: Rows, party: string, now: number, staff?: string) {
  const isLive = (one: Credential) => one.staff === staff && (one.expiresAt ?? Infinity) > now;
  if (rows.list(credentials, party).some(isLive)) return 'active' as const;
  const invitation = rows.get(invitations, rows.get(lastInvitations, party, staff) ?? '');
  return invitation && isOpen(rows, invitation, now) ? ('invited' as const) : ('none' as const);
}

export const invitedStaffOf = (rows: Rows, party: string) =>
  rows.list(lastInvitations, party).map((hash) => rows.get(invitations, hash)?.account.staff);
