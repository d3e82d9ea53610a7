import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Log } from '../../ledger/embedded/log.js';
import { verifyLog, type Verification } from '../../ledger/embedded/verify.js';
import { KeyStore } from '../../ledger/key-store.js';
import { Store } from '../../ledger/store.js';
import { Closer } from '../cleanup.js';
import { DataFolder, type Location } from './folder.js';

/** Verifies a data folder's ledger. It writes nothing there, so a node may be serving it. */
export async function verify(location: Location): Promise<Verification> {
  const folder = new DataFolder(location);
  const keyring = await folder.readKeyring();
  const closer = new Closer();
  try {
    const scratch = await mkdtemp(join(tmpdir(), 'placet-verify-'));
    closer.add({ close: () => rm(scratch, { recursive: true, force: true }) });
    const log = closer.add(await Log.open(folder.path('ledger'), keyring, 'r'));
    const index = closer.add(new Store(scratch, { scratch: true }));
    const keys = closer.add(await KeyStore.open(folder.path('patient-keys'), keyring, index, 'r'));
    return await verifyLog(log, keyring, keys);
  } finally {
    await closer.close();
  }
}
