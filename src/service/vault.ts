import type { Asset } from '../contract/tables.js';
import { accessDenied, PlacetError } from '../errors.js';
import type { Store } from '../ledger/store.js';
import { Cipher, keyedHash } from '../sealing/cipher.js';
import { blind, type KeyOf, type Keyring } from '../sealing/keyring.js';

/**
 * Content, off the ledger. Opening it takes this node's key and the patient's, so other members
 * cannot read it, and nobody can once she is erased. It decides nothing: callers must hold a
 * committed release.
 */
export class Vault {
  /** @param store must be a durable one */
  constructor(
    private readonly store: Store,
    private readonly keyring: Keyring,
    private readonly keyOf: KeyOf,
  ) {}

  /** Durable when it resolves, which it must be before the ledger names the blobs. */
  async put(patient: string, blobs: Iterable<readonly [blob: string, content: Buffer]>) {
    const cipher = this.#cipherOf(patient);
    const keyFor = this.#keysOf(patient);
    const changes = Array.from(
      blobs,
      ([blob, content]) => [keyFor(blob), cipher.seal(blob, content)] as const,
    );
    if (changes.length > 0) await this.store.write(changes);
  }

  find(patient: string, blob: string): Buffer | undefined {
    const cipher = this.#cipherOf(patient);
    const sealed = this.store.get(this.#keysOf(patient)(blob));
    return sealed && cipher.open(blob, sealed);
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
    const keys = this.store.keys(blind(this.keyring.vaultNames, 'vault', patient));
    if (keys.length > 0) await this.store.write(keys.map((key) => [key, null]));
  }

  #cipherOf(patient: string): Cipher {
    const key = this.keyOf(patient);
    // Erased between the decision and now. The answer is the one that a moment later would give.
    if (!key) throw accessDenied();
    return new Cipher(keyedHash(this.keyring.vault, key.bytes.toString('hex')));
  }

  #keysOf(patient: string): (blob: string) => Buffer {
    const { vaultNames } = this.keyring;
    const prefix = blind(vaultNames, 'vault', patient);
    return (blob) => Buffer.concat([prefix, blind(vaultNames, patient, blob)]);
  }
}
