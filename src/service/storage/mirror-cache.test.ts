import { describe, expect, it } from 'vitest';
import { MirrorCache } from './mirror-cache.js';

const LONG = 1 << 20;
const listing = [...'bdf'].map((slot) => [slot, slot]);
const change = (cache, slot, row) => cache.noteChange('table', 'group', slot, row, () => row);
const newCache = () => new MirrorCache((group) => Buffer.from(group));

describe('a long table in memory', () => {
  it('follows changes, also those that come while it is read', async () => {
    const cache = newCache();
    await cache.keepWhenRead('table', 'group', async () => {
      change(cache, 'b', null);
      change(cache, 'e', 'E');
      return { listing, sealedBytes: LONG };
    });
    const before = cache.get('table', 'group');
    for (const [slot, row] of Object.entries({ a: 'A', d: 'D', z: 'Z', f: null, c: null })) {
      change(cache, slot, row);
    }
    expect(cache.get('table', 'group').join(' ')).toBe('a,A d,D e,E z,Z');
    expect(before.join(' ')).toBe('d,d e,E f,f');
  });

  it('is not kept if someone is erased while it is read', async () => {
    const cache = newCache();
    await cache.keepWhenRead('table', 'group', async () => {
      cache.clear();
      return { listing, sealedBytes: LONG };
    });
    expect(cache.get('table', 'group')).toBeUndefined();
  });
});
