import type { Batch } from '../contract/execute.js';
import type { Sealed, Submission } from '../sealing/segment.js';
import type { Traces } from '../sealing/traces.js';

/** How far a ledger has been read. A ledger may add what it needs to carry on from there. */
export interface Position {
  /** The number of blocks. */
  readonly height: number;
}

/** What a ledger hands committed batches to, in order, once each. */
export interface Follower {
  readonly position: Position | undefined;
  apply(committed: Sealed, position: Position): Promise<void>;
  /** Durable when it resolves. They come before their batch, and perhaps more than once. */
  keepTraces(traces: Traces): Promise<void>;
}

/** Another member's batch came first. This one had no effect, and may be run again. */
export class Conflict extends Error {}

export interface Ledger {
  /** Why the follower cannot be relied on just now, if that is so. */
  readonly problem?: Error;
  /** Resolves once the follower has all that this node knows to be committed. */
  catchUp(): Promise<void>;
  /** The same after asking what others have committed, where there are others. */
  refresh?(): Promise<void>;
  /**
   * Resolves once the batch is durable, and rejects if it is not known to be.
   *
   * @param losingSince when a batch that keeps losing races first tried; it then gets its turn
   */
  commit(batch: Batch, submission: Submission, losingSince?: number): Promise<void>;
}
