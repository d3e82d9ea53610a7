import { mkdirSync } from 'node:fs';
import { open, type RootDatabase } from 'lmdb';
import { storageError } from './files.js';

/** A `null` value removes the key. */
export type Change = readonly [key: Buffer, value: Buffer | null];

/** Sorts after every key that the stores put behind a prefix. */
const LAST = Buffer.alloc(256, 0xff);

/** An ordered map of bytes on disk (LMDB). It encrypts nothing: its users do. */
export class Store {
  readonly #db: RootDatabase<Buffer, Buffer>;

  /** @param scratch whether the content may be lost in a crash */
  constructor(folder: string, { scratch = false } = {}) {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    this.#db = open(folder, {
      encoding: 'binary',
      keyEncoding: 'binary',
      noSubdir: false,
      noSync: scratch,
      overlappingSync: !scratch,
      // Left on, the library starts writes of its own whose failures nobody can catch.
      eventTurnBatching: false,
    });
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

  /** Makes all of the changes or none. They can be read when this resolves. */
  async write(changes: readonly Change[]): Promise<void> {
    try {
      await this.#db.batch(() => {
        for (const [key, value] of changes) {
          void (value === null ? this.#db.remove(key) : this.#db.put(key, value));
        }
      });
    } catch (error) {
      throw storageError(await causeOf(error));
    }
  }

  /** As {@link write}, and they survive a power cut. */
  async writeDurably(changes: readonly Change[]): Promise<void> {
    await this.write(changes);
    await this.#db.flushed;
  }

  close(): Promise<void> {
    return this.#db.close();
  }
}

function bounds(prefix: Buffer, past: Buffer | undefined, reverse: boolean) {
  const last = Buffer.concat([prefix, LAST]);
  const [first, end] = reverse ? [last, prefix] : [prefix, last];
  return { start: past ?? first, exclusiveStart: past !== undefined, end, reverse };
}

/** The library reports why a commit failed through a second promise, which must be handled. */
async function causeOf(error: unknown): Promise<unknown> {
  if (!(error instanceof Error && 'commitError' in error)) return error;
  return Promise.resolve(error.commitError).catch((cause: unknown) => cause);
}
