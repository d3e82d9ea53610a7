import { randomBytes } from 'node:crypto';
import { setImmediate } from 'node:timers/promises';
import type { Caller } from '../contract/caller.js';
import { execute } from '../contract/execute.js';
import type { Command, InputOf, Outcome, ResultOf, TransactionName } from '../contract/execute.js';
import { PlacetError } from '../errors.js';
import type { Ledger } from '../ledger/port.js';
import type { Keyring } from '../sealing/keyring.js';
import { sealBatch } from '../sealing/segment.js';
import type { Logger } from './log.js';
import type { Replica } from './replica.js';

/** The work of one batch, counted in ordinary commands. */
const BATCH_WEIGHT = 256;

export interface SubmitOptions {
  readonly idempotency?: Command['idempotency'];
  /** How many ordinary commands this one is worth. */
  readonly weight?: number;
}

interface Waiting {
  readonly command: Command;
  readonly weight: number;
  readonly resolve: (result: unknown) => void;
  readonly reject: (error: unknown) => void;
}

interface Parts {
  readonly member: string;
  readonly keyring: Keyring;
  readonly replica: Replica;
  readonly ledger: Ledger;
  readonly log: Logger;
  readonly queuedCommands: number;
}

/**
 * Commands that arrive during a commit form the next batch, and share its flush. No caller hears
 * a result, or a refusal, before the batch that records it is durable.
 */
export class Batcher {
  readonly #queue: Waiting[] = [];
  #running: Promise<void> | undefined;
  #closed = false;
  #trouble: unknown;

  constructor(private readonly parts: Parts) {}

  /** Why the last batch failed as a whole, if it did. */
  get trouble(): unknown {
    return this.#trouble;
  }

  submit<Name extends TransactionName>(
    caller: Caller,
    name: Name,
    input: InputOf<Name>,
    { idempotency, weight = 1 }: SubmitOptions = {},
  ): Promise<ResultOf<Name>> {
    return new Promise((resolve, reject) => {
      const { queuedCommands } = this.parts;
      if (this.#closed) throw new PlacetError('unavailable', 'The node is shutting down');
      if (this.#queue.length >= queuedCommands) {
        throw new PlacetError('unavailable', `At the limit queuedCommands (${queuedCommands})`);
      }
      const command = { name, caller, input, idempotency };
      this.#queue.push({ command, weight, resolve: resolve as Waiting['resolve'], reject });
      this.#running ??= this.#drain();
    });
  }

  /** Finishes what is queued, and takes no more. */
  async close(): Promise<void> {
    this.#closed = true;
    await this.#running;
  }

  async #drain(): Promise<void> {
    while (this.#queue.length > 0) {
      // Not a timer: this only lets requests that have already arrived join the batch.
      await setImmediate();
      const batch = this.#take();
      const outcomes = await this.#commit(batch).catch((error: unknown) => {
        this.#fail(error);
        return batch.map(() => ({ error }));
      });
      outcomes.forEach((outcome, index) => {
        if ('result' in outcome) batch[index]?.resolve(outcome.result);
        else batch[index]?.reject(outcome.error);
      });
    }
    this.#running = undefined;
  }

  #take(): Waiting[] {
    let weight = 0;
    const full = this.#queue.findIndex((waiting) => (weight += waiting.weight) >= BATCH_WEIGHT);
    return this.#queue.splice(0, full === -1 ? this.#queue.length : full + 1);
  }

  async #commit(waiting: readonly Waiting[]): Promise<readonly Outcome[]> {
    const { member, keyring, replica, ledger } = this.parts;
    await ledger.catchUp();
    const batch = {
      member,
      time: replica.mirror.now(),
      seed: randomBytes(32).toString('hex'),
      commands: waiting.map(({ command }) => command),
    };
    const { outcomes, effects } = execute(replica.mirror, batch);
    if (!effects) return outcomes;

    await ledger.commit(batch, sealBatch(keyring, replica.keys.keyOf, batch, effects));
    this.#trouble = undefined;
    try {
      await ledger.catchUp();
    } catch (error) {
      // The batch is durable, and nothing more is decided until the mirror has it. Only an
      // erasure promises more than being recorded.
      if (effects.erased.length > 0) throw error;
      this.#fail(error);
    }
    return outcomes;
  }

  #fail(error: unknown): void {
    if (this.#trouble === undefined) this.parts.log.error({ err: error }, 'a batch failed');
    this.#trouble = error;
  }
}
