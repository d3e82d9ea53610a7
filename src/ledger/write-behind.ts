import type { Change, Store } from './store.js';

/** Changes wait this long for others, since a commit costs much the same for few as for many. */
const GATHER_MS = 200;
const MOST_BYTES = 4 << 20;

/** By the prefix of the key, and then by the rest. Both are latin1, which sorts as bytes do. */
type Layer = Map<string, Map<string, Change>>;

/**
 * A store whose changes can be read at once, and reach the disk later: in order, and each write
 * whole. A crash takes the latest, so it is only for what the ledger can give again.
 */
export class WriteBehind {
  #fresh: Layer = new Map();
  #freshBytes = 0;
  /** What is being committed, or is left from a commit that failed. */
  #older: Layer = new Map();
  #idle: Promise<void> = Promise.resolve();
  #hasFailed = false;
  #timer: NodeJS.Timeout | undefined;

  /** @param prefixBytes the length of every prefix that {@link range} will be asked for */
  constructor(
    private readonly store: Store,
    private readonly prefixBytes: number,
  ) {}

  get(key: Buffer): Buffer | undefined {
    const prefix = this.#prefixOf(key);
    const held = (layer: Layer) => layer.get(prefix)?.get(this.#restOf(key));
    const change = held(this.#fresh) ?? held(this.#older);
    return change ? (change[1] ?? undefined) : this.store.get(key);
  }

  /** As {@link Store.range}. */
  *range(prefix: Buffer, past?: Buffer, reverse = false): Generator<[Buffer, Buffer]> {
    const order = (a: Buffer, b: Buffer) => (reverse ? b.compare(a) : a.compare(b));
    const held = (layer: Layer) => layer.get(this.#prefixOf(prefix)) ?? [];
    // The next in order is the last, and so cheap to take.
    const changes = [...new Map([...held(this.#older), ...held(this.#fresh)]).values()]
      .filter(([key]) => !past || order(past, key) < 0)
      .sort(([a], [b]) => order(b, a));

    for (const entry of this.store.range(prefix, past, reverse)) {
      let isReplaced = false;
      for (let next; (next = changes.at(-1)) && order(next[0], entry[0]) <= 0; changes.pop()) {
        isReplaced = next[0].equals(entry[0]);
        if (next[1]) yield [next[0], next[1]];
      }
      if (!isReplaced) yield entry;
    }
    for (const [key, value] of changes.reverse()) if (value) yield [key, value];
  }

  /** The keys with a prefix of any length, once all changes are stored. */
  async keys(prefix: Buffer): Promise<Buffer[]> {
    await this.flush();
    return this.store.keys(prefix);
  }

  /** Resolves once more may be written, and rejects for as long as the disk takes nothing. */
  async room(): Promise<void> {
    if (this.#hasFailed || this.#freshBytes >= MOST_BYTES) await this.flush();
  }

  write(changes: Iterable<Change>): void {
    for (const change of changes) {
      const [key, value] = change;
      const prefix = this.#prefixOf(key);
      let held = this.#fresh.get(prefix);
      if (!held) this.#fresh.set(prefix, (held = new Map<string, Change>()));
      held.set(this.#restOf(key), change);
      this.#freshBytes += key.length + (value?.length ?? 0);
    }
    // If it fails, `room` tries again and says why.
    this.#timer ??= setTimeout(() => void this.flush().catch(() => undefined), GATHER_MS);
  }

  /** Resolves once all that was written before is in the store. */
  flush(): Promise<void> {
    const done = this.#idle.then(() => this.#commit());
    this.#idle = done.catch(() => undefined);
    return done;
  }

  async #commit(): Promise<void> {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    for (const [prefix, held] of this.#fresh) {
      const left = this.#older.get(prefix);
      this.#older.set(prefix, left ? new Map([...left, ...held]) : held);
    }
    this.#fresh = new Map();
    this.#freshBytes = 0;
    if (this.#older.size === 0) return;
    try {
      await this.store.write([...this.#older.values()].flatMap((held) => [...held.values()]));
    } catch (error) {
      this.#hasFailed = true;
      throw error;
    }
    this.#hasFailed = false;
    this.#older = new Map();
  }

  #prefixOf(key: Buffer): string {
    return key.toString('latin1', 0, this.prefixBytes);
  }

  #restOf(key: Buffer): string {
    return key.toString('latin1', this.prefixBytes);
  }
}
