import { randomBytes } from 'node:crypto';
import { Cipher, KEY_BYTES, keyedHash } from './cipher.js';

/** What a key file holds. */
export interface RootKeys {
  /** Shared by all members. */
  readonly consortium: Buffer;
  /** This node's alone. */
  readonly node: Buffer;
}

export const newRootKeys = (): RootKeys => ({
  consortium: randomBytes(KEY_BYTES),
  node: randomBytes(KEY_BYTES),
});

/** One key for each use, so that nothing made for one is valid for another. */
export function keyringFrom({ consortium, node }: RootKeys) {
  return {
    markers: keyedHash(consortium, 'markers'),
    segments: new Cipher(keyedHash(consortium, 'segments')),
    /** For what nodes send each other: batches to endorse, and content. */
    transit: new Cipher(keyedHash(consortium, 'transit')),
    sharedKeys: new Cipher(keyedHash(consortium, 'shared keys')),
    /** Not the node's own, so that URLs outlive a move to Fabric. A handle allows nothing. */
    handles: new Cipher(keyedHash(consortium, 'handles')),

    chain: keyedHash(node, 'chain'),
    folder: new Cipher(keyedHash(node, 'folder')),
    keyStore: new Cipher(keyedHash(node, 'key store')),
    localNames: keyedHash(node, 'local names'),
    mirror: new Cipher(keyedHash(node, 'mirror')),
    vault: keyedHash(node, 'vault'),
    secrets: new Cipher(keyedHash(node, 'secrets')),
    fingerprints: keyedHash(node, 'fingerprints'),
    operatorToken: keyedHash(node, 'operator').toString('base64url'),
  };
}
export type Keyring = Readonly<ReturnType<typeof keyringFrom>>;

/** A name for the local stores that says nothing to whoever reads the disk. */
export const blind = (keyring: Keyring, ...parts: readonly string[]) =>
  keyedHash(keyring.localNames, ...parts).subarray(0, 16);

/** The key of one patient, which erasure destroys. */
export class PatientKey extends Cipher {
  constructor(readonly bytes: Buffer) {
    super(bytes);
  }
}

/** Gives a patient's key, or undefined once she is erased. Throws if it is merely missing. */
export type KeyOf = (patient: string) => PatientKey | undefined;
