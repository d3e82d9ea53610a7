// A node's keys in its own data folder, and so in its backups, for when there is no key file.
import { existsSync } from 'node:fs';
import { z } from 'zod';
import { invalid, PlacetError } from '../../errors.js';
import { readJsonFile } from '../../input/file.js';
import { replaceFile } from '../../ledger/files.js';
import { envelopeFor, type Identity } from '../../sealing/identity.js';
import { keyringFrom, newKey, type Keyring, type RootKeys } from '../../sealing/keyring.js';
import type { DataFolder } from '../storage/folder.js';
import { keyFileText, rootKeys } from './key-file.js';

const PURPOSE = 'placet escrow';

const escrowFile = z.object({
  /** All of them, in an envelope for the recovery key. */
  recovery: z.base64().optional(),
  /** In hardware mode: the node's own, under the consortium's, which another member gives it. */
  wrapped: z.base64().optional(),
});

async function readEscrow(folder: DataFolder): Promise<z.output<typeof escrowFile>> {
  const path = folder.path('escrow.json');
  return existsSync(path) ? readJsonFile(path, escrowFile) : {};
}

export async function writeEscrow(folder: DataFolder, keyring: Keyring, recoveryKey?: string) {
  const { attested, epochs, node } = keyring;
  if (recoveryKey === undefined && !attested) return;
  const all = Buffer.from(keyFileText({ consortium: epochs.all, node }));
  const wrapped = attested && keyring.escrow.sealJson(PURPOSE, node.toString('base64'));
  const escrow = await readEscrow(folder);
  if (recoveryKey !== undefined) escrow.recovery = await envelopeFor(recoveryKey, PURPOSE, all);
  if (wrapped) escrow.wrapped = wrapped.toString('base64');
  await replaceFile(folder.path('escrow.json'), `${JSON.stringify(escrow)}\n`);
}

export async function recoverKeys(folder: DataFolder, recovery: Identity): Promise<RootKeys> {
  const { recovery: envelope } = await readEscrow(folder);
  if (envelope === undefined) {
    throw invalid('--share', 'this node never saw the members adopt a recovery key', 'not-found');
  }
  const opened = await recovery.open(PURPOSE, envelope);
  if (!opened) throw invalid('--share', "they are not of this node's recovery key", 'wrong-key');
  return rootKeys.parse(JSON.parse(opened.toString()));
}

/** The node's own key, or a new one for a folder that is still to be made. */
export async function unwrapNodeKey(folder: DataFolder, consortium: readonly Buffer[]) {
  if (!folder.isInitialised) return newKey();
  const { wrapped } = await readEscrow(folder);
  if (wrapped === undefined) {
    throw invalid('--key-file', 'is needed once more, as this folder has never run attested');
  }
  try {
    const { escrow } = keyringFrom({ consortium, node: newKey() });
    return Buffer.from(
      escrow.openJson(PURPOSE, Buffer.from(wrapped, 'base64')) as string,
      'base64',
    );
  } catch (cause) {
    const problem = `The keys that were released are not those of ${folder.root}`;
    throw new PlacetError('wrong-key', problem, { cause });
  }
}
