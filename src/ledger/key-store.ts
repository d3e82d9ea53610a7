import { readSync } from 'node:fs';
import type { FileHandle } from 'node:fs/promises';
import { LRUCache } from 'lru-cache';
import { PlacetError } from '../errors.js';
import { KEY_BYTES, SEAL_OVERHEAD } from '../sealing/cipher.js';
import { blind, PatientKey, type KeyOf, type Keyring } from '../sealing/keyring.js';
import { openRequired, readAt, storageError, writeAt } from './files.js';
import type { Change, Store } from './store.js';

/** Divides every sector size, so that a power cut cannot tear a slot. */
const SLOT_BYTES = 128;
const ID_BYTES = SLOT_BYTES - SEAL_OVERHEAD - KEY_BYTES;
const DESTROYED = Buffer.alloc(KEY_BYTES);
const SLOTS_PER_READ = 4_096;
const INDEXED = Buffer.from('key slots');

/**
 * Patients' keys, wrapped, in a file of fixed slots. A key is written once, and destroyed by
 * overwriting its slot in place: a database would keep old copies in its free pages.
 */
export class KeyStore {
  readonly #cache = new LRUCache<string, PatientKey>({ max: 20_000 });
  #slots = 0;

  private constructor(
    private readonly file: FileHandle,
    private readonly keyring: Keyring,
    private readonly index: Store,
  ) {}

  /** @param index where each patient's slot is noted; it is filled from the file as needed */
  static async open(path: string, keyring: Keyring, index: Store, flags: 'r' | 'r+' = 'r+') {
    const store = new KeyStore(await openRequired(path, flags), keyring, index);
    store.#slots = index.get(INDEXED)?.readUInt32BE() ?? 0;
    await store.indexNewSlots();
    return store;
  }

  /** Whether her key is here, or is known to be destroyed. */
  knows(patient: string): boolean {
    return this.#cache.has(patient) || this.#slotOf(patient) !== undefined;
  }

  readonly keyOf: KeyOf = (patient) => {
    const cached = this.#cache.get(patient);
    if (cached) return cached;
    const slot = this.#slotOf(patient);
    const sealed = Buffer.alloc(SLOT_BYTES);
    if (slot !== undefined) readSync(this.file.fd, sealed, 0, SLOT_BYTES, slot * SLOT_BYTES);
    const content = slot === undefined ? undefined : this.#open(slot, sealed);
    if (content?.patient !== patient) {
      throw new PlacetError('damaged', "The key store has lost a patient's key");
    }
    if (content.key.equals(DESTROYED)) return undefined;
    const key = new PatientKey(content.key);
    this.#cache.set(patient, key);
    return key;
  };

  /** Stores keys durably. An undefined key is noted as destroyed. */
  async add(keys: ReadonlyMap<string, PatientKey | undefined>): Promise<void> {
    const added = [...keys].filter(([patient]) => !this.knows(patient));
    if (added.length === 0) return;
    const first = this.#slots;
    const sealed = added.map(([patient, key], at) => this.#seal(first + at, patient, key?.bytes));
    try {
      await this.#write(first, Buffer.concat(sealed));
      await this.#index(added.map(([patient]) => patient));
    } catch (error) {
      // A copy in a slot that the index does not know would outlive an erasure.
      await this.file.truncate(first * SLOT_BYTES);
      throw error;
    }
  }

  async destroy(patient: string): Promise<void> {
    const slot = this.#slotOf(patient);
    if (slot !== undefined) await this.#write(slot, this.#seal(slot, patient));
    this.#cache.delete(patient);
  }

  /** Learns the slots that the index does not have yet. */
  async indexNewSlots(): Promise<void> {
    for await (const patients of this.#pagesFrom(this.#slots)) await this.#index(patients);
  }

  /** All who have a slot, the erased too. */
  async *patients(): AsyncGenerator<string> {
    for await (const page of this.#pagesFrom(0)) yield* page.filter((one) => one !== undefined);
  }

  close(): Promise<void> {
    return this.file.close();
  }

  async *#pagesFrom(first: number): AsyncGenerator<(string | undefined)[]> {
    for (;;) {
      const bytes = await readAt(this.file, SLOTS_PER_READ * SLOT_BYTES, first * SLOT_BYTES);
      const length = Math.floor(bytes.length / SLOT_BYTES);
      if (length === 0) return;
      yield Array.from({ length }, (_, at) => {
        const sealed = bytes.subarray(at * SLOT_BYTES, (at + 1) * SLOT_BYTES);
        return this.#open(first + at, sealed)?.patient;
      });
      first += length;
    }
  }

  /** Notes the next slots. One that does not open is skipped: asking for its key will fail. */
  async #index(patients: readonly (string | undefined)[]): Promise<void> {
    const changes = patients.flatMap((patient, at): Change[] =>
      patient === undefined ? [] : [[this.#indexKey(patient), uint32(this.#slots + at)]],
    );
    await this.index.write([...changes, [INDEXED, uint32(this.#slots + patients.length)]]);
    this.#slots += patients.length;
  }

  async #write(slot: number, bytes: Buffer): Promise<void> {
    try {
      await writeAt(this.file, bytes, slot * SLOT_BYTES);
      await this.file.datasync();
    } catch (error) {
      throw storageError(error);
    }
  }

  #indexKey(patient: string): Buffer {
    return blind(this.keyring.localNames, 'key slot', patient);
  }

  #slotOf(patient: string): number | undefined {
    return this.index.get(this.#indexKey(patient))?.readUInt32BE();
  }

  #seal(slot: number, patient: string, key: Buffer = DESTROYED): Buffer {
    const content = Buffer.concat([key, Buffer.from(patient.padEnd(ID_BYTES))]);
    return this.keyring.keyStore.seal(`slot ${slot}`, content);
  }

  #open(slot: number, sealed: Buffer) {
    const content = this.keyring.keyStore.tryOpen(`slot ${slot}`, sealed);
    if (!content) return undefined;
    const patient = content.subarray(KEY_BYTES).toString().trimEnd();
    return { key: content.subarray(0, KEY_BYTES), patient };
  }
}

function uint32(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return bytes;
}
