import { hash } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import { locationOf, type Location } from '../../contract/records/retractions.js';
import type { Asset } from '../../contract/records/tables.js';
import { accessDenied, isRefusal, PlacetError } from '../../errors.js';
import { giveWay, mapInSlices } from '../../input/give-way.js';
import type { Change, Store } from '../../ledger/store.js';
import { Cipher, keyedHash } from '../../sealing/cipher.js';
import { blind, type KeyOf, type Keyring, type PatientKey } from '../../sealing/keyring.js';
import { deflate, inflate, MOST_DEFLATED } from './deflate.js';

/** The name under which a value is sealed says which it is. */
const purgedName = (blob: string) => `purged ${blob}`;
const deflatedName = (blob: string) => `deflated ${blob}`;

const sealContent = (cipher: Cipher, blob: string, content: Buffer) =>
  content.length > MOST_DEFLATED
    ? cipher.sealLocalBytes(blob, content)
    : cipher.sealLocalBytes(deflatedName(blob), deflate(content));

/**
 * Content, off the ledger. Opening it takes this node's key and the patient's, so other members
 * cannot read it, and nobody can once she is erased. It decides nothing: callers must hold a
 * committed release.
 */
export class Vault {
  readonly #ciphers = new WeakMap<PatientKey, Cipher>();
  readonly #prefixes = new LRUCache<string, Buffer>({
    max: 256,
    memoMethod: (patient) => blind(this.keyring.vaultNames, 'vault', patient),
  });

  constructor(
    private readonly store: Store,
    private readonly keyring: Keyring,
    private readonly keyOf: KeyOf,
  ) {}

  /** Durable when it resolves, which it must be before the ledger names the blobs. */
  async put(patient: string, blobs: Iterable<readonly [blob: string, content: Buffer]>) {
    const cipher = this.#cipherOf(patient);
    const keyFor = this.#keysOf(patient);
    const changes: Change[] = [];
    for (const [blob, content] of blobs) {
      changes.push([keyFor(blob), sealContent(cipher, blob, content)]);
      await giveWay();
    }
    // She may have been erased meanwhile.
    this.#cipherOf(patient);
    if (changes.length > 0) await this.store.write(changes);
  }

  /** Keeps content for as long as it takes to commit it, and for good if that succeeds. */
  async putFor<Stored extends Pick<Asset, 'blob'>>(
    patient: string,
    blob: string,
    content: Buffer,
    commit: () => Promise<Stored>,
  ) {
    await this.put(patient, [[blob, content]]);
    try {
      const stored = await commit();
      // A repeated request gets the first one's answer.
      if (stored.blob !== blob) await this.remove(patient, [blob]);
      return stored;
    } catch (error) {
      if (isRefusal(error)) await this.remove(patient, [blob]);
      throw error;
    }
  }

  find(patient: string, blob: string): Buffer | undefined {
    const { content, digest } = this.#open(patient, blob);
    // Retracted between the decision and now. The answer is the one that a moment later would give.
    if (digest) throw accessDenied();
    return content;
  }

  /** The SHA-256 of content that is here, or that was until it was retracted. */
  digestOf({ origin, blob }: Location): string | undefined {
    const { content, digest } = this.#open(origin, blob);
    return content ? hash('sha256', content) : digest?.toString('hex');
  }

  has({ origin, blob }: Location): boolean {
    return this.store.get(this.#keysOf(origin)(blob)) !== undefined;
  }

  /** Those of a patient's assets whose content is here. */
  async having(patient: string, all: readonly Asset[]): Promise<Asset[]> {
    const isHere = await mapInSlices(all, (asset) => this.has(locationOf(patient, asset)));
    return all.filter((_, at) => isHere[at]);
  }

  /** Leaves only each one's digest, by which an import knows it when an old export has it again. */
  async purge(locations: readonly Location[]): Promise<void> {
    const changes = locations.flatMap(({ origin, blob }): Change[] => {
      const { content } = this.keyOf(origin) ? this.#open(origin, blob) : {};
      const digest =
        content && this.#cipherOf(origin).seal(purgedName(blob), hash('sha256', content, 'buffer'));
      return digest ? [[this.#keysOf(origin)(blob), digest]] : [];
    });
    if (changes.length > 0) await this.store.write(changes);
  }

  /** For another node, which has the patient's key too. */
  async copyTo(other: Vault, locations: readonly Location[]): Promise<void> {
    const changes = locations.flatMap(({ origin, blob }): Change[] => {
      const { content, digest } = this.#open(origin, blob);
      const cipher = other.#cipherOf(origin);
      const sealed = content
        ? sealContent(cipher, blob, content)
        : digest && cipher.seal(purgedName(blob), digest);
      return sealed ? [[other.#keysOf(origin)(blob), sealed]] : [];
    });
    if (changes.length > 0) await other.store.write(changes);
  }

  read(patient: string, { blob, origin = patient }: Pick<Asset, 'blob' | 'origin'>): Buffer {
    const content = this.find(origin, blob);
    if (!content) throw new PlacetError('damaged', "The vault has lost an asset's content");
    return content;
  }

  remove(patient: string, blobs: readonly string[]): Promise<void> {
    return this.store.write(blobs.map(this.#keysOf(patient)).map((key) => [key, null]));
  }

  async erase(patient: string): Promise<void> {
    const keys = this.store.keys(this.#prefixes.memo(patient));
    if (keys.length > 0) await this.store.write(keys.map((key) => [key, null]));
  }

  #open(patient: string, blob: string): { content?: Buffer; digest?: Buffer } {
    const cipher = this.#cipherOf(patient);
    const sealed = this.store.get(this.#keysOf(patient)(blob));
    if (!sealed) return {};
    // Deflating lengthens nothing by half.
    const mayBeDeflated = sealed.length < 1.5 * MOST_DEFLATED;
    const deflated = mayBeDeflated && cipher.tryOpen(deflatedName(blob), sealed);
    const content = deflated ? inflate(deflated) : cipher.tryOpen(blob, sealed);
    return content ? { content } : { digest: cipher.open(purgedName(blob), sealed) };
  }

  #cipherOf(patient: string): Cipher {
    const key = this.keyOf(patient);
    // Erased between the decision and now. The answer is the one that a moment later would give.
    if (!key) throw accessDenied();
    const cipher =
      this.#ciphers.get(key) ??
      new Cipher(keyedHash(this.keyring.vault, key.bytes.toString('hex')));
    this.#ciphers.set(key, cipher);
    return cipher;
  }

  #keysOf(patient: string): (blob: string) => Buffer {
    const { vaultNames } = this.keyring;
    const prefix = this.#prefixes.memo(patient);
    return (blob) => Buffer.concat([prefix, blind(vaultNames, patient, blob)]);
  }
}
