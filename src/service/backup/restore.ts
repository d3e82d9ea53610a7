import { existsSync } from 'node:fs';
import { appendFile, copyFile, mkdir, open, readdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { contentsOf } from '../../contract/records/retractions.js';
import { invalid, PlacetError } from '../../errors.js';
import { verifyLog } from '../../ledger/embedded/verify.js';
import { createFile, OWNER_ONLY } from '../../ledger/files.js';
import { Store, type Change } from '../../ledger/store.js';
import type { Keyring } from '../../sealing/keyring.js';
import { Cleanup } from '../cleanup.js';
import { openLog } from '../commit/ledger-connection.js';
import { unlock, type KeySource } from '../keys/unlock.js';
import { createLogger } from '../log.js';
import { checkManifest, DataFolder, parseManifest, type Location } from '../storage/folder.js';
import { Notes } from '../storage/notes.js';
import { Replica } from '../storage/replica.js';
import { decode, FILES } from './format.js';

const WRITE_BYTES = 8 << 20;

export interface RestoreOptions extends Location, KeySource {
  /** A data folder, perhaps a damaged one, whose embedded ledger reaches further. */
  readonly ledgerFrom?: string;
  /** That an embedded ledger may go back to the time of the backup. */
  readonly acceptLoss?: boolean;
}

/** Makes a data folder from a backup. If anything is wrong, it leaves the folder empty. */
export async function restore(backup: string, options: RestoreOptions) {
  const folder = new DataFolder(options);
  await folder.checkEmpty();
  const existed = existsSync(folder.root);
  await mkdir(folder.root, { recursive: true, mode: 0o700 });
  try {
    const manifest = await unpack(backup, folder);
    const { ledger } = parseManifest(manifest);
    const keyring = await unlock(folder, options, ledger);
    checkManifest(parseManifest(manifest), keyring, 'the backup', folder.keyFile);
    if (ledger === 'fabric' && options.ledgerFrom !== undefined) {
      throw invalid(
        '--ledger-from',
        'is for an embedded ledger; this node catches up from its peer',
      );
    }
    const checked = ledger === 'embedded' ? await replay(folder, keyring, options) : undefined;
    for (const path of FILES.map((name) => join(folder.root, name)).filter(existsSync)) {
      await open(path, 'r+').then((file) => file.sync().finally(() => file.close()));
    }
    // Last: without it, the folder does not count as one.
    await createFile(folder.path('placet.json'), manifest);
    return { ledger, ...checked };
  } catch (error) {
    const made = (await readdir(folder.root)).filter((name) => name !== 'lost+found');
    const paths = existed ? made.map((name) => join(folder.root, name)) : [folder.root];
    for (const path of paths) await rm(path, { recursive: true, force: true });
    throw error;
  }
}

/** Gives the manifest, and writes all else. */
async function unpack(backup: string, folder: DataFolder): Promise<Buffer> {
  const cleanup = new Cleanup();
  try {
    const file = cleanup.add(await open(backup));
    const vault = cleanup.add(new Store(folder.path('vault')));
    await createFile(folder.path('patient-keys'), '');
    let manifest: Buffer = Buffer.alloc(0);
    let rows: Change[] = [];
    let bytes = 0;
    for await (const piece of decode(file)) {
      if ('key' in piece) {
        rows.push([piece.key, piece.value]);
        if ((bytes += piece.value.length) < WRITE_BYTES) continue;
        await vault.write(rows);
        [rows, bytes] = [[], 0];
      } else if (piece.file === 'placet.json') {
        manifest = piece.bytes;
      } else {
        if (piece.file === 'ledger/head')
          await mkdir(folder.path('ledger'), { recursive: true, mode: 0o700 });
        await appendFile(join(folder.root, piece.file), piece.bytes, { mode: OWNER_ONLY });
      }
    }
    await vault.write(rows);
    return manifest;
  } finally {
    await cleanup.close();
  }
}

/** Builds the mirror, which repeats every erasure, and checks the ledger and all content. */
async function replay(
  folder: DataFolder,
  keyring: Keyring,
  { ledgerFrom, acceptLoss }: RestoreOptions,
) {
  if (ledgerFrom !== undefined) {
    // The backup's head stays, so a ledger that does not go on from it is refused.
    for (const name of ['ledger/blocks', 'patient-keys']) {
      await copyFile(join(ledgerFrom, name), join(folder.root, name));
    }
  } else if (!acceptLoss) {
    const cause =
      'without a later copy of the ledger, revocations and erasures since the backup are undone; give one, or --accept-loss';
    throw invalid('--ledger-from', cause);
  }
  const cleanup = new Cleanup();
  try {
    const replica = cleanup.add(await Replica.open(folder, keyring));
    const remembers = ledgerFrom === undefined || (await copyNotes(ledgerFrom, keyring, replica));
    const { blocks } = await openLog({
      folder,
      keyring,
      replica,
      cleanup,
      log: createLogger('silent'),
    });
    const verified = await verifyLog(blocks, keyring, replica.keys);
    const missingContent = await countMissing(replica);
    if (missingContent > 0 && ledgerFrom === undefined) {
      throw new PlacetError('damaged', `The backup lacks the content of ${missingContent} assets`);
    }
    const reachesTo = new Date(replica.mirror.checkpoint.time).toISOString();
    const { blocks: count, erasures } = verified;
    return {
      blocks: count,
      erasures,
      reachesTo,
      missingContent,
      notesLost: !remembers || undefined,
    };
  } finally {
    await cleanup.close();
  }
}

/** Who was erased since the backup is known only to the later folder. False if that is lost. */
async function copyNotes(from: string, keyring: Keyring, { notes, keys }: Replica) {
  if (!existsSync(join(from, 'vault', 'data.mdb'))) return false;
  let store;
  try {
    store = new Store(join(from, 'vault'), { readOnly: true });
    await new Notes(store, keyring, keys.keyOf).copyTo(notes, () => true);
    return true;
  } catch (error) {
    if (error instanceof PlacetError && error.code === 'damaged') return false;
    throw error;
  } finally {
    await store?.close();
  }
}

async function countMissing({ keys, mirror, vault }: Replica): Promise<number> {
  let missing = 0;
  for await (const patient of keys.patients()) {
    missing += contentsOf(mirror, patient).filter(
      ({ origin, blob }) => !vault.find(origin, blob),
    ).length;
  }
  return missing;
}
