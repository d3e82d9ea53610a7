import { journals } from '../../contract/core/audit.js';
import { isPatient, Rows, Table, type Write } from '../../contract/core/table.js';
import { assets, type Asset } from '../../contract/records/tables.js';
import { giveWay } from '../../input/give-way.js';
import type { Position } from '../../ledger/port.js';
import type { Change, Store } from '../../ledger/store.js';
import { WriteBehind } from '../../ledger/write-behind.js';
import type { EntryTree } from '../../sealing/entry-tree.js';
import { blind, type KeyOf, type Keyring, type PatientKey } from '../../sealing/keyring.js';
import { openPart, rootIn, type Sealed, type Segment } from '../../sealing/segment.js';
import { MirrorCache } from './mirror-cache.js';
import { INDEX_VERSION, INDEXED, leadsIn } from './mirror-index.js';

const CHECKPOINT = Buffer.from('checkpoint');
/** Among a patient's own rows: the keys of her rows in lookup tables. */
const ELSEWHERE = 'elsewhere';
/** In place of a table: the entries of the index, whose groups are the names that they are under. */
const FOUND = 'found';
const INDEXED_TO = Buffer.from('index version');
const GROUP_BYTES = 16;
const TAG_BYTES = 6;
const ROWS_AT_ONCE = 500;
const NOTHING = Buffer.alloc(0);
/** A table is kept in memory if its group has no more than this in it. */
const KEPT_BYTES = 32_768;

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
type Envelope = { row: unknown } | { patient: string; sealed: string };

/**
 * The committed state, encrypted, on the local disk. A key is the blinded group, the blinded
 * table, and the slot; so all rows of a party lie together, and erasure removes one range.
 */
export class Mirror extends Rows {
  readonly #store: WriteBehind;
  readonly #cache: MirrorCache;
  readonly #tags = new Map<string, Buffer>();
  #checkpoint: Checkpoint;
  /** Changes whenever what is read may. */
  #revision = 0;

  constructor(
    store: Store,
    private readonly keyring: Keyring,
    private readonly keyOf: KeyOf,
  ) {
    super();
    this.#store = new WriteBehind(store, GROUP_BYTES + TAG_BYTES);
    this.#cache = new MirrorCache((group) => blind(keyring.localNames, 'group', group));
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
    if (known) return known.find((entry) => entry[0] === slot)?.[1];
    const key = this.#key(table.name, group, slot);
    const value = this.#store.get(key);
    const row = value && this.#open(group, key, value);
    if (table.layout === 'single' && slot === '') {
      this.#cache.keep(table.name, group, row === undefined ? [] : [[slot, row]], value?.length);
    }
    return row;
  }

  override scan<Row>(table: Table<Row>, group: string, after = '', { reverse = false } = {}) {
    const isWhole = after === '' && !reverse;
    const known = isWhole ? this.#cache.get(table.name, group) : undefined;
    const rows = known?.values() ?? this.#read(table.name, group, after, reverse);
    return rows as IterableIterator<[string, Row]>;
  }

  /** A group in pages. No snapshot is held between them, so the caller may take its time. */
  pages<Row>(table: Table<Row>, group: string, size: number): Generator<Row[]> {
    return inPages((after) => this.scan(table, group, after), size);
  }

  /** Where the rows with this name in the index are, or were. */
  *find(name: string, after = ''): Generator<{ group: string; key: string; position: string }> {
    const prefix = this.#indexKey(name, '');
    const past = after === '' ? undefined : this.#indexKey(name, after);
    for (const [found, value] of this.#store.range(prefix, past)) {
      const [group, key] = this.keyring.mirror.openJson(FOUND, value) as [string, string];
      yield { group, key, position: found.toString('utf8', prefix.length) };
    }
  }

  /** False for a mirror that an earlier release filled, until {@link finishIndex}. */
  get isIndexed(): boolean {
    return !this.#checkpoint.position || this.#store.get(INDEXED_TO)?.[0] === INDEX_VERSION;
  }

  /** Puts the rows that a party has in the index. */
  async index(party: string): Promise<void> {
    for (const { table } of INDEXED.values()) {
      if (table === journals && isPatient(party)) continue;
      const rows = (after: string) => withSlots(this.scan(table, party, after));
      for (const page of inPages(rows, ROWS_AT_ONCE)) {
        await this.#store.room();
        this.#store.write(this.#indexed(page.map(([slot, row]) => [table.name, party, slot, row])));
        await giveWay();
      }
    }
  }

  async finishIndex(): Promise<void> {
    this.#store.write([[INDEXED_TO, Buffer.of(INDEX_VERSION)]]);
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

    const writes = [...segment.shared, own];
    for (const write of writes) changes.push(...this.#changesFor(write));
    for (const [patient, part] of segment.parts) {
      const key = this.keyOf(patient);
      for (const write of key ? openPart(key, name, part) : []) {
        writes.push(write);
        changes.push(...this.#changesFor(write, key && { patient, key }));
      }
    }
    for (const change of this.#indexed(writes)) changes.push(change);
    if (!this.#checkpoint.position) changes.push([INDEXED_TO, Buffer.of(INDEX_VERSION)]);
    await before?.(writes);
    const checkpoint = { position, time: Math.max(segment.time, this.#checkpoint.time) };
    changes.push([CHECKPOINT, this.keyring.mirror.sealLocal('checkpoint', checkpoint)]);

    // Nothing from here on fails or waits, so every reader sees all of the batch or none.
    this.#store.write(changes);
    if (segment.erased.length > 0) this.#cache.clear();
    for (const write of writes) this.#cache.noteChange(...write);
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

  /** Keeps a short table that is read from its start to its end, if nothing changed meanwhile. */
  *#read(table: string, group: string, after: string, reverse: boolean) {
    const prefix = this.#key(table, group, '');
    const past = after === '' ? undefined : this.#key(table, group, after);
    const revision = this.#revision;
    const listing: [string, unknown][] = [];
    let bytes = past || reverse ? Infinity : 0;
    for (const [key, value] of this.#store.range(prefix, past, reverse)) {
      const row = this.#open(group, key, value);
      if (row === undefined) continue;
      const entry: [string, unknown] = [key.toString('utf8', prefix.length), row];
      if ((bytes += value.length) <= KEPT_BYTES) listing.push(entry);
      yield entry;
    }
    if (bytes <= KEPT_BYTES && revision === this.#revision) {
      this.#cache.keep(table, group, listing, bytes);
    }
  }

  #changesFor(write: Write, owner?: { patient: string; key: PatientKey }): Change[] {
    const [table, group, slot, row] = write;
    const key = this.#key(table, group, slot);
    const name = nameOf(key);
    const { mirror } = this.keyring;
    if (!owner) return [[key, row === null ? null : mirror.sealLocal(name, { row })]];

    const sealed = row === null ? null : owner.key.sealLocal(name, row);
    if (group === owner.patient) return [[key, sealed]];
    const envelope = sealed && { patient: owner.patient, sealed: sealed.toString('base64') };
    return [
      [key, envelope && mirror.sealLocal(name, envelope)],
      [Buffer.concat([this.#key(ELSEWHERE, owner.patient, ''), key]), sealed && NOTHING],
    ];
  }

  #indexed(writes: readonly Write[]): Change[] {
    const leads = new Map<string, Set<string>>();
    const ofRows = writes.flatMap(([table, group, slot, row]) => {
      if (row === null) return [];
      for (const name of table === assets.name ? leadsIn(row as Asset) : []) {
        leads.set(group, (leads.get(group) ?? new Set<string>()).add(name));
      }
      const [key = '', names = []] = INDEXED.get(table)?.of(row, group, slot) ?? [];
      return this.#entries(group, key, names);
    });
    return ofRows.concat(
      [...leads].flatMap(([group, names]) => this.#entries(group, '', [...names])),
    );
  }

  #entries(group: string, key: string, names: readonly string[]): Change[] {
    if (names.length === 0) return [];
    const value = this.keyring.mirror.sealLocal(FOUND, [group, key]);
    const place = blind(this.keyring.localNames, group, key).toString('base64url', 0, 9);
    return names.flatMap((name): Change[] => {
      const found = this.#indexKey(name, place);
      if (!isPatient(group)) return [[found, value]];
      return [
        [found, value],
        [Buffer.concat([this.#key(ELSEWHERE, group, ''), found]), NOTHING],
      ];
    });
  }

  /** Each name is used about once, and would only push parties out of the cache. */
  #indexKey(name: string, place: string): Buffer {
    return this.#keyAt(blind(this.keyring.localNames, FOUND, name), FOUND, place);
  }

  #open(group: string, key: Buffer, value: Buffer): unknown {
    const name = nameOf(key);
    if (isPatient(group)) return this.keyOf(group)?.openJson(name, value);
    const envelope = this.keyring.mirror.openJson(name, value) as Envelope;
    if (!('patient' in envelope)) return envelope.row;
    return this.keyOf(envelope.patient)?.openJson(name, Buffer.from(envelope.sealed, 'base64'));
  }

  async #remove(patient: string, changes: Change[]): Promise<void> {
    const pointers = this.#key(ELSEWHERE, patient, '');
    for (const key of await this.#store.keys(this.#cache.prefixOf(patient))) {
      changes.push([key, null]);
      const isPointer = pointers.equals(key.subarray(0, pointers.length));
      const target = key.subarray(pointers.length);
      if (isPointer && (this.#ownerOf(target) ?? patient) === patient) changes.push([target, null]);
    }
  }

  /** Whose key seals a row of a lookup table. That changes when a merge is undone. */
  #ownerOf(key: Buffer): string | undefined {
    const value = this.#store.get(key);
    const opened = value && this.keyring.mirror.tryOpen(nameOf(key), value);
    const envelope = opened && (JSON.parse(opened.toString()) as Envelope);
    return envelope && 'patient' in envelope ? envelope.patient : undefined;
  }

  #key(table: string, group: string, slot: string): Buffer {
    return this.#keyAt(this.#cache.prefixOf(group), table, slot);
  }

  #keyAt(prefix: Buffer, table: string, slot: string): Buffer {
    let tag = this.#tags.get(table);
    if (!tag) this.#tags.set(table, (tag = blind(this.keyring.localNames, 'table', table)));
    const key = Buffer.allocUnsafe(GROUP_BYTES + TAG_BYTES + Buffer.byteLength(slot));
    key.set(prefix);
    tag.copy(key, GROUP_BYTES, 0, TAG_BYTES);
    key.write(slot, GROUP_BYTES + TAG_BYTES);
    return key;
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

function* withSlots<Row>(rows: Iterable<[string, Row]>): Generator<[string, [string, Row]]> {
  for (const entry of rows) yield [entry[0], entry];
}

const nameOf = (key: Buffer) => `row ${key.toString('base64')}`;
