import { existsSync } from 'node:fs';
import { mkdir, readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import type { ChaincodeStub } from 'fabric-shim';
import type { KeyOf, Keyring } from '../../sealing/keyring.js';
import type { Sealed } from '../../sealing/segment.js';
import { createFile } from '../files.js';
import { Declined } from './proposal.js';
import * as world from './world-state.js';

export const ADOPTION_DONE = 'done';

/** A run of an embedded ledger's segments that fits one Fabric transaction. */
export interface Pack {
  readonly segments: readonly Sealed[];
  /** Those who first appear in it. */
  readonly patients: readonly string[];
}

export interface Contents {
  readonly packs: number;
  /** Tells this ledger from any other: the name of its last segment. */
  readonly origin: string;
  /** The consortium's row when the ledger ended. */
  readonly consortium: unknown;
}

/**
 * An embedded ledger on its way to Fabric. Every member has a copy, and each endorser writes from
 * its own, so a channel can only begin with a history that a majority holds.
 */
export class Archive {
  constructor(
    private readonly folder: string,
    private readonly keyring: Keyring,
  ) {}

  get exists(): boolean {
    return existsSync(join(this.folder, 'contents'));
  }

  async addPack(index: number, { segments, patients }: Pack): Promise<void> {
    await mkdir(this.folder, { recursive: true, mode: 0o700 });
    await createFile(join(this.folder, `${index}.segments`), world.pack(segments));
    await this.#write(`${index}.patients`, patients);
  }

  complete(contents: Contents): Promise<void> {
    return this.#write('contents', contents);
  }

  /** The chaincode function: writes the next pack, or says that there is none left. */
  async adoptNext(stub: ChaincodeStub, keyOf: KeyOf): Promise<string | undefined> {
    if (!this.exists) throw new Declined('no-archive');
    const { packs, origin, consortium } = (await this.#read('contents')) as Contents;
    const progress = Buffer.from(await stub.getState(world.ADOPTED)).toString();
    const [adopted = origin, count = '0'] = progress.split(' ').filter(Boolean);
    if (adopted !== origin) throw new Declined('other-origin');
    const index = Number(count);
    if (index === packs) return ADOPTION_DONE;

    const segments = await readFile(join(this.folder, `${index}.segments`));
    await stub.putState(world.packKey(index), segments);
    for (const patient of (await this.#read(`${index}.patients`)) as string[]) {
      const name = world.privateKeyName(this.keyring, patient);
      const wrapped = world.wrapKey(this.keyring, patient, keyOf(patient));
      await stub.putPrivateData(world.KEY_COLLECTION, name, wrapped);
    }
    await stub.putState(world.ADOPTED, Buffer.from(`${origin} ${index + 1}`));
    // No batch is endorsed without this stamp, so none runs on half a history.
    if (index + 1 === packs)
      await stub.putState(world.SHARED, world.stampOf(this.keyring, consortium));
    return undefined;
  }

  async discard(): Promise<void> {
    await rm(join(this.folder, 'contents'), { force: true });
    await rm(this.folder, { recursive: true, force: true });
  }

  #write(name: string, value: unknown): Promise<void> {
    return createFile(
      join(this.folder, name),
      this.keyring.transit.sealJson(`archive ${name}`, value),
    );
  }

  async #read(name: string): Promise<unknown> {
    return this.keyring.transit.openJson(
      `archive ${name}`,
      await readFile(join(this.folder, name)),
    );
  }
}
