import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { encodeBlock, GENESIS, isFollowed, readBlock } from './block.js';

const KEY = Buffer.alloc(32, 1);
const SEEDED = { seed: 2, numRuns: 500 };

const bytes = (limits) => fc.uint8Array(limits).map((array) => Buffer.from(array));
const hash = bytes({ minLength: 32, maxLength: 32 }).map((value) => value.toString('hex'));
const batch = fc.record(
  { name: hash, markers: fc.array(hash, { maxLength: 5 }), segment: bytes({ maxLength: 60 }) },
  { noNullPrototype: true },
);
const position = fc.record({ height: fc.nat(), offset: fc.nat(40), link: hash });

const fileOf = (content) => ({
  read: async (buffer, offset, length, from) => {
    expect(length, 'a length field is trusted').toBeLessThanOrEqual(Math.max(content.length, 14));
    return { buffer, bytesRead: content.copy(buffer, offset, from, from + length) };
  },
});

/** Reads `content` from a file in memory, where it lies at the position's offset. */
function read(content, at, key = KEY) {
  const all = Buffer.concat([Buffer.alloc(at.offset), content]);
  return readBlock(fileOf(all), all.length, key, at);
}

/** Holds for every block at every position, with a number to choose by and some noise. */
const forAllBlocks = (check) =>
  fc.assert(
    fc.asyncProperty(
      batch,
      position,
      fc.nat(),
      bytes({ minLength: 1 }),
      (sealed, at, pick, noise) =>
        check({ sealed, at, pick, noise, ...encodeBlock(KEY, at, sealed) }),
    ),
    SEEDED,
  );

describe('a block', () => {
  it('has the documented layout', () => {
    const sealed = { name: 'aa'.repeat(32), markers: ['bb'.repeat(32)], segment: Buffer.of(0xcc) };
    const { bytes, end } = encodeBlock(KEY, GENESIS, sealed);
    const fields = ['504c4231', '000000000001', '00000045', sealed.name, '00000001'];
    expect(bytes.toString('hex')).toBe([...fields, ...sealed.markers, 'cc', end.link].join(''));
    expect(end).toMatchObject({ height: 1, offset: bytes.length });
  });

  it('is read back as it was written, whatever follows it', () =>
    forAllBlocks(async ({ sealed, at, bytes, end, noise }) => {
      expect(await read(bytes, at)).toEqual({ sealed, end });
      expect(await read(Buffer.concat([bytes, noise]), at)).toEqual({ sealed, end });
    }));

  it('that is cut off anywhere is an unfinished write', () =>
    forAllBlocks(async ({ at, bytes, pick }) => {
      const flaw = { problem: 'is cut short', unfinished: true };
      expect(await read(bytes.subarray(0, pick % bytes.length), at)).toEqual(flaw);
    }));

  it('with any byte altered is never accepted', () =>
    forAllBlocks(async ({ at, bytes, pick, noise }) => {
      const place = pick % bytes.length;
      bytes[place] ^= noise[0] || 1;
      const flaw = await read(bytes, at);
      // A length that has grown cannot be told from a write that was cut short.
      const inLength = place >= 10 && place < 14;
      expect(flaw).toMatchObject({ problem: expect.any(String) });
      if (!inLength) expect(flaw).toMatchObject({ unfinished: false });
    }));

  it('is known to be followed by the next, however far away that begins', async () => {
    const empty = { name: '00'.repeat(32), markers: [], segment: Buffer.alloc(0) };
    // The search reads a mebibyte at a time.
    for (const length of [100, 2 ** 20 - 5, 2 ** 20, 2 ** 21 + 1]) {
      const first = encodeBlock(KEY, GENESIS, { ...empty, segment: Buffer.alloc(length - 82) });
      const both = Buffer.concat([first.bytes, encodeBlock(KEY, first.end, empty).bytes]);
      expect(await isFollowed(fileOf(both), both.length, GENESIS)).toBe(true);
      expect(await isFollowed(fileOf(both), length, GENESIS)).toBe(false);
    }
  });

  it('is not accepted at another height, after another block or under another key', () =>
    forAllBlocks(async ({ at, bytes, end }) => {
      const moved = `was removed or moved: block ${end.height} is in its place`;
      const unlinked = { problem: expect.stringContaining('link in the chain') };
      expect(await read(bytes, { ...at, height: end.height })).toMatchObject({ problem: moved });
      expect(await read(bytes, { ...at, link: end.link })).toMatchObject(unlinked);
      expect(await read(bytes, at, Buffer.alloc(32, 2))).toMatchObject(unlinked);
    }));

  it('is not found in noise, even behind a good header', () =>
    forAllBlocks(async ({ at, bytes, pick, noise }) => {
      const content = Buffer.concat([bytes.subarray(0, pick % 15), noise]);
      expect(await read(content, at)).toHaveProperty('problem');
    }));
});
