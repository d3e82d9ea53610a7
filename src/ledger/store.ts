import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { open, type RootDatabase } from 'lmdb';
import { PlacetError } from '../errors.js';
import { isOutOfRoom, OWNER_ONLY, storageError } from './files.js';

/** A `null` value removes the key. */
export type Change = readonly [key: Buffer, value: Buffer | null];

type Database = RootDatabase<Buffer, Buffer>;

/** Sorts after every key that the stores put behind a prefix. */
const LAST = Buffer.alloc(256, 0xff);

/** No less than LMDB needs for its table of readers. */
const LOCK_BYTES = 12_288;

interface StoreOptions {
  /** The content may be lost in a crash. Otherwise a write that has resolved survives a power cut. */
  readonly scratch?: boolean;
  /** For the store of another process. */
  readonly readOnly?: boolean;
}

/** An ordered map of bytes on disk (LMDB). It encrypts nothing: its users do. */
export class Store {
  #opened: Database | undefined;
  #waiting: { writes: (readonly Change[])[]; done: Promise<void> } | undefined;
  #idle: Promise<void> = Promise.resolve();

  constructor(
    private readonly folder: string,
    private readonly options: StoreOptions = {},
  ) {
    this.#opened = openDatabase(folder, options);
  }

  get #db(): Database {
    return (this.#opened ??= openDatabase(this.folder, this.options));
  }

  get(key: Buffer): Buffer | undefined {
    return this.#db.getBinary(key);
  }

  /** The entries whose keys have the prefix, beginning past the key `past`. */
  *range(prefix: Buffer, past?: Buffer, reverse = false): Generator<[Buffer, Buffer]> {
    const entries = this.#db.getRange(bounds(prefix, past, reverse));
    for (const { key, value } of entries) yield [Buffer.from(key), value];
  }

  keys(prefix: Buffer, past?: Buffer, limit?: number): Buffer[] {
    const keys = this.#db.getKeys({ ...bounds(prefix, past, false), limit });
    return Array.from(keys, (key) => Buffer.from(key));
  }

  /**
   * Makes all of the changes or none. They can be read when this resolves.
   *
   * Writes that arrive during a commit share the next. The library could do that itself, but with
   * two commits under way it can report one that failed as done.
   */
  write(changes: readonly Change[]): Promise<void> {
    if (!this.#waiting) {
      const writes: (readonly Change[])[] = [];
      const done = this.#idle.then(() => {
        this.#waiting = undefined;
        return this.#commit(writes.flat());
      });
      this.#waiting = { writes, done };
      this.#idle = done.catch(() => undefined);
    }
    this.#waiting.writes.push(changes);
    return this.#waiting.done;
  }

  async close(): Promise<void> {
    await this.#idle;
    await this.#opened?.close();
  }

  async #commit(changes: readonly Change[]): Promise<void> {
    const db = this.#db;
    try {
      await db.batch(() => {
        for (const [key, value] of changes) {
          void (value === null ? db.remove(key) : db.put(key, value));
        }
      });
    } catch (error) {
      const cause = await causeOf(error);
      if (!isReadable(db)) {
        await db.close();
        this.#opened = undefined;
      }
      throw storageError(cause);
    }
  }
}

function openDatabase(folder: string, { scratch = false, readOnly = false }: StoreOptions) {
  const isNew = !readOnly && !existsSync(folder);
  try {
    if (isNew) lay(folder);
    return open<Buffer, Buffer>(folder, {
      encoding: 'binary',
      keyEncoding: 'binary',
      noSubdir: false,
      readOnly,
      noSync: scratch,
      // Left on, a flush fails after its commit has been reported as done.
      overlappingSync: false,
      // Left on, the library starts writes of its own whose failures nobody can catch.
      eventTurnBatching: false,
    });
  } catch (cause) {
    // Half a store would not open even once there is room.
    if (isNew) rmSync(folder, { recursive: true, force: true });
    if (isOutOfRoom(cause)) throw storageError(cause);
    const why = cause instanceof Error ? cause.message : String(cause);
    throw new PlacetError('damaged', `${folder} cannot be opened: ${why}`, { cause });
  }
}

/** If a commit fails at its very last page, LMDB refuses everything until it is opened again. */
function isReadable(db: Database): boolean {
  try {
    db.resetReadTxn();
    db.getBinary(LAST);
    return true;
  } catch {
    return false;
  }
}

/**
 * LMDB would make its files readable by all, and map a lock file that has no room on the disk yet,
 * which on a full disk ends the process with SIGBUS.
 */
function lay(folder: string): void {
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  writeFileSync(join(folder, 'lock.mdb'), Buffer.alloc(LOCK_BYTES), { mode: OWNER_ONLY });
  writeFileSync(join(folder, 'data.mdb'), '', { mode: OWNER_ONLY });
}

function bounds(prefix: Buffer, past: Buffer | undefined, reverse: boolean) {
  const last = Buffer.concat([prefix, LAST]);
  const [first, end] = reverse ? [last, prefix] : [prefix, last];
  const exclusiveStart = past !== undefined;
  return { start: past ?? first, exclusiveStart, end, inclusiveEnd: true, reverse };
}

/** The library reports why a commit failed through a second promise, which must be handled. */
async function causeOf(error: unknown): Promise<unknown> {
  if (!(error instanceof Error && 'commitError' in error)) return error;
  return Promise.resolve(error.commitError).catch((cause: unknown) => cause);
}
