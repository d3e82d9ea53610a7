import { randomBytes } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import { PlacetError } from '../../errors.js';
import { Cipher, KEY_BYTES } from '../../sealing/cipher.js';

export const CEREMONY_MS = 10 * 60_000;

interface Ticket<State> {
  readonly nonce: string;
  readonly expiresAt: number;
  readonly state: State;
}

/**
 * Sign-ins and key requests that have begun. The caller carries each one's state, sealed, so that
 * strangers cannot fill the node's memory; only those that succeeded are remembered, so that none
 * succeeds twice.
 */
export class Ceremonies<State> {
  /** Made anew at each start, since that is when the memory of finished ones is lost. */
  readonly #cipher = new Cipher(randomBytes(KEY_BYTES));
  readonly #finished = new LRUCache<string, true>({ ttl: CEREMONY_MS, ttlAutopurge: true });

  constructor(
    private readonly stale = () =>
      new PlacetError('sign-in-failed', 'This attempt is unknown, used or too old; start again'),
  ) {}

  begin(state: State): Buffer {
    const nonce = randomBytes(16).toString('base64url');
    const ticket: Ticket<State> = { nonce, expiresAt: Date.now() + CEREMONY_MS, state };
    return this.#cipher.sealJson('ceremony', ticket);
  }

  /** Runs `verify` on the state that {@link begin} was given. */
  async finish<T>(base64url: string, verify: (state: State) => Promise<T>): Promise<T> {
    const opened = this.#cipher.tryOpen('ceremony', Buffer.from(base64url, 'base64url'));
    const ticket = this.#live(opened && (JSON.parse(opened.toString()) as Ticket<State>));
    const result = await verify(ticket.state);
    // Again: a copy of this request may have finished meanwhile.
    this.#finished.set(this.#live(ticket).nonce, true);
    return result;
  }

  #live(ticket: Ticket<State> | undefined): Ticket<State> {
    if (ticket && ticket.expiresAt > Date.now() && !this.#finished.has(ticket.nonce)) return ticket;
    throw this.stale();
  }
}
