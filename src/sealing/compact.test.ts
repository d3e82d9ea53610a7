import { hash } from 'node:crypto';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { pack, unpack } from './compact.js';
import { WORDS } from './compact-words.js';

const part = fc.oneof(
  fc.uuid(),
  fc.stringMatching(/^[\da-f]{0,40}$/),
  fc.constantFrom(...WORDS, '__proto__', '\ud800', '-', 'x'.repeat(290)),
  fc.string({ unit: 'binary' }),
);
const text = fc.array(part, { maxLength: 4 }).map((parts) => parts.join(''));
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(text, fc.double(), fc.maxSafeInteger(), fc.boolean(), fc.constant(undefined)),
    fc.array(tie('value')).map((items) => [...items, ...items]),
    fc.array(fc.tuple(text, tie('value'))).map(Object.fromEntries),
  ),
}));

describe('a packed row', () => {
  it('reads back as its JSON would, whatever padding follows', () => {
    const property = fc.property(value, (one) => {
      const padded = Buffer.concat([pack([one]), Buffer.from('  ')]);
      expect(JSON.stringify(unpack(padded))).toBe(JSON.stringify([one]));
    });
    fc.assert(property, { seed: 17, numRuns: 500 });
  });

  it('is refused wherever it is cut', () => {
    const bytes = pack({ id: 'ab'.repeat(16), list: [1.5, 2 ** 40, 'text', Buffer.of(1, 2)] });
    for (let length = 1; length < bytes.length; length++) {
      expect(() => unpack(bytes.subarray(0, length))).toThrow('cannot be read');
    }
  });

  it('has the bytes that stored rows and other endorsers have', () => {
    const id = '00112233-4455-6677-8899-aabbccddeeff';
    expect(pack({ id, record: `Patient/${id}`, count: 300 }).toString('hex')).toBe(
      '00f600fb1000112233445566778899aabbccddeeff2cfd8cfc00f90016f3ac02f7',
    );
    expect(hash('sha256', WORDS.slice(0, 275).join()).slice(0, 16)).toBe('634ca7440503c7de');
    expect(new Set(WORDS).size).toBe(WORDS.length);
  });
});
