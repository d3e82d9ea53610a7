import { timingSafeEqual } from 'node:crypto';
import { rm } from 'node:fs/promises';
import pLimit, { type LimitFunction } from 'p-limit';
import { ROOT } from '../consent/hierarchy.js';
import { ANONYMOUS, OPERATOR, type Account, type Caller } from '../contract/caller.js';
import { homeOf } from '../contract/consortium.js';
import { consortia, tokens } from '../contract/tables.js';
import { speaksFor } from '../contract/transaction.js';
import { DEFAULT_CODE_TABLE } from '../fhir/code-table.js';
import { EmbeddedLedger } from '../ledger/embedded/ledger.js';
import { Log } from '../ledger/embedded/log.js';
import type { Ledger } from '../ledger/port.js';
import type { Keyring } from '../sealing/keyring.js';
import { Batcher } from './batcher.js';
import { Closer } from './closer.js';
import { DataFolder, type Location } from './folder.js';
import { Handles, hashOfSecret } from './handles.js';
import { Import } from './import/import.js';
import { Intake } from './intake.js';
import { createLogger, type Logger } from './log.js';
import type { Mirror } from './mirror.js';
import { Pointers } from './pointers.js';
import { Records } from './records.js';
import { Releases } from './releases.js';
import { Replica } from './replica.js';
import { nodeLimits, type NodeSettings } from './settings.js';
import { Shelf } from './shelf.js';
import { TaskRunner } from './tasks.js';

export interface NodeOptions extends Location, Partial<NodeSettings> {
  readonly log?: Logger;
  /** Throws the mirror away, and makes it anew from the ledger. */
  readonly rebuild?: boolean;
}

interface Parts {
  readonly folder: DataFolder;
  readonly closer: Closer;
  readonly keyring: Keyring;
  readonly replica: Replica;
  readonly ledger: Ledger;
  readonly member: string;
  readonly log: Logger;
}

/** A running node: everything but HTTP. */
export class PlacetNode {
  readonly log: Logger;
  readonly keyring: Keyring;
  readonly mirror: Mirror;
  readonly handles: Handles;
  readonly batcher: Batcher;
  readonly intake: Intake;
  readonly releases: Releases;
  readonly tasks: TaskRunner;
  readonly #records: Records;
  readonly #importTurns: LimitFunction;

  private constructor(
    private readonly parts: Parts,
    readonly settings: NodeSettings,
  ) {
    const { keyring, replica, member, log } = parts;
    const { limits } = settings;
    const pointers = new Pointers(settings);
    this.log = log;
    this.#importTurns = pLimit(limits.importsAtOnce);
    this.keyring = keyring;
    this.mirror = replica.mirror;
    this.handles = new Handles(keyring);
    this.batcher = new Batcher({ ...parts, queuedCommands: limits.queuedCommands });
    this.#records = new Records(replica, settings.codeTable);
    if (this.mirror.get(consortia, '')) this.#records.checkCodeTable();
    this.intake = new Intake(replica, this.batcher, this.#records, pointers, limits.assetBytes);
    const shelf = new Shelf(replica.vault, this.#records, pointers, limits.jsonDepth);
    this.releases = new Releases(this.batcher, shelf);
    this.tasks = new TaskRunner(member, this.mirror, this.batcher, log);
  }

  static async open(options: NodeOptions, known?: Keyring): Promise<PlacetNode> {
    const { limits = nodeLimits.parse({}), log = createLogger('silent') } = options;
    const { codeTable = DEFAULT_CODE_TABLE, pointerOrigins = [] } = options;
    const folder = new DataFolder(options);
    const keyring = known ?? (await folder.readKeyring());
    const closer = new Closer();
    try {
      closer.add(await folder.lock());
      await rm(folder.path('spool'), { recursive: true, force: true });
      if (options.rebuild) await rm(folder.path('mirror'), { recursive: true, force: true });
      const replica = closer.add(await Replica.open(folder, keyring));
      const blocks = closer.add(await Log.open(folder.path('ledger'), keyring, 'r+'));
      if (await blocks.recover()) log.warn('cut off an unfinished write at the end of the ledger');
      const ledger = new EmbeddedLedger(blocks, replica.keys, replica);
      await ledger.catchUp();
      const parts = { folder, closer, keyring, replica, ledger, member: ROOT, log };
      return new PlacetNode(parts, { limits, codeTable, pointerOrigins });
    } catch (error) {
      await closer.close();
      throw error;
    }
  }

  /** Resolves once reads from the mirror are current, and says why if they cannot be. */
  async ready(): Promise<void> {
    await this.parts.ledger.catchUp();
  }

  /** Anonymous unless the token is one that this node honours. */
  callerOf(token: string): Caller {
    const hash = hashOfSecret(token);
    const account = this.mirror.get(tokens, hash);
    const home = account && homeOf(this.mirror, account);
    if (account && home !== undefined && speaksFor(this.parts.member, home)) return account;
    const operator = hashOfSecret(this.keyring.operatorToken);
    return timingSafeEqual(Buffer.from(hash), Buffer.from(operator)) ? OPERATOR : ANONYMOUS;
  }

  /** Runs an import when its turn comes: each may hold a whole Bundle in memory. */
  withImport<T>(institution: Account, source: string, run: (job: Import) => Promise<T>) {
    const { replica, folder } = this.parts;
    const { batcher, settings } = this;
    const parts = { replica, batcher, records: this.#records, limits: settings.limits };
    return this.#importTurns(async () => {
      const job = new Import({ ...parts, spoolFolder: folder.path('spool') }, institution, source);
      return run(job).finally(() => job.discard());
    });
  }

  async close(): Promise<void> {
    await this.tasks.stop();
    await this.batcher.close();
    await this.parts.closer.close();
  }
}
