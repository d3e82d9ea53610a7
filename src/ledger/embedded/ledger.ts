import type { Batch } from '../../contract/execute.js';
import { PlacetError } from '../../errors.js';
import type { Submission } from '../../sealing/segment.js';
import type { KeyStore } from '../key-store.js';
import type { Follower, Ledger } from '../port.js';
import { GENESIS, type Block, type ChainPosition } from './block.js';
import type { Log } from './log.js';

/** The ledger of a consortium that lives on one machine. It has one writer, so nothing races. */
export class EmbeddedLedger implements Ledger {
  /** Saves reading back what was just written. */
  #latest: Block | undefined;
  #catchingUp: Promise<void> = Promise.resolve();

  constructor(
    private readonly log: Log,
    private readonly keys: KeyStore,
    private readonly follower: Follower,
  ) {}

  async commit(_batch: Batch, submission: Submission): Promise<void> {
    // Keys first: a key without its block is harmless, a block without its key is lost.
    await this.keys.add(submission.newKeys);
    if (submission.traces) await this.follower.keepTraces(submission.traces);
    this.#latest = { sealed: submission, end: await this.log.append(submission) };
  }

  catchUp(): Promise<void> {
    const next = () => this.#applyNewBlocks();
    return (this.#catchingUp = this.#catchingUp.then(next, next));
  }

  async #applyNewBlocks(): Promise<void> {
    const { end } = this.log;
    const from = (this.follower.position ?? GENESIS) as ChainPosition;
    if (from.link === end.link) return;
    if (from.height >= end.height) {
      const problem = `The mirror has seen block ${from.height}, which the ledger no longer has`;
      throw new PlacetError('damaged', problem);
    }
    const latest = this.#latest;
    this.#latest = undefined;
    const blocks = latest?.end.height === from.height + 1 ? [latest] : this.log.read(from);
    for await (const block of blocks) {
      await this.follower.apply(block.sealed, block.end);
      // Whatever lies further is still being written.
      if (block.end.height === end.height) break;
    }
  }
}
