import { existsSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { ROOT } from '../../consent/hierarchy.js';
import { OPERATOR } from '../../contract/core/caller.js';
import { consortiumOf } from '../../contract/governance/consortium.js';
import { contentsOf, retractions } from '../../contract/records/retractions.js';
import { invalid } from '../../errors.js';
import { GENESIS } from '../../ledger/embedded/block.js';
import type { Log } from '../../ledger/embedded/log.js';
import { Archive, type Pack } from '../../ledger/fabric/archive.js';
import { createFile } from '../../ledger/files.js';
import { keyringFrom, newKey, ownKeys, type Keyring } from '../../sealing/keyring.js';
import { openSegment, type Sealed } from '../../sealing/segment.js';
import { Cleanup } from '../cleanup.js';
import { Batcher } from '../commit/batcher.js';
import { openLog } from '../commit/ledger-connection.js';
import { createLogger } from '../log.js';
import { DataFolder, type Location } from '../storage/folder.js';
import { Replica } from '../storage/replica.js';
import { profileBlobs } from '../whole-record/records.js';

const PACK_BYTES = 1 << 20;
const PACK_PATIENTS = 256;
const PATIENTS_AT_ONCE = 16;
const BLOBS_PER_WRITE = 64;

/** One member's share of a consortium that has moved. */
export interface Handover {
  readonly institution: string;
  readonly data: string;
  readonly keyFile: string;
}

interface Target {
  readonly institution: string;
  readonly folder: DataFolder;
  readonly keyring: Keyring;
  readonly replica: Replica;
  readonly archive: Archive;
}

/**
 * Splits an embedded node into one Fabric node for each member: all get the whole ledger and the
 * patients' keys, and each its own vault under a key of its own. The nodes put the ledger on the
 * channel when they first start. The embedded folder may not serve again.
 */
export async function migrate(from: Location, out: string): Promise<Handover[]> {
  const folder = new DataFolder(from);
  const keyring = await folder.readKeyring();
  if (existsSync(out) && (await readdir(out)).length > 0) {
    throw invalid('--out', `${out} is not empty`, 'conflict');
  }
  const cleanup = new Cleanup();
  try {
    cleanup.add(await folder.lock());
    const replica = cleanup.add(await Replica.open(folder, keyring));
    const base = { folder, keyring, replica, cleanup, log: createLogger('silent') };
    const { blocks, ledger } = await openLog(base);
    const targets: Target[] = [];
    for (const [index, institution] of consortiumOf(replica.mirror).members.entries()) {
      const data = join(out, `${index + 1}-${institution.replace(/[^\w-]+/g, '_').slice(0, 40)}`);
      targets.push(
        await newTarget(institution, new DataFolder({ data }), keyring.epochs.all, cleanup),
      );
    }
    // From here on it may not serve: its own key is no longer among those that get the next one.
    if (!existsSync(folder.path('moved'))) await createFile(folder.path('moved'), '');
    const pinned = targets.map(({ institution, keyring }) => {
      return { member: institution, publicKey: keyring.identity.publicKey };
    });
    const batcher = cleanup.add(new Batcher({ ...base, ledger, member: ROOT, queuedCommands: 1 }));
    await batcher.submit(OPERATOR, 'pinNodes', { pinned });
    const consortium = consortiumOf(replica.mirror);

    let packs = 0;
    let origin = '';
    for await (const pack of packsOf(blocks, keyring)) {
      for (const target of targets) await handOver(replica, target, packs, pack);
      packs += 1;
      origin = pack.segments.at(-1)?.name ?? origin;
    }
    for (const target of targets) await copyContent(replica, target);
    for (const { archive } of targets) await archive.complete({ packs, origin, consortium });
    for (const target of targets) await target.folder.complete(target.keyring, 'fabric');
    return targets.map(({ institution, folder }) => {
      return { institution, data: folder.root, keyFile: folder.keyFile };
    });
  } finally {
    await cleanup.close();
  }
}

/** Makes the empty folder and key file of a node that joins later. Gives the key to pin. */
export async function joinConsortium(location: Location): Promise<string> {
  const folder = new DataFolder(location);
  const node = newKey();
  await folder.create({ consortium: [], node });
  await folder.complete(ownKeys(node), 'fabric');
  return ownKeys(node).identity.publicKey;
}

async function newTarget(
  institution: string,
  folder: DataFolder,
  consortium: readonly Buffer[],
  cleanup: Cleanup,
) {
  const keys = { consortium, node: newKey() };
  const keyring = keyringFrom(keys);
  await folder.create(keys);
  const replica = cleanup.add(await Replica.open(folder, keyring));
  const archive = new Archive(folder.path('archive'), keyring);
  return { institution, folder, keyring, replica, archive };
}

async function* packsOf(log: Log, keyring: Keyring): AsyncGenerator<Pack> {
  const seen = new Set<string>();
  let segments: Sealed[] = [];
  let patients: string[] = [];
  let bytes = 0;
  for await (const { sealed } of log.read(GENESIS)) {
    for (const [patient] of openSegment(keyring, sealed).parts) {
      if (!seen.has(patient)) patients.push(patient);
      seen.add(patient);
    }
    segments.push(sealed);
    bytes += sealed.segment.length;
    if (bytes < PACK_BYTES && patients.length < PACK_PATIENTS) continue;
    yield { segments, patients };
    [segments, patients, bytes] = [[], [], 0];
  }
  if (segments.length > 0) yield { segments, patients };
}

async function handOver(source: Replica, target: Target, index: number, pack: Pack) {
  const keys = new Map(pack.patients.map((patient) => [patient, source.keys.keyOf(patient)]));
  await target.archive.addPack(index, pack);
  await target.replica.keys.add(keys);
}

/** Once the target has every key: after a merge, content lies under another than its patient's. */
async function copyContent(source: Replica, { institution, replica }: Target) {
  const { mirror, vault, keys, notes } = source;
  async function copy(patient: string) {
    const held = [
      ...contentsOf(mirror, patient),
      ...mirror
        .list(retractions, patient)
        .flatMap(({ holder, purged }) => purged.map((one) => ({ ...one, holder }))),
      ...profileBlobs(institution).map((blob) => ({ holder: institution, origin: patient, blob })),
    ].filter(({ holder, origin }) => holder === institution && keys.keyOf(origin));
    while (held.length > 0) await vault.copyTo(replica.vault, held.splice(0, BLOBS_PER_WRITE));
  }
  const together: string[] = [];
  for await (const patient of keys.patients()) {
    if (together.push(patient) === PATIENTS_AT_ONCE)
      await Promise.all(together.splice(0).map(copy));
  }
  await Promise.all(together.map(copy));
  await notes.copyTo(replica.notes, (holder) => holder === '' || holder === institution);
}
