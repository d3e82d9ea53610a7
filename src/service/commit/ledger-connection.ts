// The two ways in which a node is attached to a ledger.
import { existsSync } from 'node:fs';
import { ROOT } from '../../consent/hierarchy.js';
import { invalid } from '../../errors.js';
import { EmbeddedLedger } from '../../ledger/embedded/ledger.js';
import { Log } from '../../ledger/embedded/log.js';
import type { FabricConfig } from '../../ledger/fabric/config.js';
import type { Ledger } from '../../ledger/port.js';
import type { Keyring } from '../../sealing/keyring.js';
import type { Closer } from '../cleanup.js';
import type { Logger } from '../log.js';
import type { Shelf } from '../release/content-reader.js';
import { serveDelivery } from '../remote-vault/server.js';
import { Courier } from '../remote-vault/vault-client.js';
import { Counter } from '../remote-vault/vault-service.js';
import type { DataFolder } from '../storage/folder.js';
import type { Replica } from '../storage/replica.js';

/** What a node has open before it is attached. */
export interface Base {
  readonly folder: DataFolder;
  readonly keyring: Keyring;
  readonly replica: Replica;
  readonly log: Logger;
  readonly closer: Closer;
}

export interface Attachment {
  /** Whose people the node speaks for. */
  readonly member: string;
  readonly ledger: Ledger;
  readonly courier?: Courier;
}

/** Opens the embedded ledger, and brings the replica up to its end. */
export async function openLog({ folder, keyring, replica, log, closer }: Base) {
  const blocks = closer.add(await Log.open(folder.path('ledger'), keyring, 'r+'));
  if (await blocks.recover()) log.warn('cut off an unfinished write at the end of the ledger');
  const ledger = new EmbeddedLedger(blocks, replica.keys, replica);
  await ledger.catchUp();
  await replica.mirror.flush();
  return { blocks, ledger };
}

export async function attachEmbedded(base: Base): Promise<Attachment> {
  // It would go on allowing what patients have since revoked on the other ledger.
  if (existsSync(base.folder.path('moved'))) {
    throw invalid('--data', `${base.folder.root} has moved to Fabric, and may not serve again`);
  }
  return { member: ROOT, ledger: (await openLog(base)).ledger };
}

export async function attachFabric(base: Base, config: FabricConfig, shelf: Shelf) {
  const { folder, keyring, replica, log, closer } = base;
  const { mirror, keys } = replica;
  // Loaded here, so that an embedded node does without Fabric's libraries.
  const { Archive } = await import('../../ledger/fabric/archive.js');
  const { FabricLedger } = await import('../../ledger/fabric/ledger.js');
  const archive = new Archive(folder.path('archive'), keyring);
  const parts = { config, keyring, keys, mirror, follower: replica, archive, log };
  const ledger = closer.add(await FabricLedger.open(parts));
  closer.add(await serveDelivery(config, keyring, new Counter(config.institution, mirror, shelf)));
  const courier = closer.add(new Courier(config, keyring, mirror, log));
  return { member: config.institution, ledger, courier } satisfies Attachment;
}
