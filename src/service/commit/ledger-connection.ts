// The two ways in which a node is connected to a ledger.
import { existsSync } from 'node:fs';
import { ROOT } from '../../consent/hierarchy.js';
import { invalid } from '../../errors.js';
import { EmbeddedLedger } from '../../ledger/embedded/ledger.js';
import { Log } from '../../ledger/embedded/log.js';
import type { FabricConfig } from '../../ledger/fabric/config.js';
import type { Ledger } from '../../ledger/port.js';
import type { Keyring } from '../../sealing/keyring.js';
import type { Cleanup } from '../cleanup.js';
import type { Logger } from '../log.js';
import type { ContentReader } from '../release/content-reader.js';
import { serveDelivery } from '../remote-vault/server.js';
import { VaultClient } from '../remote-vault/vault-client.js';
import { VaultService } from '../remote-vault/vault-service.js';
import type { DataFolder } from '../storage/folder.js';
import type { Replica } from '../storage/replica.js';
import { executeLoaded } from '../storage/unread.js';

/** What a node has open before it is connected. */
export interface Base {
  readonly folder: DataFolder;
  readonly keyring: Keyring;
  readonly replica: Replica;
  readonly log: Logger;
  readonly cleanup: Cleanup;
}

export interface LedgerConnection {
  /** Whose people the node speaks for. */
  readonly member: string;
  readonly ledger: Ledger;
  readonly vaultClient?: VaultClient;
}

/** Opens the embedded ledger, and brings the replica up to its end. */
export async function openLog({ folder, keyring, replica, log, cleanup }: Base) {
  const blocks = cleanup.add(await Log.open(folder.path('ledger'), keyring, 'r+'));
  if (await blocks.recover()) log.warn('cut off an unfinished write at the end of the ledger');
  const ledger = new EmbeddedLedger(blocks, replica.keys, replica);
  await ledger.catchUp();
  await replica.mirror.flush();
  return { blocks, ledger };
}

export async function connectEmbedded(base: Base): Promise<LedgerConnection> {
  // It would go on allowing what patients have since revoked on the other ledger.
  if (existsSync(base.folder.path('moved'))) {
    throw invalid('--data', `${base.folder.root} has moved to Fabric, and may not serve again`);
  }
  return { member: ROOT, ledger: (await openLog(base)).ledger };
}

export async function connectFabric(
  base: Base,
  config: FabricConfig,
  contentReader: ContentReader,
) {
  const { folder, keyring, replica, log, cleanup } = base;
  const { mirror, keys } = replica;
  // Loaded here, so that an embedded node does without Fabric's libraries.
  const { Archive } = await import('../../ledger/fabric/archive.js');
  const { FabricLedger } = await import('../../ledger/fabric/ledger.js');
  const archive = new Archive(folder.path('archive'), keyring);
  const parts = { config, keyring, keys, mirror, follower: replica, archive, log };
  const ledger = cleanup.add(
    await FabricLedger.open({
      ...parts,
      execute: (batch, then) => executeLoaded(mirror, batch, then),
    }),
  );
  cleanup.add(
    await serveDelivery(
      config,
      keyring,
      new VaultService(config.institution, mirror, contentReader),
    ),
  );
  const vaultClient = cleanup.add(new VaultClient(config, keyring, mirror, log));
  return { member: config.institution, ledger, vaultClient } satisfies LedgerConnection;
}
