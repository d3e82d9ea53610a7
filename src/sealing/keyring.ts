import { randomBytes } from 'node:crypto';
import { Cipher, KEY_BYTES, keyedHash } from './cipher.js';
import { EpochCipher, Epochs } from './epochs.js';
import { Identity } from './identity.js';

export interface RootKeys {
  /** Shared by all members: one for each epoch, oldest first. Later ones come from the ledger. */
  readonly consortium: readonly Buffer[];
  /** This node's alone. */
  readonly node: Buffer;
}

export const newKey = () => randomBytes(KEY_BYTES);
export const newRootKeys = (): RootKeys => ({ consortium: [newKey()], node: newKey() });

/** What a node has before it is given the consortium's keys. */
export const ownKeys = (node: Buffer) => ({
  node,
  identity: new Identity(keyedHash(node, 'identity')),
  chain: keyedHash(node, 'chain'),
  folder: new Cipher(keyedHash(node, 'folder')),
  vault: keyedHash(node, 'vault'),
  vaultNames: keyedHash(node, 'vault names'),
  secrets: new Cipher(keyedHash(node, 'secrets')),
  fingerprints: keyedHash(node, 'fingerprints'),
  operatorToken: keyedHash(node, 'operator').toString('base64url'),
});
export type OwnKeys = Readonly<ReturnType<typeof ownKeys>>;

export interface KeyringOptions {
  /** These two exist only in this process. New consortium keys may be sent to them too. */
  readonly attested?: Identity;
  readonly recovery?: Identity;
  /**
   * Ties the mirror and the patients' keys on disk to the newest consortium key, for a node whose
   * operator may have known its own key once.
   */
  readonly freshReplica?: boolean;
}

/** One key for each use, so that nothing made for one is valid for another. */
export function keyringFrom({ consortium, node }: RootKeys, options: KeyringOptions = {}) {
  const { attested, recovery, freshReplica } = options;
  const own = ownKeys(node);
  const epochs = new Epochs(consortium);
  const replica = freshReplica
    ? keyedHash(epochs.derive(epochs.newest, 'replica'), node.toString('hex'))
    : node;
  return {
    ...own,
    keyStore: new Cipher(keyedHash(replica, 'key store')),
    localNames: keyedHash(replica, 'local names'),
    mirror: new Cipher(keyedHash(replica, 'mirror')),
    epochs,
    attested,
    holders: [attested, own.identity, recovery].filter((holder) => holder !== undefined),
    segments: new EpochCipher(epochs, 'segments'),
    /** For what nodes send each other: batches to endorse, and content. */
    transit: new EpochCipher(epochs, 'transit'),
    sharedKeys: new EpochCipher(epochs, 'shared keys'),
    /** For the node's own key, on the disk of a node that has no key file. */
    escrow: new EpochCipher(epochs, 'escrow'),
    // These outlive rotations and a move to Fabric. None opens any state or allows anything.
    resourceIds: epochs.derive(0, 'resource ids'),
    names: epochs.derive(0, 'names'),
    handles: new Cipher(epochs.derive(0, 'handles')),
  };
}
export type Keyring = Readonly<ReturnType<typeof keyringFrom>>;

/** A name for the local stores that says nothing to whoever reads the disk. */
export const blind = (key: Buffer, ...parts: readonly string[]) =>
  keyedHash(key, ...parts).subarray(0, 16);

/** The key of one patient, which erasure destroys. */
export class PatientKey extends Cipher {
  constructor(readonly bytes: Buffer) {
    super(bytes);
  }
}

/** Gives a patient's key, or undefined once she is erased. Throws if it is merely missing. */
export type KeyOf = (patient: string) => PatientKey | undefined;
