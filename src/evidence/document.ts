// Receipts and dossiers: lines of JSON. The first says what it is, and the last is the node's
// signature over all the others in canonical form (RFC 8785), so saving it anew does no harm.
import { createHash } from 'node:crypto';
import canonicalize from 'canonicalize';
import { z } from 'zod';
import { publicKey } from '../attestation/node-key.js';
import { hexOf } from '../attestation/verify.js';
import { formatField } from '../input/schema.js';
import type { Identity } from '../sealing/identity.js';

export const FORMAT = 1;

export const heading = z.looseObject({
  placet: z.enum(['receipt', 'dossier']),
  format: formatField(FORMAT),
  signer: publicKey,
  ledger: z.enum(['embedded', 'fabric']),
  /** How far the ledger reached when this was issued. */
  height: z.number().int(),
  issuedAt: z.iso.datetime(),
  owner: z.looseObject({ kind: z.string(), name: z.string() }),
  /** The SHA-256 of the PDF that it is part of. */
  pages: hexOf(32).optional(),
});
export type Heading = z.output<typeof heading>;

export const proof = z.object({
  /** The entry, as the text that the ledger commits to. */
  entry: z.string(),
  siblings: z.array(hexOf(32)).max(64),
  root: hexOf(32),
  block: z.number().int(),
  /** What the entry's `released` is the digest of. */
  decided: z.object({ assets: z.array(z.string()), versions: z.array(z.number()) }).optional(),
  /** What the entry's `digest` is of: a form as it was signed. */
  statement: z.looseObject({ title: z.string() }).optional(),
});
export type Proof = z.output<typeof proof>;

export class Digest {
  readonly #hash = createHash('sha256').update('placet evidence\n');

  add(line: unknown): void {
    this.#hash.update(`${canonicalize(line) ?? ''}\n`);
  }

  end(): Buffer {
    return this.#hash.digest();
  }
}

export function* signed(identity: Identity, lines: Iterable<object>): Generator<string> {
  const digest = new Digest();
  for (const line of lines) {
    const text = JSON.stringify(line);
    digest.add(JSON.parse(text));
    yield `${text}\n`;
  }
  yield `${JSON.stringify({ signature: identity.sign(digest.end()) })}\n`;
}
