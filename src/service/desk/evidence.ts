// The signature or the scan of a form. It goes into the vault first, and its hash onto the ledger.
import { hash, randomUUID } from 'node:crypto';
import { z } from 'zod';
import { personName } from '../../contract/core/inputs.js';
import type { Evidence } from '../../contract/forms/inputs.js';
import { invalid, PlacetError } from '../../errors.js';
import { decodeBase64 } from '../../input/bytes/text.js';
import { PAD } from '../../print/document.js';
import type { Vault } from '../storage/vault.js';

const MOST_POINTS = 10_000;

const point = z.tuple([z.number().min(0).max(PAD.width), z.number().min(0).max(PAD.height)]);

const drawnSignature = z.strictObject({
  strokes: z
    .array(z.array(point).min(1))
    .refine((all) => all.flat().length <= MOST_POINTS, `has over ${MOST_POINTS} points`)
    .refine((all) => all.some(({ length }) => length > 1), 'has no line in it')
    .describe(`Lines through points, within ${PAD.width} by ${PAD.height}`),
});

export const ownSignature = z.union([drawnSignature, z.strictObject({ name: personName })]);
export type OwnSignature = z.output<typeof ownSignature>;

export const scanInput = z
  .string()
  .min(1)
  .describe('A PDF, PNG or JPEG in base64, within the limit scanBytes');

export interface Proof {
  readonly type: Evidence['type'];
  readonly bytes: Buffer;
}

/** A typed name is the same each time. Its nonce keeps a new signing from passing for an old one. */
export function signatureProof(signature: OwnSignature): Proof {
  const nonce = 'name' in signature ? randomUUID() : undefined;
  return { type: 'application/json', bytes: Buffer.from(JSON.stringify({ ...signature, nonce })) };
}

export function signatureIn(bytes: Buffer): OwnSignature {
  const { nonce, ...signature } = JSON.parse(bytes.toString()) as OwnSignature & { nonce?: string };
  return signature;
}

const PNG = Buffer.from('89504e470d0a1a0a', 'hex');
const JPEG = Buffer.from('ffd8ff', 'hex');

/** Its type is that of its first bytes, whatever its sender calls it. Nothing here parses it. */
export function scanProof(base64: string, scanBytes: number): Proof {
  if (Buffer.byteLength(base64, 'base64') > scanBytes) {
    throw invalid('scan', `is over the limit scanBytes (${scanBytes})`, 'too-large');
  }
  const bytes = decodeBase64('scan', base64);
  const begins = (mark: Buffer) => bytes.subarray(0, mark.length).equals(mark);
  if (begins(PNG)) return { type: 'image/png', bytes };
  if (begins(JPEG)) return { type: 'image/jpeg', bytes };
  if (bytes.subarray(0, 1_024).includes('%PDF-')) return { type: 'application/pdf', bytes };
  throw invalid('scan', 'must be a PDF, a PNG or a JPEG', 'unsupported-media-type');
}

/** Leaves it in the vault only if `commit` has made it a form's. */
export function withEvidence<Stored extends { blob: string }>(
  vault: Vault,
  origin: string,
  { type, bytes }: Proof,
  commit: (evidence: Evidence) => Promise<Stored>,
) {
  const evidence = {
    type,
    origin,
    blob: randomUUID(),
    size: bytes.length,
    sha256: hash('sha256', bytes),
  };
  return vault.putFor(origin, evidence.blob, bytes, () => commit(evidence));
}

/** Undefined where another member's node has it. */
export function findEvidence(vault: Vault, { origin, blob, sha256 }: Evidence): Buffer | undefined {
  const bytes = vault.find(origin, blob);
  if (!bytes || hash('sha256', bytes) === sha256) return bytes;
  throw new PlacetError('damaged', 'The vault has another signature or scan than the ledger names');
}
