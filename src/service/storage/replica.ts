import type { Write } from '../../contract/core/table.js';
import { rotations } from '../../contract/governance/tables.js';
import { trustOf } from '../../contract/governance/trust.js';
import { patients } from '../../contract/patients/tables.js';
import { retractions, type Retraction } from '../../contract/records/retractions.js';
import { assets } from '../../contract/records/tables.js';
import { isPersonal } from '../../fhir/resources/companions.js';
import { mapInSlices } from '../../input/give-way.js';
import { KeyStore } from '../../ledger/key-store.js';
import type { Follower, Position } from '../../ledger/port.js';
import { Store } from '../../ledger/store.js';
import type { Keyring } from '../../sealing/keyring.js';
import { follow, readSegment, rotationsIn } from '../../sealing/rotation.js';
import { madeHere, type Sealed } from '../../sealing/segment.js';
import type { Traces } from '../../sealing/traces.js';
import { Erasures } from '../identity/erasures.js';
import { floorsOfErased } from '../import/floors.js';
import { writeEscrow } from '../keys/escrow.js';
import { unwanted } from '../whole-record/shared.js';
import type { DataFolder } from './folder.js';
import { Mirror } from './mirror.js';
import { Notes } from './notes.js';
import { Vault } from './vault.js';

/** All that a node keeps beside the ledger, and keeps in step with it. */
export class Replica implements Follower {
  readonly mirror: Mirror;
  readonly vault: Vault;
  readonly notes: Notes;
  readonly erasures: Erasures;
  readonly #vaultStore: Store;

  private constructor(
    private readonly folder: DataFolder,
    private readonly keyring: Keyring,
    private readonly mirrorStore: Store,
    readonly keys: KeyStore,
  ) {
    this.mirror = new Mirror(mirrorStore, keyring, keys.keyOf);
    this.#vaultStore = new Store(folder.path('vault'));
    this.vault = new Vault(this.#vaultStore, keyring, keys.keyOf);
    this.notes = new Notes(this.#vaultStore, keyring, keys.keyOf);
    this.erasures = new Erasures(this.notes, keyring, this.mirror);
  }

  static async open(folder: DataFolder, keyring: Keyring): Promise<Replica> {
    const store = new Store(folder.path('mirror'));
    let replica;
    try {
      const keys = await KeyStore.open(folder.path('patient-keys'), keyring, store);
      replica = new Replica(folder, keyring, store, keys);
      await follow(keyring, replica.mirror.list(rotations, ''));
      await replica.#escrow();
      return replica;
    } catch (error) {
      await (replica ?? store).close();
      throw error;
    }
  }

  get position(): Position | undefined {
    return this.mirror.checkpoint.position;
  }

  async apply(sealed: Sealed, position: Position): Promise<void> {
    const segment = await readSegment(this.keyring, sealed, madeHere(sealed));
    // Before the mirror moves on, so that a crash in between leads here again.
    for (const patient of segment.erased) {
      await this.#noteErasedRecords(patient);
      await this.keys.destroy(patient);
      this.mirror.forget();
      await this.vault.erase(patient);
      await this.notes.erase(patient);
    }
    await this.mirror.apply(sealed, segment, position, (writes) =>
      this.vault.purge(purgedBy(writes)),
    );
    const isRotation = rotationsIn(segment.shared).length > 0;
    if (isRotation || segment.erased.length > 0) await this.mirror.flush();
    if (isRotation) await this.#escrow();
  }

  keepTraces(traces: Traces): Promise<void> {
    return this.erasures.keep(traces);
  }

  async close(): Promise<void> {
    // What a full disk does not take, the next start reads from the ledger again.
    await this.mirror.flush().catch(() => undefined);
    await this.keys.close();
    await this.#vaultStore.close();
    await this.mirrorStore.close();
  }

  /** While they can still be read. A replay finds none, and has nothing to add. */
  async #noteErasedRecords(id: string): Promise<void> {
    const { mirror, vault, notes, keys } = this;
    // A record that was merged into another has only old copies of that one's rows.
    if (!keys.knows(id) || !mirror.get(patients, id)) return;
    await mirror.load(assets, id);
    const held = await vault.having(id, mirror.list(assets, id));
    const letters = held.flatMap(({ holder, companion, fhir }) =>
      companion && isPersonal(fhir?.type) ? [unwanted(notes, holder, companion.of)] : [],
    );
    await notes.write([
      ...(await mapInSlices(held, (one) => floorsOfErased(notes, one))),
      ...letters,
    ]);
  }

  #escrow(): Promise<void> {
    return writeEscrow(this.folder, this.keyring, trustOf(this.mirror).recoveryKey);
  }
}

const purgedBy = (writes: readonly Write[]) =>
  writes.flatMap(([table, , , row]) =>
    table === retractions.name && row ? (row as Retraction).purged : [],
  );
