import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Log } from '../../ledger/embedded/log.js';
import { verifyLog, type Verification } from '../../ledger/embedded/verify.js';
import { KeyStore } from '../../ledger/key-store.js';
import { Store } from '../../ledger/store.js';
import { Cleanup } from '../cleanup.js';
import { DataFolder, type Location } from './folder.js';

/** Verifies a data folder's ledger. It writes nothing there, so a node may be serving it. */
export async function verify(location: Location): Promise<Verification> {
  const folder = new DataFolder(location);
  const keyring = await folder.readKeyring();
  const cleanup = new Cleanup();
  try {
    const scratch = await mkdtemp(join(tmpdir(), 'placet-verify-'));
    cleanup.add({ close: () => rm(scratch, { recursive: true, force: true }) });
    const log = cleanup.add(await Log.open(folder.path('ledger'), keyring, 'r'));
    const index = cleanup.add(new Store(scratch, { scratch: true }));
    const keys = cleanup.add(await KeyStore.open(folder.path('patient-keys'), keyring, index, 'r'));
    return await verifyLog(log, keyring, keys);
  } finally {
    await cleanup.close();
  }
}
