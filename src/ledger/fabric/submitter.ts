import { setTimeout as sleep } from 'node:timers/promises';
import { GatewayError, StatusCode, type Transaction } from '@hyperledger/fabric-gateway';
import { PlacetError } from '../../errors.js';
import { Conflict } from '../port.js';
import { within, type Connection } from './connection.js';
import { declineIn, DECLINES, type Decline } from './proposal.js';
import type { Subscription } from './subscription.js';

const ENDORSE_MS = 10_000;
const RESUBMIT_MS = 3_000;
/** After losing a race, how long to wait for the winner's block before running again. */
const WINNER_MS = 250;
/** A member that is this often behind in a row is passed over. */
const LAGS_ALLOWED = 3;

/** Takes one chaincode call through endorsement and ordering to a known outcome. */
export class Submitter {
  /** The other members' MSP ids. One that fails goes to the back. */
  readonly #partners: string[];

  constructor(
    private readonly connection: Connection,
    private readonly subscription: Subscription,
  ) {
    const { members, self } = connection.config;
    // Each member starts with its successor, which spreads the work of endorsing.
    const at = members.indexOf(self);
    this.#partners = [...members.slice(at + 1), ...members.slice(0, at)].map(({ mspId }) => mspId);
  }

  /** Resolves once the transaction is valid and the follower has it. */
  async submit(name: string, transientData?: Record<string, Buffer>): Promise<void> {
    const { subscription } = this;
    const { height } = subscription;
    try {
      await this.#order(await this.#endorse(name, transientData));
    } catch (error) {
      if (error instanceof Conflict) await subscription.reach(height + 1, WINNER_MS);
      throw error;
    }
  }

  async #endorse(name: string, transientData?: Record<string, Buffer>): Promise<Transaction> {
    const { members, self, commitSeconds } = this.connection.config;
    const started = Date.now();
    for (let attempt = 1; ; attempt++) {
      const partners = this.#partners.slice(0, Math.floor(members.length / 2));
      const endorsingOrganizations = [self.mspId, ...partners];
      try {
        return await this.connection.contract
          .newProposal(name, { transientData, endorsingOrganizations })
          .endorse(within(ENDORSE_MS));
      } catch (cause) {
        const details = cause instanceof GatewayError ? cause.details : [];
        const declines = details.flatMap(({ message }) => declineIn(message) ?? []);
        const late = declines.includes('skewed') && Date.now() - started > 1_000;
        if (late || declines.includes('stale') || declines.includes('reserved')) {
          throw new Conflict();
        }
        const lagging = declines.includes('behind');
        if (!lagging || attempt % LAGS_ALLOWED === 0) {
          const named = partners.filter((id) => details.some(({ mspId }) => mspId === id));
          this.#passOver(details.length > 0 ? named : partners.slice(0, 1));
        }
        const patience = (lagging ? commitSeconds : commitSeconds / 6) * 1000;
        const triedAll = attempt >= members.length && Date.now() - started > patience;
        if (this.subscription.problem || triedAll) throw notEndorsed(declines[0], cause);
        await sleep(Math.min(attempt ** 2 * 5, 500));
      }
    }
  }

  /**
   * Only a block tells the outcome: a submission that failed may still have been ordered. Until
   * then the same signed transaction is sent again, and Fabric never applies one id twice.
   */
  async #order(transaction: Transaction): Promise<void> {
    const { commitSeconds } = this.connection.config;
    const id = transaction.getTransactionId();
    const outcome = this.subscription.outcomeOf(id, commitSeconds * 1000);
    let timer: NodeJS.Timeout | undefined;
    let known = false;
    const send = async () => {
      const sent = await transaction.submit(within(ENDORSE_MS)).catch(() => undefined);
      if (!known) timer = setTimeout(() => void send(), sent ? RESUBMIT_MS : RESUBMIT_MS / 6);
    };
    void send();
    const code = await outcome;
    known = true;
    clearTimeout(timer);

    if (code === StatusCode.VALID) return;
    if (code === StatusCode.MVCC_READ_CONFLICT) throw new Conflict();
    if (code !== undefined) {
      throw new PlacetError('unavailable', `Fabric refused the batch with validation code ${code}`);
    }
    throw new PlacetError(
      'outcome-unknown',
      'The ledger did not answer in time; repeat the request with the same Idempotency-Key',
    );
  }

  #passOver(failed: readonly string[]): void {
    const working = this.#partners.filter((id) => !failed.includes(id));
    this.#partners.splice(0, Infinity, ...working, ...failed);
  }
}

function notEndorsed(decline: Decline | undefined, cause: unknown): PlacetError {
  const why = decline ? DECLINES[decline] : 'too few of them can be reached';
  return new PlacetError('unavailable', `No majority of members endorsed it: ${why}`, { cause });
}
