import { LRUCache } from 'lru-cache';
import type { Change, Store } from '../../ledger/store.js';
import { Cipher, keyedHash } from '../../sealing/cipher.js';
import { blind, type KeyOf, type Keyring } from '../../sealing/keyring.js';

const HALF = 8;
const PAGE = 256;

/** A kind of note. */
export class NoteKind<Value> {
  /** Carries the type; never set. */
  declare readonly value: Value;

  constructor(readonly name: string) {}

  /** Those of one institution, or of all if that is ''. */
  of(holder: string, group = ''): Notebook<Value> {
    return { kind: this, holder, group };
  }
}

export interface Notebook<Value> {
  readonly kind: NoteKind<Value>;
  readonly holder: string;
  readonly group: string;
}

interface Envelope {
  readonly holder: string;
  /** Whose key seals the value once more, so that her erasure takes it. */
  readonly patient?: string;
  readonly value: unknown;
}

/**
 * What a node must remember and the ledger must not: the traces of erased patients, and what its
 * imports have held back. Notes lie in the vault's store, so a backup has them and a rebuild leaves
 * them. A key is a mark, the blinded notebook and the note's name.
 */
export class Notes {
  readonly #cipher: Cipher;
  readonly #mark: Buffer;
  readonly #prefixes = new LRUCache<string, Buffer>({ max: 256 });

  constructor(
    private readonly store: Store,
    private readonly keyring: Keyring,
    private readonly keyOf: KeyOf,
  ) {
    this.#cipher = new Cipher(keyedHash(keyring.vault, 'notes'));
    this.#mark = blind(keyring.names, 'notes').subarray(0, HALF);
  }

  /** A note's name, which says nothing of what it is made from. */
  nameOf(...parts: readonly string[]): string {
    return blind(this.keyring.names, ...parts).toString('hex');
  }

  get<Value>(book: Notebook<Value>, name: string): Value | undefined {
    const key = this.#key(book, name);
    return this.#open(key, this.store.get(key)) as Value | undefined;
  }

  /** The names in a notebook. No snapshot is held, so the caller may take its time. */
  *names(book: Notebook<unknown>): Generator<string> {
    for (const key of this.#keys(this.#key(book, ''))) yield key.toString('hex', 2 * HALF);
  }

  /** A change for {@link write}. */
  put<Value>(book: Notebook<Value>, name: string, value: Value, patient?: string): Change[] {
    const key = this.#key(book, name);
    if (patient === undefined) return this.#seal(key, { holder: book.holder, value });
    const sealed = this.keyOf(patient)?.sealLocal(key.toString('hex'), value).toString('base64');
    return sealed ? this.#seal(key, { holder: book.holder, patient, value: sealed }) : [];
  }

  remove(book: Notebook<unknown>, name: string): Change[] {
    return [[this.#key(book, name), null]];
  }

  /** Durable when it resolves. */
  async write(changes: readonly Change[][]): Promise<void> {
    const all = changes.flat();
    if (all.length > 0) await this.store.write(all);
  }

  /** Removes those that her key seals. */
  async erase(patient: string): Promise<void> {
    const pointers = [...this.store.range(this.#pointersOf(patient))];
    await this.write(
      pointers.map(([pointer, key]) => {
        // It may have been written again since, under someone else's key.
        const isHers = this.#envelope(key, this.store.get(key))?.patient === patient;
        return (isHers ? [pointer, Buffer.from(key)] : [pointer]).map((one): Change => [one, null]);
      }),
    );
  }

  /** Gives another node those that are wanted, in place of any that it has by the same names. */
  async copyTo(other: Notes, isWanted: (holder: string) => boolean): Promise<void> {
    let changes: Change[][] = [];
    for (const key of this.#keys(this.#mark)) {
      const envelope = this.#envelope(key, this.store.get(key));
      if (envelope && isWanted(envelope.holder)) changes.push(other.#seal(key, envelope));
      if (changes.length < PAGE) continue;
      await other.write(changes);
      changes = [];
    }
    await other.write(changes);
  }

  *#keys(prefix: Buffer): Generator<Buffer> {
    for (
      let keys, past: Buffer | undefined;
      (keys = this.store.keys(prefix, past, PAGE)).length > 0;
    ) {
      yield* keys;
      past = keys.at(-1);
    }
  }

  #seal(key: Buffer, envelope: Envelope): Change[] {
    const note: Change = [key, this.#cipher.sealLocal(key.toString('hex'), envelope)];
    if (envelope.patient === undefined) return [note];
    const pointer = [
      this.#pointersOf(envelope.patient),
      blind(this.keyring.vaultNames, key.toString('hex')),
    ];
    return [note, [Buffer.concat(pointer), key]];
  }

  #envelope(key: Buffer, sealed?: Buffer) {
    return sealed && (this.#cipher.openJson(key.toString('hex'), sealed) as Envelope);
  }

  #open(key: Buffer, sealed?: Buffer): unknown {
    const { patient, value } = this.#envelope(key, sealed) ?? {};
    if (patient === undefined) return value;
    return this.keyOf(patient)?.openJson(key.toString('hex'), Buffer.from(String(value), 'base64'));
  }

  #pointersOf(patient: string): Buffer {
    return blind(this.keyring.vaultNames, 'notes', patient);
  }

  #key({ kind, holder, group }: Notebook<unknown>, name: string): Buffer {
    const book = `${kind.name} ${group} ${holder}`;
    const prefix = this.#prefixes.get(book) ?? blind(this.keyring.names, 'notebook', book);
    this.#prefixes.set(book, prefix);
    return Buffer.concat([this.#mark, prefix.subarray(0, HALF), Buffer.from(name, 'hex')]);
  }
}
