import { randomBytes } from 'node:crypto';
import { setImmediate } from 'node:timers/promises';
import { isAccount, OPERATOR, type Caller } from '../../contract/core/caller.js';
import { ForeignCaller, RotationDue } from '../../contract/core/context.js';
import type { Effects } from '../../contract/core/draft.js';
import { versions } from '../../contract/core/tables.js';
import {
  execute,
  isForeign,
  type Command,
  type InputOf,
  type Outcome,
  type ResultOf,
  type TransactionName,
} from '../../contract/execute.js';
import { LabelsOutdated } from '../../contract/records/labelling.js';
import { isRefusal, PlacetError } from '../../errors.js';
import { Conflict, type Ledger } from '../../ledger/port.js';
import type { Keyring } from '../../sealing/keyring.js';
import { sealBatch } from '../../sealing/segment.js';
import { checkMode, nextRotation } from '../keys/entitlement.js';
import type { Logger } from '../log.js';
import type { Replica } from '../storage/replica.js';
import { AtHand, MOST_LOADS, Unread, unreadIn } from '../storage/unread.js';
import { Pace, type Job } from './pace.js';

/** The work of one batch, counted in ordinary commands. */
const BATCH_WEIGHT = 256;
/** How long a command may wait for its turn, lost races included. */
const PATIENCE_MS = 60_000;
const LOSSES_BEFORE_PRECEDENCE = 2;

export interface SubmitOptions {
  readonly idempotency?: Command['idempotency'];
  readonly signature?: Command['signature'];
  /** How many ordinary commands this one is worth. */
  readonly weight?: number;
  /** The job of which it is a step, which gives way to people's requests. */
  readonly bulk?: Job;
  /** It is how a caller waits for a long job, which must not give way to it. */
  readonly polling?: boolean;
}

interface Waiting {
  readonly command: Command;
  readonly weight: number;
  readonly since: number;
  losses: number;
  /** How often it has waited for a table to be read. */
  readonly loads: number;
  readonly settle: (outcome: Outcome) => void;
}

interface Parts {
  readonly member: string;
  readonly keyring: Keyring;
  readonly replica: Replica;
  readonly ledger: Ledger;
  readonly log: Logger;
  readonly queuedCommands: number;
  /** Resolves once the records that a command met have been labelled again. */
  readonly awaitLabels?: (outdated: LabelsOutdated) => Promise<void>;
}

/**
 * Commands that arrive during a commit form the next batch, and share its flush. No caller hears
 * a result, or a refusal, before the batch that records it is durable.
 */
export class Batcher {
  readonly pace = new Pace();
  readonly #queue: Waiting[] = [];
  /** Commands about a party that another member got to first. They go in batches of their own. */
  readonly #contended: Waiting[] = [];
  #running: Promise<void> | undefined;
  #closed = false;
  #trouble: { readonly error: unknown; readonly at: number } | undefined;

  constructor(private readonly parts: Parts) {}

  /** Why and when the last batch failed as a whole, if it did. */
  get trouble() {
    return this.#trouble;
  }

  get queued(): number {
    return this.#queue.length + this.#contended.length;
  }

  async submit<Name extends TransactionName>(
    caller: Caller,
    name: Name,
    input: InputOf<Name>,
    { idempotency, signature, weight = 1, bulk, polling }: SubmitOptions = {},
  ): Promise<ResultOf<Name>> {
    if (bulk) await bulk.turn();
    else if (isAccount(caller) && !polling) this.pace.noteRequest();
    const { queuedCommands } = this.parts;
    if (this.#closed) throw new PlacetError('unavailable', 'The node is shutting down');
    if (this.queued >= queuedCommands) {
      throw new PlacetError('unavailable', `At the limit queuedCommands (${queuedCommands})`);
    }
    for (let loads = 0; ; loads++) {
      const outcome = await new Promise<Outcome>((settle) => {
        const command = { name, caller, input, idempotency, signature };
        this.#queue.push({ command, weight, since: Date.now(), losses: 0, loads, settle });
        this.#running ??= this.#drain();
      });
      if ('result' in outcome) return outcome.result as ResultOf<Name>;
      const { error } = outcome;
      const { awaitLabels, replica } = this.parts;
      if (error instanceof Unread) await replica.mirror.load(error.table, error.group);
      else if (error instanceof LabelsOutdated && awaitLabels) await awaitLabels(error);
      else throw error;
    }
  }

  /** Resolves once the mirror has all that this node can learn to be committed. */
  refresh(): Promise<void> {
    const { ledger } = this.parts;
    return ledger.refresh?.() ?? ledger.catchUp();
  }

  /** Finishes what is queued, and takes no more. */
  async close(): Promise<void> {
    this.#closed = true;
    await this.#running;
  }

  async #drain(): Promise<void> {
    while (this.queued > 0) {
      // Not a timer: this only lets requests that have already arrived join the batch.
      await setImmediate();
      await this.#run(take(this.#contended));
      await this.#run(take(this.#queue));
    }
    this.#running = undefined;
  }

  async #run(waiting: readonly Waiting[]): Promise<void> {
    try {
      while ((waiting = withoutOverdue(waiting)).length > 0) waiting = await this.#attempt(waiting);
    } catch (error) {
      this.#fail(error);
      for (const { settle } of waiting) settle({ error });
    }
  }

  /** Returns the commands that must be tried again at once. */
  async #attempt(waiting: readonly Waiting[]): Promise<readonly Waiting[]> {
    const { member, keyring, replica, ledger } = this.parts;
    await ledger.catchUp();
    checkMode(replica.mirror, keyring);
    const batch = {
      member,
      time: replica.mirror.now(),
      seed: randomBytes(32).toString('hex'),
      commands: waiting.map(({ command }) => command),
    };
    const mayWait = waiting.every(({ loads }) => loads < MOST_LOADS);
    const execution = execute(mayWait ? new AtHand(replica.mirror) : replica.mirror, batch);
    const { outcomes, parties, effects } = execution;
    const unread = unreadIn(execution);
    if (unread.some(Boolean)) {
      for (const [index, error] of unread.entries()) if (error) waiting[index]?.settle({ error });
      return waiting.filter((_, index) => !unread[index]);
    }
    const foreign = outcomes.findIndex(isForeign);
    if (foreign !== -1) {
      // No other member would endorse the batch with this command in it.
      waiting[foreign]?.settle({ error: new ForeignCaller() });
      return waiting.toSpliced(foreign, 1);
    }
    if (effects) {
      const submission = sealBatch(keyring, replica.keys.keyOf, batch, effects);
      try {
        await ledger.commit(batch, submission, losingSince(waiting));
      } catch (error) {
        if (error instanceof Conflict) return this.#setAsideLosers(waiting, parties, effects);
        throw error;
      }
      await this.#follow(effects);
    }
    const held = waiting.filter((one, index) => {
      const outcome = outcomes[index];
      if (outcome && 'error' in outcome && outcome.error instanceof RotationDue) return true;
      if (outcome) one.settle(outcome);
      return false;
    });
    if (held.length > 0) await this.#rotate();
    return held;
  }

  /** In a batch of its own, since the old key seals it. Another member may be first. */
  async #rotate(): Promise<void> {
    const { replica, keyring } = this.parts;
    const input = await nextRotation(replica.mirror, keyring);
    const command = { name: 'rotateKeys', caller: OPERATOR, input } as const;
    const outcomes: Outcome[] = [];
    const settle = (outcome: Outcome) => outcomes.push(outcome);
    await this.#run([
      { command, weight: 1, since: Date.now(), losses: 0, loads: MOST_LOADS, settle },
    ]);
    for (const outcome of outcomes) {
      if ('error' in outcome && !isRefusal(outcome.error)) throw outcome.error;
    }
  }

  async #follow(effects: Effects): Promise<void> {
    this.#trouble = undefined;
    try {
      await this.parts.ledger.catchUp();
    } catch (error) {
      // The batch is durable, and nothing more is decided until the mirror has it. Only an
      // erasure promises more than being recorded.
      if (effects.erased.length > 0) throw error;
      this.#fail(error);
    }
  }

  /** Takes out the commands that caused a conflict, so that they cannot starve the others. */
  #setAsideLosers(
    waiting: readonly Waiting[],
    parties: readonly ReadonlySet<string>[],
    { claims }: Effects,
  ): Waiting[] {
    const { mirror } = this.parts.replica;
    const moved = [...claims]
      .filter(([party, version]) => (mirror.get(versions, party) ?? 0) !== version - 1)
      .map(([party]) => party);
    const lost = (index: number) => moved.some((party) => parties[index]?.has(party));
    for (const one of waiting) one.losses += 1;
    this.#contended.unshift(...waiting.filter((_, index) => lost(index)));
    return waiting.filter((_, index) => !lost(index));
  }

  #fail(error: unknown): void {
    if (!this.#trouble) this.parts.log.error({ err: error }, 'a batch failed');
    this.#trouble = { error, at: Date.now() };
  }
}

function take(queue: Waiting[]): Waiting[] {
  let weight = 0;
  const full = queue.findIndex((waiting) => (weight += waiting.weight) >= BATCH_WEIGHT);
  return queue.splice(0, full === -1 ? queue.length : full + 1);
}

function withoutOverdue(waiting: readonly Waiting[]): Waiting[] {
  const oldest = Date.now() - PATIENCE_MS;
  for (const { settle } of waiting.filter(({ since }) => since < oldest)) {
    settle({ error: new PlacetError('unavailable', 'The ledger had no room for it in time') });
  }
  return waiting.filter(({ since }) => since >= oldest);
}

function losingSince(waiting: readonly Waiting[]): number | undefined {
  const losers = waiting.filter(({ losses }) => losses >= LOSSES_BEFORE_PRECEDENCE);
  return losers.length > 0 ? Math.min(...losers.map(({ since }) => since)) : undefined;
}
