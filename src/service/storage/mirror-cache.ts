import { LRUCache } from 'lru-cache';

const MOST_BYTES = 48 << 20;
/** Roughly what the heap needs for a group, and for each of its tables beside the rows. */
const GROUP_BYTES = 500;
const TABLE_BYTES = 150;

/** All rows of one table in one group, with their slots, in order. */
type Listing = readonly [slot: string, row: unknown][];

interface Known {
  /** The group's blinded name. */
  readonly prefix: Buffer;
  readonly tables: Map<string, Listing>;
  bytes: number;
}

/** What the mirror has lately read, decrypted. The mirror must tell it of every change. */
export class MirrorCache {
  readonly #groups = new LRUCache<string, Known>({
    maxSize: MOST_BYTES,
    maxEntrySize: MOST_BYTES / 128,
    sizeCalculation: ({ bytes }) => bytes,
  });

  constructor(private readonly blind: (group: string) => Buffer) {}

  prefixOf(group: string): Buffer {
    return this.#known(group).prefix;
  }

  get(table: string, group: string): Listing | undefined {
    return this.#groups.get(group)?.tables.get(table);
  }

  /** @param sealedBytes the rows' size on disk */
  keep(table: string, group: string, listing: Listing, sealedBytes = 0): void {
    const known = this.#known(group);
    known.tables.set(table, listing);
    // Never taken off again, so a group that keeps changing is dropped too soon rather than late.
    known.bytes += TABLE_BYTES + 2 * sealedBytes;
    this.#groups.delete(group);
    this.#groups.set(group, known);
  }

  /** A number takes the place of the one that was kept: versions change at every request. */
  noteChange(table: string, group: string, slot: string, row: unknown): void {
    const { tables } = this.#groups.peek(group) ?? {};
    const listing = tables?.get(table);
    if (!tables || !listing) return;
    const isOnly = listing.length === 1 && listing[0]?.[0] === slot;
    if (isOnly && typeof row === 'number') tables.set(table, [[slot, row]]);
    else tables.delete(table);
  }

  clear(): void {
    this.#groups.clear();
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
