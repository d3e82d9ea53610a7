import type { Account } from '../../contract/core/caller.js';
import type { Keyring } from '../../sealing/keyring.js';
import type { Batcher } from '../commit/batcher.js';
import type { Job } from '../commit/pace.js';
import type { HeldBack } from '../identity/held-back.js';
import type { Replica } from '../storage/replica.js';
import type { Records } from '../whole-record/records.js';
import type { Floors } from './floors.js';
import type { Tally } from './report.js';

/** What the steps of one import share. */
export interface Run {
  readonly replica: Replica;
  readonly batcher: Batcher;
  readonly job: Job;
  readonly records: Records;
  readonly keyring: Keyring;
  readonly caller: Account;
  /** The calling institution. */
  readonly holder: string;
  /** Names the system that the resources' ids come from. */
  readonly source: string;
  readonly tally: Tally;
  readonly floors: Floors;
  readonly heldBack: HeldBack;
  /** The patients from whom it has taken records. */
  readonly left: Set<string>;
}
