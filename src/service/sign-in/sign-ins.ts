import { randomBytes } from 'node:crypto';
import { partyOf, type Account } from '../../contract/core/caller.js';
import { isHonoured } from '../../contract/credentials/credentials.js';
import { credentials, type Credential } from '../../contract/credentials/tables.js';
import type { Batcher } from '../commit/batcher.js';
import type { NodeLimits } from '../settings.js';
import type { Mirror } from '../storage/mirror.js';
import { hashOfSecret } from './handles.js';

export const SIGN_IN_METHODS = ['passkey', 'oidc', 'demo'] as const;

/** A person's oldest sign-in makes way for the one after this many. */
const PER_PERSON = 32;

/** Someone whom the node has verified, and how. */
export interface Verified {
  readonly account: Account;
  readonly method: (typeof SIGN_IN_METHODS)[number];
  readonly credential?: Credential['id'];
  /** A passkey's count of its signatures. */
  readonly counter?: number;
}

export interface SignIn extends Verified {
  readonly id: string;
  readonly cookieHash: string;
  readonly csrfToken: string;
  readonly userAgent?: string;
  readonly createdAt: number;
  lastSeenAt: number;
}

const random = () => randomBytes(32).toString('base64url');

/**
 * Who is signed in from a browser. This lives in memory alone: renewing a sign-in costs no write,
 * no disk or backup holds one, and a restart ends them all.
 */
export class SignIns {
  readonly #byCookieHash = new Map<string, SignIn>();

  constructor(
    private readonly member: string,
    private readonly mirror: Mirror,
    private readonly batcher: Batcher,
    private readonly limits: NodeLimits,
  ) {}

  /** Records the sign-in in the account's audit trail, and only then makes its cookie. */
  async start(verified: Verified, userAgent?: string) {
    const { account, credential, counter } = verified;
    await this.batcher.submit(account, 'signIn', { credential, counter });

    const now = this.mirror.now();
    for (const old of this.#byCookieHash.values()) if (this.endOf(old) <= now) this.end(old);
    const own = this.of(account).filter((other) => other.account.staff === account.staff);
    for (const old of own.slice(PER_PERSON - 1)) this.end(old);

    const cookie = random();
    const signIn: SignIn = {
      ...verified,
      id: randomBytes(16).toString('hex'),
      cookieHash: hashOfSecret(cookie),
      csrfToken: random(),
      userAgent: userAgent?.slice(0, 256),
      createdAt: now,
      lastSeenAt: now,
    };
    this.#byCookieHash.set(signIn.cookieHash, signIn);
    return { cookie, signIn };
  }

  find(cookie: string): SignIn | undefined {
    const signIn = this.#byCookieHash.get(hashOfSecret(cookie));
    if (!signIn || this.#isLive(signIn)) return signIn;
    this.end(signIn);
    return undefined;
  }

  /** Newest first. */
  of(account: Account): SignIn[] {
    return this.#allOf(account)
      .filter((signIn) => this.#isLive(signIn))
      .reverse();
  }

  renew(signIn: SignIn): void {
    signIn.lastSeenAt = this.mirror.now();
  }

  /** When it ends, unless it is renewed. */
  endOf({ createdAt, lastSeenAt }: SignIn): number {
    const { idleSeconds, signInSeconds } = this.limits;
    return Math.min(lastSeenAt + idleSeconds * 1000, createdAt + signInSeconds * 1000);
  }

  end({ cookieHash }: SignIn): void {
    this.#byCookieHash.delete(cookieHash);
  }

  /** Leaves nothing of an account in memory. */
  forget(account: Account): void {
    for (const signIn of this.#allOf(account)) this.end(signIn);
  }

  #allOf(account: Account): SignIn[] {
    const party = partyOf(account);
    return [...this.#byCookieHash.values()].filter((one) => partyOf(one.account) === party);
  }

  /** A sign-in lasts no longer than its account, or the credential that it was made with. */
  #isLive(signIn: SignIn): boolean {
    const { account, credential } = signIn;
    const { member, mirror: state } = this;
    const now = state.now();
    const used = state.get(credentials, partyOf(account), credential);
    return (
      this.endOf(signIn) > now &&
      isHonoured({ state, member, now }, account) &&
      (credential === undefined || (used !== undefined && (used.expiresAt ?? Infinity) > now))
    );
  }
}
