// Where a starting node gets its keys: its key file, a running member, or shares.
import { existsSync } from 'node:fs';
import { invalid } from '../../errors.js';
import { replaceFile } from '../../ledger/files.js';
import { Identity } from '../../sealing/identity.js';
import { keyringFrom, ownKeys, type Keyring, type RootKeys } from '../../sealing/keyring.js';
import type { DataFolder, LedgerKind } from '../storage/folder.js';
import { recoverKeys, unwrapNodeKey } from './escrow.js';
import { keyFileText, readKeyFile } from './key-file.js';
import { requestKeys, type KeysFrom } from './request.js';
import { combineShares } from './shares.js';
import type { Attester } from './tsm.js';

export interface KeySource {
  /** Puts the node in hardware mode, in which it writes no key to the disk unwrapped. */
  readonly attest?: Attester;
  readonly keysFrom?: KeysFrom;
  /** Files with shares of the recovery key. */
  readonly shares?: readonly string[];
}

export async function unlock(
  folder: DataFolder,
  source: KeySource,
  ledger: LedgerKind,
): Promise<Keyring> {
  const { attest, keysFrom, shares } = source;
  // Fails here, before any key is in memory, where there is no such hardware.
  await attest?.(Buffer.alloc(64));
  const attested = attest && new Identity();
  const recovery = shares && (await combineShares(shares));
  const obtain = async (): Promise<RootKeys> => {
    if (recovery) return recoverKeys(folder, recovery);
    if (!keysFrom) return folder.readKeys();
    if (!attest || !attested) return inSoftware(folder, keysFrom);
    return inHardware(folder, await requestKeys(keysFrom, attested, attest));
  };
  const keys = await obtain();
  return keyringFrom(keys, { attested, recovery, freshReplica: ledger === 'fabric' && !!attested });
}

async function inHardware(folder: DataFolder, consortium: readonly Buffer[]): Promise<RootKeys> {
  const converts = existsSync(folder.keyFile);
  const node = converts
    ? (await readKeyFile(folder.keyFile)).node
    : await unwrapNodeKey(folder, consortium);
  return { consortium, node };
}

async function inSoftware(folder: DataFolder, keysFrom: KeysFrom): Promise<RootKeys> {
  const {
    node,
    consortium: [first],
  } = await readKeyFile(folder.keyFile);
  const { identity } = ownKeys(node);
  const consortium = await requestKeys(keysFrom, new Identity(), (binding) => {
    return { kind: 'software', signature: identity.sign(binding) };
  });
  if (!first) await replaceFile(folder.keyFile, keyFileText({ consortium, node }));
  else if (!consortium[0]?.equals(first)) {
    throw invalid('--keys-from', `its keys are not those of ${folder.root}`, 'wrong-key');
  }
  return { consortium, node };
}
