import { randomBytes, randomUUID } from 'node:crypto';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { LRUCache } from 'lru-cache';
import { sortable } from '../../contract/core/table.js';
import { Store, type Change } from '../../ledger/store.js';
import { Cipher, KEY_BYTES } from '../../sealing/cipher.js';
import { blind } from '../../sealing/keyring.js';

const FLUSH_BYTES = 4 << 20;
const PAGE = 256;

/** A resource as it was read, in one line of JSON. */
export interface Spooled {
  readonly place: string;
  /** Its number in the upload. Of two undated versions, the later one counts. */
  readonly order: number;
  readonly text: string;
  readonly fullUrl?: string;
  /** Tells the Bundles of an upload apart. Empty outside any. */
  readonly bundle: string;
  /** Set when it came with the word that only one record has its identifier. */
  readonly conditional?: true;
  /** Set when it is of a Bundle about one patient, whose ids may mean nothing outside it. */
  readonly local?: true;
}

/**
 * Lists on disk, for an import that does not fit in memory. Its key is never written down, so
 * whatever a crash leaves behind is unreadable.
 */
export class Spool {
  readonly #folder: string;
  readonly #store: Store;
  readonly #names = randomBytes(KEY_BYTES);
  readonly #cipher = new Cipher(randomBytes(KEY_BYTES));
  #pending: Change[] = [];
  #pendingBytes = 0;
  #sequence = 0;

  constructor(parent: string) {
    this.#folder = join(parent, randomUUID());
    this.#store = new Store(this.#folder, { scratch: true });
  }

  /** Named lists of one kind of item. Nothing can be read back before a {@link flush}. */
  lists<Item>(kind: string) {
    const prefixes = new LRUCache<string, Buffer>({
      max: 64,
      memoMethod: (name) => blind(this.#names, kind, name),
    });
    const prefix = (name: string) => prefixes.memo(name);
    const open = (value: Buffer) => this.#cipher.openJson(kind, value) as Item;
    const store = this.#store;
    return {
      /** @param key where the same one is given again, the later item replaces the earlier */
      add: async (name: string, item: Item, key?: string) => {
        const slot = key === undefined ? Buffer.from(sortable(this.#sequence++)) : prefix(key);
        const value = this.#cipher.sealLocal(kind, item);
        this.#pending.push([Buffer.concat([prefix(name), slot]), value]);
        this.#pendingBytes += value.length;
        if (this.#pendingBytes >= FLUSH_BYTES) await this.flush();
      },
      /** Each item comes as a function that loads it. */
      *read(name: string): Generator<() => Item> {
        for (let past: Buffer | undefined; ;) {
          const keys = store.keys(prefix(name), past, PAGE);
          for (const key of keys) yield () => open(store.get(key) ?? Buffer.alloc(0));
          if (keys.length < PAGE) return;
          past = keys.at(-1);
        }
      },
    };
  }

  async flush(): Promise<void> {
    const changes = this.#pending;
    this.#pending = [];
    this.#pendingBytes = 0;
    if (changes.length > 0) await this.#store.write(changes);
  }

  async discard(): Promise<void> {
    await this.#store.close();
    await rm(this.#folder, { recursive: true, force: true });
  }
}
