import { KeyStore } from '../ledger/key-store.js';
import type { Follower, Position } from '../ledger/port.js';
import { Store } from '../ledger/store.js';
import type { Keyring } from '../sealing/keyring.js';
import { openSegment, type Sealed } from '../sealing/segment.js';
import type { DataFolder } from './folder.js';
import { Mirror } from './mirror.js';
import { Vault } from './vault.js';

/** All that a node keeps beside the ledger, and keeps in step with it. */
export class Replica implements Follower {
  readonly mirror: Mirror;
  readonly vault: Vault;
  readonly #vaultStore: Store;

  private constructor(
    folder: DataFolder,
    private readonly keyring: Keyring,
    private readonly mirrorStore: Store,
    readonly keys: KeyStore,
  ) {
    this.mirror = new Mirror(mirrorStore, keyring, keys.keyOf);
    this.#vaultStore = new Store(folder.path('vault'), { durable: true });
    this.vault = new Vault(this.#vaultStore, keyring, keys.keyOf);
  }

  static async open(folder: DataFolder, keyring: Keyring): Promise<Replica> {
    const store = new Store(folder.path('mirror'));
    try {
      const keys = await KeyStore.open(folder.path('patient-keys'), keyring, store);
      return new Replica(folder, keyring, store, keys);
    } catch (error) {
      await store.close();
      throw error;
    }
  }

  get position(): Position | undefined {
    return this.mirror.checkpoint.position;
  }

  async apply(sealed: Sealed, position: Position): Promise<void> {
    const segment = openSegment(this.keyring, sealed);
    // Before the mirror moves on, so that a crash in between leads here again.
    for (const patient of segment.erased) {
      await this.keys.destroy(patient);
      await this.vault.erase(patient);
    }
    await this.mirror.apply(sealed.name, segment, position);
  }

  async close(): Promise<void> {
    await this.keys.close();
    await this.#vaultStore.close();
    await this.mirrorStore.close();
  }
}
