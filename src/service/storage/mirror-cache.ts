import { LRUCache } from 'lru-cache';

const MOST_BYTES = { short: 48 << 20, long: 128 << 20 };
/** A table with more than this on disk is kept apart, and changed in place of being read again. */
const SHORT_TABLE_BYTES = 16_384;
/** Roughly what the heap needs for a group, for each of its tables, and for a row by its size on disk. */
const GROUP_BYTES = 500;
const TABLE_BYTES = 150;
const heapFor = (sealedBytes: number) => 5 * sealedBytes;

export const isKeepable = (sealedBytes: number) => heapFor(sealedBytes) < MOST_BYTES.long;

/** All rows of one table in one group, with their slots, in order. Never changed once it is made. */
export type Listing = readonly (readonly [slot: string, row: unknown])[];

interface Known {
  /** The group's blinded name. */
  readonly prefix: Buffer;
  readonly tables: Map<string, Listing>;
  bytes: number;
}

/** By slot: the rows that have changed since a long table was read. Null for one that is gone. */
type Changes = Map<string, unknown>;

interface Long {
  listing: Listing;
  readonly changes: Changes;
  readonly bytes: number;
}

const MOST_CHANGES = 5_000;

const nameOf = (table: string, group: string) => `${table} ${group}`;

/** What the mirror has lately read, decrypted. The mirror must tell it of every change. */
export class MirrorCache {
  readonly #groups = new LRUCache<string, Known>({
    maxSize: MOST_BYTES.short,
    maxEntrySize: MOST_BYTES.short / 128,
    sizeCalculation: ({ bytes }) => bytes,
  });
  readonly #long = new LRUCache<string, Long>({
    maxSize: MOST_BYTES.long,
    sizeCalculation: ({ bytes }) => bytes,
  });
  readonly #reading = new Map<string, Changes>();
  /** Those of which a group is, or was, long. It spares the others a look-up. */
  readonly #longTables = new Set<string>();

  constructor(private readonly blind: (group: string) => Buffer) {}

  prefixOf(group: string): Buffer {
    return this.#known(group).prefix;
  }

  get(table: string, group: string): Listing | undefined {
    const short = this.#groups.get(group)?.tables.get(table);
    const long = !short && this.#longTables.has(table) && this.#long.get(nameOf(table, group));
    if (!long) return short;
    if (long.changes.size > 0) {
      const added = long.changes.size / (long.listing.length + 1);
      const listing = changed(long.listing, long.changes);
      const bytes = Math.ceil(long.bytes * (listing.length > long.listing.length ? 1 + added : 1));
      this.#long.set(nameOf(table, group), { listing, changes: new Map(), bytes });
      return listing;
    }
    return long.listing;
  }

  /** @param sealedBytes the rows' size on disk */
  keep(table: string, group: string, listing: Listing, sealedBytes = 0, changes?: Changes): void {
    const bytes = TABLE_BYTES + heapFor(sealedBytes);
    if (sealedBytes > SHORT_TABLE_BYTES || changes?.size) {
      this.#longTables.add(table);
      changes ??= new Map<string, unknown>();
      this.#long.set(nameOf(table, group), { listing, changes, bytes });
      return;
    }
    const known = this.#known(group);
    known.tables.set(table, listing);
    // Never taken off again, so a group that keeps changing is dropped too soon rather than late.
    known.bytes += bytes;
    this.#groups.delete(group);
    this.#groups.set(group, known);
  }

  /** Keeps what `read` gives, though that takes its time and the table may change meanwhile. */
  async keepWhenRead(
    table: string,
    group: string,
    read: () => Promise<{ listing: Listing; sealedBytes: number } | undefined>,
  ): Promise<void> {
    const [name, changes] = [nameOf(table, group), new Map<string, unknown>()];
    this.#longTables.add(table);
    this.#reading.set(name, changes);
    try {
      const found = await read();
      if (!found || this.#reading.get(name) !== changes || this.get(table, group)) return;
      this.keep(table, group, found.listing, found.sealedBytes, changes);
    } finally {
      if (this.#reading.get(name) === changes) this.#reading.delete(name);
    }
  }

  /** @param asStored gives the row as reading it would */
  noteChange(table: string, group: string, slot: string, row: unknown, asStored: () => unknown) {
    if (this.#longTables.has(table)) {
      const name = nameOf(table, group);
      this.#reading.get(name)?.set(slot, asStored());
      const changes = this.#long.peek(name)?.changes.set(slot, asStored());
      if (changes && changes.size > MOST_CHANGES) this.#long.delete(name);
    }
    const { tables } = this.#groups.peek(group) ?? {};
    const listing = tables?.get(table);
    if (!tables || !listing) return;
    // A number takes the place of the one that was kept: versions change at every request.
    const isOnly = listing.length === 1 && listing[0]?.[0] === slot;
    if (isOnly && typeof row === 'number') tables.set(table, [[slot, row]]);
    else tables.delete(table);
  }

  clear(): void {
    this.#groups.clear();
    this.#long.clear();
    this.#reading.clear();
  }

  #known(group: string): Known {
    let known = this.#groups.get(group);
    if (!known) {
      known = { prefix: this.blind(group), tables: new Map(), bytes: GROUP_BYTES + group.length };
      this.#groups.set(group, known);
    }
    return known;
  }
}

/** The position of the first row whose slot is not before this one. */
export function positionOf(listing: Listing, slot: string): number {
  let low = 0;
  for (let high = listing.length; low < high;) {
    const middle = (low + high) >>> 1;
    if ((listing[middle]?.[0] ?? '') < slot) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function* pastSlot(listing: Listing, after: string) {
  const first = positionOf(listing, after);
  const isPassed = after !== '' && listing[first]?.[0] === after;
  for (let at = isPassed ? first + 1 : first; at < listing.length; at++) yield listing[at];
}

function changed(listing: Listing, changes: Changes): Listing {
  const parts: Listing[] = [];
  let from = 0;
  for (const slot of [...changes.keys()].sort()) {
    const [at, row] = [positionOf(listing, slot), changes.get(slot)];
    parts.push(listing.slice(from, at), row === null ? [] : [[slot, row]]);
    from = listing[at]?.[0] === slot ? at + 1 : at;
  }
  return [...parts, listing.slice(from)].flat();
}
