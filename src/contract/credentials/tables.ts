import type { Requester } from '../../consent/decision.js';
import type { Account } from '../core/caller.js';
import type { Passkey } from '../core/inputs.js';
import { Table } from '../core/table.js';

/** By the name of a member of an institution's staff: how often they have been shut out. */
export const staffShutOuts = Table.ofParty<number>('staffShutOut', 'keyed');

export const CREDENTIAL_KINDS = ['token', 'passkey', 'oidc'] as const;
export interface Credential {
  readonly id: string;
  readonly kind: (typeof CREDENTIAL_KINDS)[number];
  /** Of the token, of the passkey's id, or of the identity at an OpenID Connect provider. */
  readonly hash: string;
  readonly name?: string;
  readonly staff?: string;
  readonly createdAt: number;
  readonly expiresAt?: number;
  /** The expiring credentials that led to it. It ends with each of them. */
  readonly madeWith?: readonly string[];
  /** The last sign-in. A token's uses are not counted: each would be a write. */
  readonly lastUsedAt?: number;
  readonly passkey?: Passkey;
  /** Of a processor's token: what a request means where it does not say. */
  readonly terms?: Partial<Pick<Requester, 'purpose' | 'role' | 'institution'>>;
  /** Set for a program's. Its terms are then limits, and it opens little but `/fhir`. */
  readonly scopes?: readonly string[];
}
export const credentials = Table.ofParty<Credential>('credential', 'keyed');
/** By kind and hash. */
export const credentialHolders = Table.lookup<{
  account: Account;
  credential: string;
  expiresAt?: number;
}>('credentialHolder', 'single');
/** The credential that the operator last gave an institution, which the next replaces. */
export const institutionTokens = Table.ofParty<string>('institutionToken', 'single');

export interface Invitation {
  readonly account: Account;
  readonly expiresAt: number;
  /** Whoever issued it has seen its secret. */
  readonly issuer?: Pick<Credential, 'staff' | 'expiresAt' | 'madeWith'> & {
    readonly institution: string;
    /** How often that member of its staff had been shut out by then. */
    readonly shutOuts: number;
  };
}
/** By the hash of the secret. */
export const invitations = Table.lookup<Invitation>('invitation', 'single');
/** The hash of the last invitation, which the next replaces. An institution's are by staff name. */
export const lastInvitations = Table.ofParty<string>('lastInvitation', 'keyed');
