import { existsSync } from 'node:fs';
import { readFile, rm, truncate } from 'node:fs/promises';
import { invalid } from '../../errors.js';
import { replaceFile } from '../../ledger/files.js';
import type { Keyring } from '../../sealing/keyring.js';
import type { Logger } from '../log.js';
import { checkManifest, type DataFolder } from '../storage/folder.js';
import { unlock, type KeySource } from './unlock.js';

/** Gets a folder's keys. A Fabric node's folder is made anew if it is empty. */
export async function openFolder(
  folder: DataFolder,
  options: KeySource & { fabric?: object },
  log: Logger,
): Promise<Keyring> {
  const ledger = options.fabric ? 'fabric' : 'embedded';
  const isNew = ledger === 'fabric' && !folder.isInitialised;
  const manifest = isNew ? undefined : await folder.readManifest(ledger);
  if (options.attest && existsSync(folder.path('archive'))) {
    throw invalid('--attested', 'start once without it, until the channel has the history');
  }
  const keyring = await unlock(folder, options, ledger);
  if (manifest) {
    checkManifest(manifest, keyring, folder.root, folder.keyFile);
  } else {
    await folder.recreate(keyring);
    log.warn('the data folder was empty: the mirror is rebuilt, but the vault cannot be');
  }
  return keyring;
}

/**
 * On Fabric, throws away a mirror and patients' keys that other keys sealed: the channel has both.
 */
export async function dropForeignReplica(folder: DataFolder, keyring: Keyring): Promise<void> {
  const path = folder.path('replica-check');
  const check = keyring.mirror.seal('replica check', Buffer.alloc(0));
  const found = existsSync(path) ? await readFile(path) : undefined;
  if (found?.equals(check)) return;
  // A folder that has never run has only what a migration put there, under its key file.
  if (found) {
    await rm(folder.path('mirror'), { recursive: true, force: true });
    await truncate(folder.path('patient-keys'));
  }
  await replaceFile(path, check);
}
