import { ROOT } from '../../consent/hierarchy.js';
import { institutionParty } from '../../contract/core/table.js';
import { hierarchiesOf } from '../../contract/governance/consortium.js';
import { consortia } from '../../contract/governance/tables.js';
import { staff } from '../../contract/staff/tables.js';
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
  await mirror.index(partiesOf(mirror, keys));
}

/** With the members that were removed, and their staff, who have read others' records. */
async function* partiesOf(mirror: Replica['mirror'], keys: Replica['keys']) {
  const isFounded = mirror.get(consortia, '') !== undefined;
  const institutions = isFounded ? hierarchiesOf(mirror).institution.leavesUnder(ROOT) : [];
  const parties = institutions.map(institutionParty);
  yield* parties;
  yield* new Set(parties.flatMap((party) => mirror.list(staff, party)));
  yield* keys.patients();
}
