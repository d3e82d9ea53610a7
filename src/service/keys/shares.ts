// The recovery key, whose private half exists only as Shamir shares.
import { hash } from 'node:crypto';
import { combine, split } from 'shamir-secret-sharing';
import { z } from 'zod';
import { publicKey } from '../../attestation/node-key.js';
import { invalid, PlacetError } from '../../errors.js';
import { readJsonFile } from '../../input/file.js';
import { formatField } from '../../input/schema.js';
import { Identity } from '../../sealing/identity.js';
import { newKey } from '../../sealing/keyring.js';

const shareFile = z.object({
  format: formatField(1),
  publicKey,
  threshold: z.number().int(),
  share: z.base64(),
  /** Tells which share is damaged, where combining them only tells that one is. */
  check: z.string(),
});
type Share = z.output<typeof shareFile>;

const checkOf = ({ publicKey, threshold, share }: Omit<Share, 'format' | 'check'>) =>
  hash('sha256', `${publicKey} ${threshold} ${share}`).slice(0, 16);

export async function newRecoveryKey(count: number, threshold: number) {
  if (threshold > count) throw invalid('--threshold', 'cannot be more than --shares');
  const seed = newKey();
  const { publicKey } = new Identity(seed);
  const shares = (await split(new Uint8Array(seed), count, threshold)).map((bytes): Share => {
    const fields = { publicKey, threshold, share: Buffer.from(bytes).toString('base64') };
    return { format: 1, ...fields, check: checkOf(fields) };
  });
  return { publicKey, shares };
}

export async function combineShares(files: readonly string[]): Promise<Identity> {
  const shares = new Map<string, Share>();
  for (const file of files) {
    const share = await readJsonFile(file, shareFile);
    if (share.check !== checkOf(share)) throw new PlacetError('damaged', `${file} is damaged`);
    if ([...shares.values()].some((other) => other.publicKey !== share.publicKey)) {
      throw invalid('--share', `${file} is of another recovery key than the others`, 'wrong-key');
    }
    shares.set(share.share, share);
  }
  const [{ threshold, publicKey } = { threshold: 2, publicKey: '' }] = shares.values();
  if (shares.size < threshold) {
    throw invalid(
      '--share',
      `it takes ${threshold} different shares, and these are ${shares.size}`,
    );
  }
  const parts = [...shares.keys()].map((share) => new Uint8Array(Buffer.from(share, 'base64')));
  const recovery = new Identity(Buffer.from(await combine(parts).catch(() => [])));
  if (recovery.publicKey === publicKey) return recovery;
  throw invalid('--share', 'together they do not give the recovery key', 'wrong-key');
}
