import { hash } from 'node:crypto';
import { EventEmitter } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type { peer } from '@hyperledger/fabric-protos';
import { LRUCache } from 'lru-cache';
import type { Logger } from 'pino';
import { PlacetError } from '../../errors.js';
import type { Keyring } from '../../sealing/keyring.js';
import { readSegment } from '../../sealing/rotation.js';
import { openSegment } from '../../sealing/segment.js';
import type { KeyStore } from '../key-store.js';
import type { Follower, Position } from '../port.js';
import { numberOf, privateKeysIn, transactionsOf, type BlockTransaction } from './blocks.js';
import type { Connection } from './connection.js';
import { isTracesName, tracesName, unwrapKey, unwrapTraces } from './world-state.js';

const RECONNECT_MS = 500;
const WATCH_MS = 2_000;

interface FabricPosition extends Position {
  /** How many segments of the next block have been applied. */
  readonly applied: number;
}

export interface SubscriptionParts {
  readonly connection: Connection;
  readonly keyring: Keyring;
  readonly keys: KeyStore;
  readonly follower: Follower;
  readonly log: Logger;
}

const unavailable = (why: string) => new PlacetError('unavailable', why);

/**
 * Feeds the peer's blocks to the follower, from where it left off, for as long as the node runs.
 */
export class Subscription {
  readonly #events = new EventEmitter().setMaxListeners(0);
  readonly #stop = new AbortController();
  /** Erasures that lie further on in the ledger than the follower is, and how far that is known. */
  readonly #erasedLater = new Set<string>();
  readonly #recent = new LRUCache<string, true>({ max: 1_000 });
  #lookedTo = 0;
  #failure: Error | undefined = unavailable('The node has not reached its Fabric peer yet');
  #height: number;
  #received = 0;
  #target = 0;
  #running: Promise<void> | undefined;

  constructor(private readonly parts: SubscriptionParts) {
    this.#height = parts.follower.position?.height ?? 0;
  }

  /** The number of blocks that the follower has. */
  get height(): number {
    return this.#height;
  }

  /** The number of blocks that have arrived, which it is about to have. */
  get received(): number {
    return this.#received;
  }

  get problem(): Error | undefined {
    if (this.#failure || this.#height >= this.#target) return this.#failure;
    return unavailable(`The node is catching up: block ${this.#height} of ${this.#target}`);
  }

  /** Whether the segment with this name is among the last that were applied. */
  hasApplied(name: string): boolean {
    return this.#recent.has(name);
  }

  start(): void {
    this.#running = this.#keepFollowing();
  }

  /** Whether the follower gets to this height in time. */
  async reach(height: number, ms: number): Promise<boolean> {
    const reached = () => this.#height >= height || undefined;
    return reached() ?? (await this.#next('block', reached, ms)) ?? false;
  }

  /** A transaction's validation code, once the follower has its block. Undefined if not in time. */
  outcomeOf(transactionId: string, ms: number): Promise<number | undefined> {
    return this.#next(`transaction ${transactionId}`, (code) => code, ms);
  }

  async close(): Promise<void> {
    this.#stop.abort();
    await this.#running;
  }

  #next<T>(event: string, pick: (value: number) => T | undefined, ms: number) {
    return new Promise<T | undefined>((resolve) => {
      const end = (result?: T) => {
        clearTimeout(timer);
        this.#events.off(event, listener);
        resolve(result);
      };
      const listener = (value: number) => {
        const result = pick(value);
        if (result !== undefined) end(result);
      };
      const timer = setTimeout(end, ms).unref();
      this.#events.on(event, listener);
    });
  }

  async #keepFollowing(): Promise<void> {
    const { signal } = this.#stop;
    for (let reported = ''; !signal.aborted;) {
      const error = await this.#follow().catch((cause: unknown) => cause);
      const failure =
        error instanceof PlacetError ? error : unavailable('The node has lost its Fabric peer');
      if (!this.#failure) reported = '';
      this.#failure = failure;
      if (this.#stop.signal.aborted) return;
      // These messages are the node's own, and say nothing about any person.
      if (failure.message !== reported) this.parts.log.warn({ err: error }, failure.message);
      reported = failure.message;
      await sleep(RECONNECT_MS, undefined, { signal }).catch(() => undefined);
    }
  }

  /** Ends only when the stream does: it does not resume by itself. */
  async #follow(): Promise<void> {
    const { connection } = this.parts;
    this.#target = await connection.height();
    if (this.#target < this.#height) {
      throw unavailable(`The peer has ${this.#target} blocks; the mirror has seen ${this.#height}`);
    }
    const startBlock = BigInt(this.#height);
    const blocks = await connection.network.getBlockAndPrivateDataEvents({ startBlock });
    const close = () => {
      blocks.close();
    };
    // A peer that hangs, or is cut off, leaves the stream open and silent.
    const watch = setInterval(() => void connection.height().catch(close), WATCH_MS);
    this.#stop.signal.addEventListener('abort', close);
    try {
      if (this.#stop.signal.aborted) return;
      if (this.#height >= this.#target) this.#failure = undefined;
      for await (const event of blocks) {
        await this.#apply(event);
        this.#failure = undefined;
      }
    } finally {
      clearInterval(watch);
      this.#stop.signal.removeEventListener('abort', close);
      close();
    }
  }

  async #apply(event: peer.BlockAndPrivateData): Promise<void> {
    const { follower, connection } = this.parts;
    const block = event.getBlock();
    if (!block || numberOf(block) !== this.#height) throw new Error('A block is out of order');
    const height = this.#height;
    this.#received = height + 1;
    const transactions = transactionsOf(block, connection.config.chaincode.name);
    for (const [index, transaction] of transactions.entries()) {
      if (transaction.privateNames.length > 0) await this.#storePrivate(event, index, transaction);
    }
    const segments = transactions.flatMap((transaction) => transaction.segments);
    const position = follower.position as FabricPosition | undefined;
    const done = position?.height === height ? position.applied : 0;
    for (const [index, sealed] of [...segments.entries()].slice(done)) {
      const last = index + 1 === segments.length;
      const next: FabricPosition = last
        ? { height: height + 1, applied: 0 }
        : { height, applied: index + 1 };
      await follower.apply(sealed, next);
      this.#recent.set(sealed.name, true);
    }
    this.#height = height + 1;
    for (const { id, code } of transactions) this.#events.emit(`transaction ${id}`, code);
    this.#events.emit('block', this.#height);
  }

  async #storePrivate(
    event: peer.BlockAndPrivateData,
    index: number,
    transaction: BlockTransaction,
  ) {
    const { keyring, keys, follower, connection } = this.parts;
    const data = event.getPrivateDataMapMap().get(index);
    const wrapped = privateKeysIn(data, connection.config.chaincode.name);
    const ofPatients = wrapped.filter(([name]) => !isTracesName(name));
    await keys.add(new Map(ofPatients.map(([name, value]) => unwrapKey(keyring, name, value))));
    const waiting = () =>
      unavailable(`The peer is still waiting for the private data of block ${this.#height}`);
    for (const name of transaction.segments.map((sealed) => tracesName(keyring, sealed.name))) {
      if (!transaction.privateNames.includes(hash('sha256', name))) continue;
      const [, value] = wrapped.find((one) => one[0] === name) ?? [];
      if (!value) throw waiting();
      await follower.keepTraces(unwrapTraces(keyring, name, value));
    }
    if (wrapped.length === transaction.privateNames.length) return;

    // Missing is not erased: the peer may only not have it yet. It takes a later block to tell.
    const missing = transaction.segments
      .flatMap((sealed) => openSegment(keyring, sealed).parts.map(([patient]) => patient))
      .filter((patient) => !keys.knows(patient));
    if (missing.some((patient) => !this.#erasedLater.has(patient))) await this.#lookAhead();
    if (missing.some((patient) => !this.#erasedLater.has(patient))) throw waiting();
    await keys.add(new Map(missing.map((patient) => [patient, undefined])));
  }

  async #lookAhead(): Promise<void> {
    const { connection, keyring } = this.parts;
    this.#target = await connection.height();
    const from = Math.max(this.#lookedTo, this.#height);
    for await (const block of connection.blocks(from, this.#target)) {
      for (const { segments } of transactionsOf(block, connection.config.chaincode.name)) {
        for (const sealed of segments) {
          const { erased } = await readSegment(keyring, sealed);
          for (const patient of erased) this.#erasedLater.add(patient);
        }
      }
      this.#lookedTo = numberOf(block) + 1;
    }
  }
}
