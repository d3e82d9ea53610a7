import { LRUCache } from 'lru-cache';
import { isPatient, Rows, Table, type Write } from '../contract/table.js';
import type { Position } from '../ledger/port.js';
import type { Change, Store } from '../ledger/store.js';
import { Cipher } from '../sealing/cipher.js';
import type { EntryTree } from '../sealing/entry-tree.js';
import { blind, type KeyOf, type Keyring, type PatientKey } from '../sealing/keyring.js';
import { openPart, rootIn, type Sealed, type Segment } from '../sealing/segment.js';

const CHECKPOINT = Buffer.from('checkpoint');
/** Among a patient's own rows: the keys of her rows in lookup tables. */
const ELSEWHERE = 'elsewhere';
const GROUP_BYTES = 16;
const TAG_BYTES = 6;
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
type Envelope = { row: unknown } | { patient: string; sealed: string };

/**
 * The committed state, encrypted, on the local disk. A key is the blinded group, the blinded
 * table, and the slot; so all rows of a party lie together, and erasure removes one range.
 */
export class Mirror extends Rows {
  readonly #prefixes = new LRUCache<string, Buffer>({ max: 50_000 });
  readonly #tags = new Map<string, Buffer>();
  readonly #decrypted = new LRUCache<string, { row: unknown }>({ maxSize: 16 << 20 });
  #checkpoint: Checkpoint;

  constructor(
    private readonly store: Store,
    private readonly keyring: Keyring,
    private readonly keyOf: KeyOf,
  ) {
    super();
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
    const key = this.#key(table.name, group, slot);
    const value = this.store.get(key);
    return value && this.#open(group, key, value);
  }

  override *scan<Row>(
    table: Table<Row>,
    group: string,
    after = '',
    { reverse = false } = {},
  ): Generator<[string, Row]> {
    const prefix = this.#key(table.name, group, '');
    const past = after === '' ? undefined : this.#key(table.name, group, after);
    for (const [key, value] of this.store.range(prefix, past, reverse)) {
      const row = this.#open(group, key, value);
      if (row !== undefined) yield [key.toString('utf8', prefix.length), row as Row];
    }
  }

  /** A group in pages. No snapshot is held between them, so the caller may take its time. */
  pages<Row>(table: Table<Row>, group: string, size: number): Generator<Row[]> {
    return inPages((after) => this.scan(table, group, after), size);
  }

  /** Applies one segment, whole or not at all. The parts of erased patients are passed over. */
  async apply(sealed: Sealed, segment: Segment, position: Position): Promise<void> {
    const { name } = sealed;
    const time = String(segment.time);
    const root = rootIn(sealed.segment).toString('hex');
    const batch = { root, block: position.height, tree: segment.entries };
    const own: Write = [batches.name, time, batches.slot(time, name), batch];

    const changes = segment.erased.flatMap((patient) => this.#removalsOf(patient));
    if (segment.erased.length > 0) this.#decrypted.clear();
    for (const write of [...segment.shared, own]) changes.push(...this.#changesFor(write));
    for (const [patient, part] of segment.parts) {
      const key = this.keyOf(patient);
      for (const write of key ? openPart(key, name, part) : []) {
        changes.push(...this.#changesFor(write, key && { patient, key }));
      }
    }
    await this.#commit(changes, { position, time: Math.max(segment.time, this.#checkpoint.time) });
  }

  async #commit(changes: readonly Change[], checkpoint: Checkpoint): Promise<void> {
    const sealed = this.keyring.mirror.sealJson('checkpoint', checkpoint);
    await this.store.write([...changes, [CHECKPOINT, sealed]]);
    this.#checkpoint = checkpoint;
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

  #open(group: string, key: Buffer, value: Buffer): unknown {
    const name = nameOf(key);
    if (isPatient(group)) return this.#decrypt(this.keyOf(group), name, value);
    const envelope = this.#decrypt(this.keyring.mirror, name, value) as Envelope;
    if (!('patient' in envelope)) return envelope.row;
    return this.#decrypt(
      this.keyOf(envelope.patient),
      name,
      Buffer.from(envelope.sealed, 'base64'),
    );
  }

  /** The store is read every time, so what is remembered can never be out of date. */
  #decrypt(cipher: Cipher | undefined, name: string, sealed: Buffer): unknown {
    if (!cipher) return undefined;
    const id = name + Cipher.ivOf(sealed);
    let known = this.#decrypted.get(id);
    if (!known) {
      known = { row: cipher.openJson(name, sealed) };
      this.#decrypted.set(id, known, { size: id.length + sealed.length });
    }
    return known.row;
  }

  #removalsOf(patient: string): Change[] {
    const pointers = this.#key(ELSEWHERE, patient, '');
    const elsewhere = this.store.keys(pointers).map((key) => key.subarray(pointers.length));
    const own = this.store.keys(this.#prefixOf(patient));
    return [...own, ...elsewhere].map((key) => [key, null]);
  }

  #key(table: string, group: string, slot: string): Buffer {
    let tag = this.#tags.get(table);
    if (!tag) this.#tags.set(table, (tag = blind(this.keyring.localNames, 'table', table)));
    const key = Buffer.allocUnsafe(GROUP_BYTES + TAG_BYTES + Buffer.byteLength(slot));
    key.set(this.#prefixOf(group));
    tag.copy(key, GROUP_BYTES, 0, TAG_BYTES);
    key.write(slot, GROUP_BYTES + TAG_BYTES);
    return key;
  }

  #prefixOf(group: string): Buffer {
    let prefix = this.#prefixes.get(group);
    if (!prefix)
      this.#prefixes.set(group, (prefix = blind(this.keyring.localNames, 'group', group)));
    return prefix;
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
    if (page.length === 0) return;
    yield page;
  }
}

const nameOf = (key: Buffer) => `row ${key.toString('base64')}`;
