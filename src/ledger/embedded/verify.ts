import { PlacetError } from '../../errors.js';
import type { Keyring } from '../../sealing/keyring.js';
import { readSegment } from '../../sealing/rotation.js';
import { openPart } from '../../sealing/segment.js';
import type { KeyStore } from '../key-store.js';
import { GENESIS, type Flaw } from './block.js';
import { flawAt, type Log } from './log.js';

export interface Verification {
  readonly blocks: number;
  /** The last block's link. Noted elsewhere, it shows if the whole folder is ever rolled back. */
  readonly link: string;
  readonly erasures: number;
  /** Whether the file ends in a write that was never finished, and so never acknowledged. */
  readonly unfinishedWrite: boolean;
}

/** Checks every link, opens every segment, and accounts for every patient's key. */
export async function verifyLog(log: Log, keyring: Keyring, keys: KeyStore): Promise<Verification> {
  const keyless = new Set<string>();
  const tail: Flaw[] = [];
  let at = GENESIS;
  let erasures = 0;
  for await (const { sealed, end } of log.read(at, (flaw) => tail.push(flaw))) {
    const segment = await readSegment(keyring, sealed);
    for (const [patient, part] of segment.parts) {
      // A running node may have added the key since the store was opened.
      if (!keys.knows(patient)) await keys.indexNewSlots();
      const key = keys.keyOf(patient);
      if (key) openPart(key, sealed.name, part);
      else keyless.add(patient);
    }
    for (const patient of segment.erased) {
      // In the newest blocks, a running or crashed node may not have got to the key yet.
      if (end.height < log.head.height && keys.keyOf(patient)) {
        throw flawAt(at, 'erases a patient whose key is still in the key store');
      }
      keyless.delete(patient);
      erasures += 1;
    }
    at = end;
  }
  // A running node may have erased her meanwhile. It writes that block before it destroys her key.
  for await (const { sealed } of keyless.size > 0 ? log.read(at) : []) {
    for (const patient of (await readSegment(keyring, sealed)).erased) keyless.delete(patient);
  }
  if (keyless.size > 0) {
    throw new PlacetError('damaged', "A patient's key was destroyed, but no block erases her");
  }
  const flaw = tail.find(({ unfinished }) => !unfinished);
  if (flaw) throw flawAt(at, flaw.problem);
  return { blocks: at.height, link: at.link, erasures, unfinishedWrite: tail.length > 0 };
}
