import { createHmac, webcrypto } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { Cipher, keyedHash, SEAL_OVERHEAD } from './cipher.js';

const KEY = Buffer.alloc(32, 1);
const TEXT = Buffer.from('hears voices at night');
const cipher = new Cipher(KEY);
const ivOf = (sealed) => sealed.toString('hex', 0, 16);

describe('Cipher', () => {
  it.for([0, 1, 16, 17, 100_000])('opens the %i bytes that it sealed', (length) => {
    const plaintext = Buffer.alloc(length, 'text');
    const sealed = cipher.seal('name', plaintext);
    expect(sealed).toHaveLength(length + SEAL_OVERHEAD);
    expect(new Cipher(KEY).open('name', sealed).equals(plaintext)).toBe(true);
  });

  it('writes the documented format, which Web Crypto can make too', async () => {
    const keys = createHmac('sha512', KEY).update('placet cipher').digest();
    const mac = createHmac('sha256', keys.subarray(32)).update('"name"').update(TEXT).digest();
    const iv = mac.subarray(0, 16);
    const { subtle } = webcrypto;
    const key = await subtle.importKey('raw', keys.subarray(0, 32), 'AES-GCM', false, ['encrypt']);
    const additionalData = Buffer.from('name');
    const rest = await subtle.encrypt({ name: 'AES-GCM', iv, additionalData }, key, TEXT);
    expect(cipher.seal('name', TEXT)).toEqual(Buffer.concat([iv, Buffer.from(rest)]));
  });

  it('repeats an IV only for the same key, name and plaintext', () => {
    const seal = (name, text, key = KEY) => new Cipher(key).seal(name, Buffer.from(text));
    expect(seal('a', 'bc')).toEqual(seal('a', 'bc'));
    const others = [seal('a', 'bd'), seal('b', 'bc'), seal('ab', 'c'), seal('a', 'bc', TEXT)];
    expect(new Set([seal('a', 'bc'), ...others].map(ivOf)).size).toBe(5);
  });

  it('opens nothing under another key or name', () => {
    const sealed = cipher.seal('name', TEXT);
    expect(new Cipher(Buffer.alloc(32, 2)).tryOpen('name', sealed)).toBeUndefined();
    expect(cipher.tryOpen('Name', sealed)).toBeUndefined();
    expect(() => cipher.open('', sealed)).toThrow(expect.objectContaining({ code: 'damaged' }));
  });

  it('opens nothing with any one bit changed, or with any other length', () => {
    const sealed = cipher.seal('name', TEXT);
    const altered = [...sealed.keys()].flatMap((at) => [
      ...[0, 1, 2, 3, 4, 5, 6, 7].map((bit) => sealed.with(at, sealed[at] ^ (1 << bit))),
      sealed.subarray(0, at),
      sealed.subarray(at + 1),
      Buffer.concat([sealed, Buffer.alloc(at + 1)]),
    ]);
    expect(altered.filter((bytes) => cipher.tryOpen('name', bytes))).toEqual([]);
  });
});

describe('keyedHash', () => {
  it('differs between lists that would join to the same text, and between keys', () => {
    const lists = [['ab'], ['a', 'b'], ['a,b'], ['a","b'], ['ab', ''], ['a', 1], ['a', '1'], []];
    const hashes = [KEY, TEXT].flatMap((key) => lists.map((list) => keyedHash(key, ...list)));
    expect(new Set(hashes.map((hash) => hash.toString('hex'))).size).toBe(2 * lists.length);
  });
});
