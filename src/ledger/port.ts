import type { Batch } from '../contract/execute.js';
import type { Sealed, Submission } from '../sealing/segment.js';

/** How far a ledger has been read. A ledger may add what it needs to carry on from there. */
export interface Position {
  /** The number of blocks. */
  readonly height: number;
}

/** What a ledger hands committed batches to, in order, once each. */
export interface Follower {
  readonly position: Position | undefined;
  apply(committed: Sealed, position: Position): Promise<void>;
}

export interface Ledger {
  /** Resolves once the follower has all that this node knows to be committed. */
  catchUp(): Promise<void>;
  /** Resolves once the batch is durable, and rejects if it is not known to be. */
  commit(batch: Batch, submission: Submission): Promise<void>;
}
