// Checking receipts and dossiers, with no node and no key.
import { z } from 'zod';
import { isSignedBy } from '../attestation/node-key.js';
import { digestOfStatement } from '../contract/forms/signed-forms.js';
import { digestOfReleased } from '../contract/records/releases.js';
import { PlacetError } from '../errors.js';
import { decodeText } from '../input/bytes/text.js';
import { parseJson } from '../input/json/json.js';
import { parseInput } from '../input/schema.js';
import { climb, leafOf } from '../sealing/entry-tree.js';
import { Digest, heading, proof, type Heading, type Proof } from './document.js';
import { digestOfPages, isPdf, receiptIn } from './pdf.js';

const entryFields = z.looseObject({ time: z.number(), action: z.string(), outcome: z.string() });
const item = z.looseObject({ proof: proof.optional() });
const ending = z.strictObject({ signature: z.string() });

export interface Evidence {
  readonly heading: Heading;
  readonly proven: readonly (Omit<Proof, 'entry'> & { entry: z.output<typeof entryFields> })[];
}

export const invalidEvidence = (why: string) => new PlacetError('receipt-invalid', why);

/** A receipt, a dossier, or her copy of a form. */
export function verifyFile(file: Buffer): Evidence {
  if (!isPdf(file)) return verifyDocument(decodeText(file));
  const found = receiptIn(file);
  if (!found) throw invalidEvidence('This PDF has no receipt, or a program has saved it anew');
  const evidence = verifyDocument(found.receipt);
  if (evidence.heading.pages === digestOfPages(found.pdf)) return evidence;
  throw invalidEvidence('Its pages were changed after it was signed');
}

export function verifyDocument(text: string): Evidence {
  const lines = text.split(/\r\n?|\n/).filter((line) => line.trim() !== '');
  const digest = new Digest();
  const read = <T>(index: number, schema: z.ZodType<T>): T => {
    try {
      // The strict parser first: of a key that is there twice, a reader might see the other.
      parseJson(lines[index] ?? '');
      const value: unknown = JSON.parse(lines[index] ?? '');
      if (index < lines.length - 1) digest.add(value);
      return parseInput(schema, value);
    } catch (error) {
      const why = error instanceof Error ? error.message : '';
      throw invalidEvidence(`It cannot be read as a receipt: line ${index + 1}: ${why}`);
    }
  };
  const head = read(0, heading);
  const proofs = lines.slice(1, -1).flatMap((_, index) => read(index + 1, item).proof ?? []);
  const { signature } = read(lines.length - 1, ending);
  if (!isSignedBy(head.signer, digest.end(), signature)) {
    throw invalidEvidence('It was changed after it was signed');
  }
  const proven = proofs.map(({ entry, decided, ...rest }) => {
    const siblings = rest.siblings.map((one) => Buffer.from(one, 'hex'));
    if (climb(leafOf(entry), siblings).toString('hex') !== rest.root) {
      throw invalidEvidence(`An entry is not under the root that it gives for block ${rest.block}`);
    }
    const fields = parseInput(entryFields, parseJson(entry));
    if (fields.released !== (decided && digestOfReleased(decided.assets, decided.versions))) {
      throw invalidEvidence(`An entry of block ${rest.block} released other assets than it lists`);
    }
    if (rest.statement && fields.digest !== digestOfStatement(rest.statement)) {
      throw invalidEvidence(`An entry of block ${rest.block} is of another form than it gives`);
    }
    return { ...rest, entry: { ...fields, ...decided } };
  });
  return { heading: head, proven };
}

/**
 * An embedded ledger has one batch in each block, and only grows. Its own signatures can show
 * otherwise.
 */
export function checkAgreement(documents: readonly Evidence[]): void {
  const embedded = documents.filter(({ heading }) => heading.ledger === 'embedded');
  const roots = new Map<string, string>();
  for (const { heading, proven } of embedded) {
    for (const { block, root } of proven) {
      const place = `${heading.signer} ${block}`;
      if ((roots.get(place) ?? root) !== root) {
        throw invalidEvidence(
          `The ledger was rewritten: its node signed two versions of block ${block}`,
        );
      }
      roots.set(place, root);
    }
    const shrunk = embedded.find(
      ({ heading: later }) =>
        later.signer === heading.signer &&
        later.issuedAt > heading.issuedAt &&
        later.height < heading.height,
    );
    if (shrunk) {
      throw invalidEvidence(
        `The ledger was rolled back, from ${heading.height} blocks to ${shrunk.heading.height}`,
      );
    }
  }
}
