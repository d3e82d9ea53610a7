// One block on disk, all numbers big-endian:
//
//   "PLB1" | height (6) | body length (4) | body | link (32)
//   body = segment name (32) | marker count (4) | markers (32 each) | segment
//   link = HMAC(chain key, previous link | everything before the link)
import { createHmac } from 'node:crypto';
import type { FileHandle } from 'node:fs/promises';
import type { Sealed } from '../../sealing/segment.js';
import { readAt } from '../files.js';
import type { Position } from '../port.js';

const MAGIC = Buffer.from('PLB1');
const HEADER_BYTES = 14;
const HASH_BYTES = 32;
/** The magic and the height, which can be foreseen. */
const KNOWN_BYTES = 10;
const SEARCH_BYTES = 1 << 20;

export interface ChainPosition extends Position {
  readonly offset: number;
  /** The last block's link, in hex. */
  readonly link: string;
}
export const GENESIS: ChainPosition = { height: 0, offset: 0, link: '' };

export interface Block {
  readonly sealed: Sealed;
  /** The position after this block. */
  readonly end: ChainPosition;
}

export interface Flaw {
  readonly problem: string;
  /** Whether it is what a write that a crash cut short would leave. */
  readonly unfinished: boolean;
}

export function encodeBlock(chainKey: Buffer, at: ChainPosition, sealed: Sealed) {
  const count = Buffer.alloc(4);
  count.writeUInt32BE(sealed.markers.length);
  const markers = Buffer.from(sealed.markers.join(''), 'hex');
  const body = Buffer.concat([Buffer.from(sealed.name, 'hex'), count, markers, sealed.segment]);
  const header = headerFor(at, body.length);
  const link = linkOf(chainKey, at, header, body);
  const bytes = Buffer.concat([header, body, link]);
  return { bytes, end: after(at, bytes.length, link) };
}

/** Reads the block that should follow `at`, in a file of `size` bytes. */
export async function readBlock(
  file: FileHandle,
  size: number,
  chainKey: Buffer,
  at: ChainPosition,
): Promise<Block | Flaw> {
  const header = await readAt(file, HEADER_BYTES, at.offset);
  const known = Math.min(header.length, KNOWN_BYTES);
  if (!header.subarray(0, known).equals(headerFor(at, 0).subarray(0, known))) {
    const moved = header.length === HEADER_BYTES && header.subarray(0, 4).equals(MAGIC);
    const problem = moved
      ? `was removed or moved: block ${header.readUIntBE(4, 6)} is in its place`
      : 'was changed: it does not begin as a block does';
    return { problem, unfinished: header.every((byte) => byte === 0) };
  }
  const length = header.length < HEADER_BYTES ? Infinity : header.readUInt32BE(10);
  const total = HEADER_BYTES + length + HASH_BYTES;
  if (at.offset + total > size) {
    return { problem: 'is cut short', unfinished: true };
  }
  const rest = await readAt(file, length + HASH_BYTES, at.offset + HEADER_BYTES);
  const body = rest.subarray(0, length);
  const link = linkOf(chainKey, at, header, body);
  if (!link.equals(rest.subarray(length))) {
    const problem = 'was changed: its link in the chain does not match';
    return { problem, unfinished: false };
  }
  return { sealed: decodeBody(body), end: after(at, total, link) };
}

/**
 * Whether the block after the next one begins anywhere past `at`. A block is begun only once the
 * one before it is flushed, so the next one is then no unfinished write, whatever it looks like.
 */
export async function isFollowed(file: FileHandle, size: number, at: ChainPosition) {
  const sought = headerFor({ ...at, height: at.height + 1 }, 0).subarray(0, KNOWN_BYTES);
  for (let offset = at.offset; offset < size; offset += SEARCH_BYTES) {
    const length = Math.min(SEARCH_BYTES + KNOWN_BYTES, size - offset);
    if ((await readAt(file, length, offset)).includes(sought)) return true;
  }
  return false;
}

function decodeBody(body: Buffer): Sealed {
  const hashAt = (offset: number) => body.toString('hex', offset, offset + HASH_BYTES);
  const first = HASH_BYTES + 4;
  const length = body.readUInt32BE(HASH_BYTES);
  return {
    name: hashAt(0),
    markers: Array.from({ length }, (_, index) => hashAt(first + index * HASH_BYTES)),
    segment: body.subarray(first + length * HASH_BYTES),
  };
}

function headerFor(at: ChainPosition, length: number): Buffer {
  const header = Buffer.concat([MAGIC], HEADER_BYTES);
  header.writeUIntBE(at.height + 1, 4, 6);
  header.writeUInt32BE(length, 10);
  return header;
}

const linkOf = (key: Buffer, at: ChainPosition, header: Buffer, body: Buffer) =>
  createHmac('sha256', key).update(at.link, 'hex').update(header).update(body).digest();

const after = (at: ChainPosition, bytes: number, link: Buffer): ChainPosition => ({
  height: at.height + 1,
  offset: at.offset + bytes,
  link: link.toString('hex'),
});
