import { journals } from '../../contract/core/audit.js';
import { isPatient, Rows, Table, type Write } from '../../contract/core/table.js';
import { giveWay } from '../../input/give-way.js';
import type { Position } from '../../ledger/port.js';
import type { Change, Store } from '../../ledger/store.js';
import { WriteBehind } from '../../ledger/write-behind.js';
import { bytesOf, pack, unpack } from '../../sealing/compact.js';
import type { EntryTree } from '../../sealing/entry-tree.js';
import { blind, type KeyOf, type Keyring, type PatientKey } from '../../sealing/keyring.js';
import { openPart, rootIn, type Sealed, type Segment } from '../../sealing/segment.js';
import { isKeepable, MirrorCache, pastSlot, positionOf, type Listing } from './mirror-cache.js';
import { INDEX_VERSION, INDEXED } from './mirror-index.js';
import { FOUND, INDEX_KEY_BYTES, LISTED, MirrorKeys, PREFIX_BYTES } from './mirror-keys.js';
import { ReadCounter } from './reads.js';

const CHECKPOINT = Buffer.from('checkpoint');
/** Among a patient's own rows: the keys of her rows in lookup tables. */
const ELSEWHERE = 'elsewhere';
const INDEXED_TO = Buffer.from('index version');
const ROWS_AT_ONCE = 500;
const NOTHING = Buffer.alloc(0);

/** By the time of the batch: what it takes to prove one of its entries. Only mirrors have these. */
export const batches = Table.lookup<{ root: string; block: number; tree: EntryTree }>(
  'batch',
  'keyed',
);

interface Checkpoint {
  readonly position?: Position;
  /** Of the newest batch. */
  readonly time: number;
}

/** Outside a patient's own groups, a row is either shared or sealed once more under her key. */
type Envelope = { row: unknown } | { patient: string; sealed: Buffer | string };

/**
 * The committed state, encrypted, on the local disk. A key is the blinded group, the blinded
 * table, and the slot; so all rows of a party lie together, and erasure removes one range.
 */
export class Mirror extends Rows {
  readonly #store: WriteBehind;
  readonly #cache: MirrorCache;
  readonly #keys: MirrorKeys;
  readonly #loading = new Map<string, Promise<void>>();
  readonly #tooLong = new Set<string>();
  #checkpoint: Checkpoint;
  /** Changes whenever what is read may. */
  #revision = 0;

  constructor(
    store: Store,
    private readonly keyring: Keyring,
    private readonly keyOf: KeyOf,
  ) {
    super();
    this.#store = new WriteBehind(store, PREFIX_BYTES);
    this.#cache = new MirrorCache((group) => blind(keyring.localNames, 'group', group));
    this.#keys = new MirrorKeys(keyring, (group) => this.#cache.prefixOf(group));
    const sealed = store.get(CHECKPOINT);
    this.#checkpoint = sealed
      ? (keyring.mirror.openJson('checkpoint', sealed) as Checkpoint)
      : { time: 0 };
  }

  get checkpoint(): Checkpoint {
    return this.#checkpoint;
  }

  /** Never before the newest batch: a clock that is set back must not revive an expired grant. */
  now(): number {
    return Math.max(Date.now(), this.#checkpoint.time);
  }

  override at(table: Table<unknown>, group: string, slot: string): unknown {
    const known = this.#cache.get(table.name, group);
    if (known) {
      const [found, row] = known[positionOf(known, slot)] ?? [];
      return found === slot ? row : undefined;
    }
    const key = this.#keys.of(table.name, group, slot);
    const value = this.#store.get(key);
    const row = value && this.#open(group, key, value);
    if (table.layout === 'single' && slot === '') {
      this.#cache.keep(table.name, group, row === undefined ? [] : [[slot, row]], value?.length);
    }
    return row;
  }

  override scan<Row>(table: Table<Row>, group: string, after = '', { reverse = false } = {}) {
    const known = reverse ? undefined : this.#cache.get(table.name, group);
    const rows = known ? pastSlot(known, after) : this.#read(table.name, group, after, reverse);
    return rows as IterableIterator<[string, Row]>;
  }

  /** True as well for a table that has turned out too long for memory. */
  isLoaded({ name }: Table<unknown>, group: string): boolean {
    return this.#cache.get(name, group) !== undefined || this.#tooLong.has(`${name} ${group}`);
  }

  /** Reads a table into memory, giving way meanwhile, so that reading it whole holds nobody up. */
  load(table: Table<unknown>, group: string): Promise<void> {
    if (this.isLoaded(table, group)) return Promise.resolve();
    const name = `${table.name} ${group}`;
    const loading =
      this.#loading.get(name) ??
      this.#cache
        .keepWhenRead(table.name, group, () => this.#readSlowly(table.name, group))
        .finally(() => this.#loading.delete(name));
    this.#loading.set(name, loading);
    return loading;
  }

  /** A group in pages. No snapshot is held between them, so the caller may take its time. */
  pages<Row>(table: Table<Row>, group: string, size: number): Generator<Row[]> {
    return inPages((after) => this.scan(table, group, after), size);
  }

  /** Where the rows with this name in the index are, or were. */
  *find(
    name: string,
    after = '',
    { reverse = false } = {},
  ): Generator<{ group: string; key: string; position: string }> {
    const prefix = this.#keys.inIndex(name, '');
    const past = after === '' ? undefined : this.#keys.inIndex(name, after);
    for (const [found, value] of this.#store.range(prefix, past, reverse)) {
      const [group, key] = this.keyring.mirror.openJson(FOUND, value) as [string, string];
      yield { group, key, position: found.toString('utf8', prefix.length) };
    }
  }

  /** False for a mirror that an earlier release filled, until it has had its {@link index}. */
  get isIndexed(): boolean {
    return !this.#checkpoint.position || this.#store.get(INDEXED_TO)?.[0] === INDEX_VERSION;
  }

  /** Puts the rows of all these parties in the index, and counts their reads. */
  async index(parties: AsyncIterable<string>): Promise<void> {
    const reads = new ReadCounter(this, true);
    for await (const party of parties) {
      for (const { table } of INDEXED.values()) {
        if (table === journals && isPatient(party)) continue;
        const rows = (after: string) => withSlots(this.scan(table, party, after), ([slot]) => slot);
        for (const page of inPages(rows, ROWS_AT_ONCE)) {
          const writes = page.map(([slot, row]): Write => [table.name, party, slot, row]);
          await this.#store.room();
          this.#store.write(this.#keys.indexed(writes));
          reads.add(writes);
          await giveWay();
        }
      }
    }
    const counts = reads.writes.flatMap((write) => this.#changesFor(write));
    this.#store.write([...counts, [INDEXED_TO, Buffer.of(INDEX_VERSION)]]);
    await this.flush();
  }

  /**
   * Applies one segment, whole or not at all. The parts of erased patients are passed over.
   *
   * @param before what must be done first, given the rows that are about to be written
   */
  async apply(
    sealed: Sealed,
    segment: Segment,
    position: Position,
    before?: (writes: readonly Write[]) => Promise<void>,
  ): Promise<void> {
    const { name } = sealed;
    const time = String(segment.time);
    const root = rootIn(sealed.segment).toString('hex');
    const batch = { root, block: position.height, tree: segment.entries };
    const own: Write = [batches.name, time, batches.slot(time, name), batch];

    const changes: Change[] = [];
    for (const patient of segment.erased) await this.#remove(patient, changes);
    await this.#store.room();

    const writes = [...segment.shared, own, ...new ReadCounter(this).add(segment.shared).writes];
    for (const write of writes) changes.push(...this.#changesFor(write));
    for (const [patient, part] of segment.parts) {
      const key = this.keyOf(patient);
      for (const write of key
        ? (segment.byPatient?.get(patient) ?? openPart(key, name, part))
        : []) {
        writes.push(write);
        changes.push(...this.#changesFor(write, key && { patient, key }));
      }
    }
    for (const change of this.#keys.indexed(writes)) changes.push(change);
    if (!this.#checkpoint.position) changes.push([INDEXED_TO, Buffer.of(INDEX_VERSION)]);
    await before?.(writes);
    const checkpoint = { position, time: Math.max(segment.time, this.#checkpoint.time) };
    changes.push([CHECKPOINT, this.keyring.mirror.sealLocal('checkpoint', checkpoint)]);

    // Nothing from here on fails or waits, so every reader sees all of the batch or none.
    this.#store.write(changes);
    if (segment.erased.length > 0) this.#cache.clear();
    for (const [table, group, slot, row] of writes) {
      this.#cache.noteChange(table, group, slot, row, () => unpack(pack(row)));
    }
    this.#checkpoint = checkpoint;
    this.#revision += 1;
  }

  /** Resolves once all that was applied is on disk. Until then a crash has it applied again. */
  flush(): Promise<void> {
    return this.#store.flush();
  }

  /** Drops all that it has decrypted. Call it when a patient's key is destroyed. */
  forget(): void {
    this.#cache.clear();
    this.#revision += 1;
  }

  /** Keeps a table that is read from its start to its end, if nothing changed meanwhile. */
  *#read(table: string, group: string, after: string, reverse: boolean) {
    const revision = this.#revision;
    const listing: Listing[number][] = [];
    let bytes = after !== '' || reverse ? Infinity : 0;
    for (const { entry, size } of this.#stored(table, group, after, reverse)) {
      if (isKeepable((bytes += size))) listing.push(entry);
      yield entry;
    }
    if (isKeepable(bytes) && revision === this.#revision) {
      this.#cache.keep(table, group, listing, bytes);
    }
  }

  async #readSlowly(table: string, group: string) {
    const listing: Listing[number][] = [];
    let sealedBytes = 0;
    const scan = (after: string) =>
      withSlots(this.#stored(table, group, after), ({ entry }) => entry[0]);
    for (const page of inPages(scan, ROWS_AT_ONCE)) {
      for (const { entry, size } of page) {
        listing.push(entry);
        sealedBytes += size;
      }
      if (!isKeepable(sealedBytes)) return void this.#tooLong.add(`${table} ${group}`);
      await giveWay();
    }
    return { listing, sealedBytes };
  }

  *#stored(table: string, group: string, after: string, reverse = false) {
    const prefix = this.#keys.of(table, group, '');
    const past = after === '' ? undefined : this.#keys.of(table, group, after);
    for (const [key, value] of this.#store.range(prefix, past, reverse)) {
      const row = this.#open(group, key, value);
      const entry = [key.toString('utf8', prefix.length), row] as const;
      if (row !== undefined) yield { entry, size: value.length };
    }
  }

  #changesFor(write: Write, owner?: { patient: string; key: PatientKey }): Change[] {
    const [table, group, slot, row] = write;
    const key = this.#keys.of(table, group, slot);
    const name = nameOf(key);
    const { mirror } = this.keyring;
    if (!owner) return [[key, row === null ? null : mirror.sealLocal(name, { row })]];

    const sealed = row === null ? null : owner.key.sealLocal(name, row);
    if (group === owner.patient) return [[key, sealed]];
    const envelope = sealed && { patient: owner.patient, sealed };
    return [
      [key, envelope && mirror.sealLocal(name, envelope)],
      [Buffer.concat([this.#keys.of(ELSEWHERE, owner.patient, ''), key]), sealed && NOTHING],
    ];
  }

  #open(group: string, key: Buffer, value: Buffer): unknown {
    const name = nameOf(key);
    if (isPatient(group)) return this.keyOf(group)?.openJson(name, value);
    const envelope = this.keyring.mirror.openJson(name, value) as Envelope;
    if (!('patient' in envelope)) return envelope.row;
    return this.keyOf(envelope.patient)?.openJson(name, bytesOf(envelope.sealed));
  }

  async #remove(patient: string, changes: Change[]): Promise<void> {
    const pointers = this.#keys.of(ELSEWHERE, patient, '');
    const lists = this.#keys.of(LISTED, patient, '');
    for (const key of await this.#store.keys(this.#cache.prefixOf(patient))) {
      changes.push([key, null]);
      const listed = lists.equals(key.subarray(0, lists.length)) ? this.#store.get(key) : undefined;
      for (let at = 0; listed && at < listed.length; at += INDEX_KEY_BYTES) {
        changes.push([listed.subarray(at, at + INDEX_KEY_BYTES), null]);
      }
      const isPointer = pointers.equals(key.subarray(0, pointers.length));
      const target = key.subarray(pointers.length);
      if (isPointer && (this.#ownerOf(target) ?? patient) === patient) changes.push([target, null]);
    }
  }

  /** Whose key seals a row of a lookup table. That changes when a merge is undone. */
  #ownerOf(key: Buffer): string | undefined {
    const value = this.#store.get(key);
    const opened = value && this.keyring.mirror.tryOpen(nameOf(key), value);
    const envelope = opened && (unpack(opened) as Envelope);
    return envelope && 'patient' in envelope ? envelope.patient : undefined;
  }
}

/** @param scan gives rows with their positions, beginning past the one that it is given */
export function* inPages<Row>(scan: (after: string) => Iterable<[string, Row]>, size: number) {
  for (let after = ''; ;) {
    const page: Row[] = [];
    for (const [position, row] of scan(after)) {
      after = position;
      if (page.push(row) === size) break;
    }
    if (page.length > 0) yield page;
    // The one row of a `single` table has no position past which to go on.
    if (page.length < size) return;
  }
}

function* withSlots<Row>(rows: Iterable<Row>, slotOf: (row: Row) => string) {
  for (const row of rows) yield [slotOf(row), row] as [string, Row];
}

const nameOf = (key: Buffer) => `row ${key.toString('base64')}`;
