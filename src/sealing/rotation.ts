// A new consortium key travels on the ledger, in an envelope for each node that may have it. It
// follows from nothing that an earlier key opens.
import { randomBytes } from 'node:crypto';
import type { Write } from '../contract/core/table.js';
import { rotations, type Rotation } from '../contract/governance/tables.js';
import { PlacetError } from '../errors.js';
import { KEY_BYTES, keyedHash } from './cipher.js';
import { envelopeFor } from './identity.js';
import type { Keyring } from './keyring.js';
import { openSegment, type Sealed, type Segment } from './segment.js';

const purposeOf = (epoch: number) => `placet epoch ${epoch}`;
const checkOf = (key: Buffer) => keyedHash(key, 'check').toString('hex');

export async function newRotation(epoch: number, recipients: readonly string[]): Promise<Rotation> {
  const key = randomBytes(KEY_BYTES);
  const envelopes = recipients.map(async (to) => {
    return { to, sealed: await envelopeFor(to, purposeOf(epoch), key) };
  });
  return { epoch, check: checkOf(key), envelopes: await Promise.all(envelopes) };
}

export const rotationsIn = (writes: readonly Write[]) =>
  writes.filter(([table]) => table === rotations.name).map(([, , , row]) => row as Rotation);

export const isFor = ({ holders }: Keyring, { envelopes }: Rotation) =>
  envelopes.some(({ to }) => holders.some(({ publicKey }) => publicKey === to));

/** Undefined unless it has an envelope for this node, with the key in it that it says. */
export async function keyIn({ holders }: Keyring, { epoch, check, envelopes }: Rotation) {
  for (const holder of holders) {
    const own = envelopes.find(({ to }) => to === holder.publicKey);
    const key = own && (await holder.open(purposeOf(epoch), own.sealed));
    if (key?.length === KEY_BYTES && checkOf(key) === check) return key;
  }
  return undefined;
}

/** Takes the keys of rotations that the ledger has, in order. */
export async function follow(keyring: Keyring, committed: Iterable<Rotation>): Promise<void> {
  for (const rotation of committed) {
    const { epoch, check } = rotation;
    const key = keyring.epochs.all[epoch] ?? (await keyIn(keyring, rotation));
    if (!key || checkOf(key) !== check) {
      const problem = `The consortium changed its key (epoch ${epoch}), and did not give this node the new one`;
      throw new PlacetError('wrong-key', problem);
    }
    keyring.epochs.add(epoch, key);
  }
}

/** Opens the next segment of a ledger, and learns the key that those after it may need. */
export async function readSegment(keyring: Keyring, sealed: Sealed, opened?: Segment) {
  const segment = opened ?? openSegment(keyring, sealed);
  await follow(keyring, rotationsIn(segment.shared));
  return segment;
}
