// A backup is `PLK1`, and then frames: kind (1) | length (4) | payload.
//
//   1  part of a file   the file's number in FILES (1) | bytes
//   2  a vault row      key (32) | value
//   0  the end          the SHA-256 of everything before this frame
//
// All that is secret in it is sealed already, so making one takes no key.
import { createHash } from 'node:crypto';
import type { FileHandle } from 'node:fs/promises';
import { PlacetError } from '../../errors.js';
import { readAt } from '../../ledger/files.js';

const MAGIC = Buffer.from('PLK1');
const HEADER_BYTES = 5;
const ROW_KEY_BYTES = 32;
/** More than the largest asset. */
const MOST_BYTES = 260 << 20;
const [END, PART, ROW] = [0, 1, 2];

export const FILES = [
  'placet.json',
  'escrow.json',
  'patient-keys',
  'ledger/head',
  'ledger/blocks',
] as const;

export type Piece =
  | { readonly file: (typeof FILES)[number]; readonly bytes: Buffer }
  | { readonly key: Buffer; readonly value: Buffer };

function frame(kind: number, ...payload: Buffer[]): Buffer {
  const framed = Buffer.concat([Buffer.alloc(HEADER_BYTES, kind), ...payload]);
  framed.writeUInt32BE(framed.length - HEADER_BYTES, 1);
  return framed;
}

export async function* encode(pieces: AsyncIterable<Piece>): AsyncGenerator<Buffer> {
  const digest = createHash('sha256').update(MAGIC);
  yield MAGIC;
  for await (const piece of pieces) {
    const bytes =
      'file' in piece
        ? frame(PART, Buffer.of(FILES.indexOf(piece.file)), piece.bytes)
        : frame(ROW, piece.key, piece.value);
    digest.update(bytes);
    yield bytes;
  }
  yield frame(END, digest.digest());
}

/** What it yields counts only once it has ended: the digest comes last. */
export async function* decode(file: FileHandle): AsyncGenerator<Piece> {
  const { size } = await file.stat();
  const magic = await readAt(file, MAGIC.length, 0);
  if (!magic.equals(MAGIC)) {
    const isNewer = /^PLK\d$/.test(magic.toString());
    if (isNewer) throw new PlacetError('unsupported-format', 'The backup is of a newer Placet');
    throw damaged('it does not begin as a backup does');
  }
  const digest = createHash('sha256').update(magic);
  for (let at = magic.length; ;) {
    const header = await readAt(file, HEADER_BYTES, at);
    const length = header.length === HEADER_BYTES ? header.readUInt32BE(1) : Infinity;
    const end = at + HEADER_BYTES + length;
    if (end > size || length > MOST_BYTES) throw damaged(`it is cut short, at byte ${at}`);
    const payload = await readAt(file, length, at + HEADER_BYTES);
    if (header[0] === END) {
      if (end === size && payload.equals(digest.digest())) return;
      throw damaged('it is not as it was written');
    }
    digest.update(header).update(payload);
    const name = header[0] === PART ? FILES[payload[0] ?? -1] : undefined;
    if (name) yield { file: name, bytes: payload.subarray(1) };
    else if (header[0] !== ROW || length <= ROW_KEY_BYTES)
      throw damaged(`byte ${at} begins no frame`);
    else yield { key: payload.subarray(0, ROW_KEY_BYTES), value: payload.subarray(ROW_KEY_BYTES) };
    at = end;
  }
}

const damaged = (why: string) => new PlacetError('damaged', `The backup is damaged: ${why}`);
