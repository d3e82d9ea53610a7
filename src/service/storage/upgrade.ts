import { institutionParty } from '../../contract/core/table.js';
import { consortia } from '../../contract/governance/tables.js';
import type { Logger } from '../log.js';
import type { DataFolder } from './folder.js';
import type { Replica } from './replica.js';

/**
 * Brings a folder of an earlier release up to this one's format. Nothing is rewritten: the mirror
 * gains its index, and the folder then says that an earlier release may not open it. If this is
 * cut short, the next start does it again.
 */
export async function upgrade(folder: DataFolder, { mirror, keys }: Replica, log: Logger) {
  if (folder.isInitialised) await folder.raiseFormat();
  if (mirror.isIndexed) return;
  log.info('indexing the records of an earlier release; this happens once');
  const { members = [] } = mirror.get(consortia, '') ?? {};
  for (const member of members) await mirror.index(institutionParty(member));
  for await (const patient of keys.patients()) await mirror.index(patient);
  await mirror.finishIndex();
}
