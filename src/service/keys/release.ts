import { setTimeout as sleep } from 'node:timers/promises';
import { refused } from '../../attestation/claims.js';
import { OPERATOR } from '../../contract/core/caller.js';
import type { Rows } from '../../contract/core/table.js';
import { bindingOf, type KeyRequest } from '../../contract/governance/key-request.js';
import { trustOf } from '../../contract/governance/trust.js';
import { isRefusal, PlacetError } from '../../errors.js';
import { envelopeFor } from '../../sealing/identity.js';
import type { Keyring } from '../../sealing/keyring.js';
import type { Batcher } from '../commit/batcher.js';
import { Ceremonies } from '../sign-in/ceremonies.js';
import { asText } from './key-file.js';
import type { Membership } from './membership.js';
import { RELEASE } from './request.js';
import type { Attester } from './tsm.js';

const RETRY_MS = 1_000;

/** The giving side of key release. */
export class KeyRelease {
  readonly #challenges = new Ceremonies<null>(
    () =>
      new PlacetError('attestation-refused', 'The challenge is stale: unknown, used or too old'),
  );

  constructor(
    private readonly keyring: Keyring,
    private readonly mirror: Rows,
    private readonly batcher: Batcher,
    private readonly isOf: (member: string, given: Membership, binding: Buffer) => boolean,
  ) {}

  get mode(): 'software' | 'hardware' {
    const own = this.keyring.attested?.publicKey;
    const isKnown = trustOf(this.mirror).attested.some(({ publicKey }) => publicKey === own);
    return isKnown ? 'hardware' : 'software';
  }

  challenge(): string {
    return this.#challenges.begin(null).toString('base64url');
  }

  /** The keys leave only once the ledger has the release, and the key to which later ones go. */
  async release(request: KeyRequest, membership?: Membership): Promise<string> {
    const { member, challenge, evidence } = request;
    await this.#challenges.finish(challenge, () => {
      const isMember = membership && this.isOf(member, membership, bindingOf(request));
      if (evidence.kind !== 'software' && !isMember) {
        throw refused(`the node has not shown that it is of "${member}"`);
      }
      return this.batcher.submit(OPERATOR, 'releaseKeys', request);
    });
    const keys = JSON.stringify(asText(this.keyring.epochs.all));
    return envelopeFor(request.publicKey, RELEASE, Buffer.from(keys));
  }

  /** For a node in hardware mode whose keys no member gave it. Waits for a majority to be up. */
  async announce(member: string, attest: Attester, signal: AbortSignal): Promise<void> {
    const asked = { member, challenge: '', publicKey: this.keyring.attested?.publicKey ?? '' };
    const request = { ...asked, evidence: await attest(bindingOf(asked)) };
    while (!signal.aborted) {
      try {
        await this.batcher.submit(OPERATOR, 'releaseKeys', request);
        return;
      } catch (error) {
        if (isRefusal(error)) throw error;
        await sleep(RETRY_MS, undefined, { ref: false });
      }
    }
  }
}
