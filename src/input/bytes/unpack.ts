import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { PlacetError } from '../../errors.js';
import { detectEncoding, ENCODING_MARK_BYTES } from './text.js';

type Chunks = AsyncIterable<Uint8Array>;

const CHUNK_BYTES = 256 * 1024;
const LONE_SURROGATE = /\p{Surrogate}/u;
const NEVER_IN_UTF8 = Buffer.of(0xff);

/**
 * The source as UTF-8 in modest chunks, whether it came plain, gzipped or as UTF-16. Bad
 * characters stay invalid bytes, so that they spoil only the line that has them.
 */
export async function* unpack(source: Chunks): AsyncGenerator<Uint8Array, void> {
  const packed = await peek(source, 2);
  const isGzip = packed.start[0] === 0x1f && packed.start[1] === 0x8b;
  const text = await peek(isGzip ? gunzip(packed.all) : packed.all, ENCODING_MARK_BYTES);
  try {
    const encoding = detectEncoding(text.start);
    yield* encoding === 'utf-8' ? text.all : fromUtf16(text.all, encoding === 'utf-16be');
  } finally {
    await text.close();
  }
}

async function peek(source: Chunks, length: number) {
  const rest = inModestChunks(source);
  const close = () => rest.return();
  let start = Buffer.alloc(0);
  while (start.length < length) {
    const next = await rest.next();
    if (next.done) break;
    start = Buffer.concat([start, next.value]);
  }
  async function* all() {
    try {
      yield start;
      yield* rest;
    } finally {
      await close();
    }
  }
  return { start, all: all(), close };
}

async function* inModestChunks(source: Chunks): AsyncGenerator<Uint8Array, void> {
  for await (const chunk of source) {
    for (let at = 0; at < chunk.length; at += CHUNK_BYTES) {
      yield chunk.subarray(at, at + CHUNK_BYTES);
    }
  }
}

async function* gunzip(source: Chunks): Chunks {
  try {
    // The callback has nothing to do, since any error also reaches the reader of the last stream.
    yield* pipeline(source, createGunzip({ chunkSize: 64 * 1024 }), () => undefined);
  } catch (cause) {
    const { code } = cause as { code?: unknown };
    if (typeof code !== 'string' || !code.startsWith('Z_')) throw cause;
    const state = code === 'Z_BUF_ERROR' ? 'cut short' : 'damaged';
    throw new PlacetError('invalid-input', `the gzip data is ${state}`, { cause });
  }
}

async function* fromUtf16(source: Chunks, bigEndian: boolean): Chunks {
  let carried = Buffer.alloc(0);
  for await (const chunk of source) {
    const bytes = Buffer.concat([carried, chunk]);
    let end = bytes.length - (bytes.length % 2);
    const endsInHighSurrogate = ((bytes[end - (bigEndian ? 2 : 1)] ?? 0) & 0xfc) === 0xd8;
    if (endsInHighSurrogate) end -= 2;
    carried = bytes.subarray(end);
    const units = bytes.subarray(0, end);
    const pieces = (bigEndian ? units.swap16() : units).toString('utf16le').split(LONE_SURROGATE);
    yield Buffer.concat(pieces.flatMap((piece) => [NEVER_IN_UTF8, Buffer.from(piece)]).slice(1));
  }
  if (carried.length > 0) yield NEVER_IN_UTF8;
}
