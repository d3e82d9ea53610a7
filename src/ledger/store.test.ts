import { statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { scratch } from '../../test/support/scratch.js';
import { Store } from './store.js';

function newFolder() {
  const parent = scratch();
  onTestFinished(parent.remove);
  return join(parent.path, 'store');
}

describe('a store', () => {
  it('reads the keys behind a prefix in order, both ways, and none beside them', async () => {
    const store = new Store(newFolder());
    const keys = ['a', 'b', 'b1', 'b2', 'b3', 'c'].map((key) => Buffer.from(key));
    await store.write(keys.map((key) => [key, key]));
    const [prefix, past] = [keys[1], keys[3]];
    const values = (...args) => [...store.range(prefix, ...args)].map(([, value]) => String(value));
    expect(values()).toEqual(['b', 'b1', 'b2', 'b3']);
    expect(values(past)).toEqual(['b3']);
    expect(values(past, true)).toEqual(['b1', 'b']);
    expect(values(undefined, true)).toEqual(['b3', 'b2', 'b1', 'b']);
    expect(store.keys(prefix, prefix, 2).map(String)).toEqual(['b1', 'b2']);
    await store.close();
  });

  it.skipIf(process.platform !== 'linux')(
    'maps no part of a lock file that lacks room',
    async () => {
      const folder = newFolder();
      await new Store(folder, { scratch: true }).close();
      const { blocks, size } = statSync(join(folder, 'lock.mdb'));
      expect(blocks * 512).toBeGreaterThanOrEqual(size);
    },
  );

  it('that is damaged is named, and left as it is', async () => {
    const folder = newFolder();
    await new Store(folder).close();
    writeFileSync(join(folder, 'data.mdb'), Buffer.alloc(20_000, 'x'));
    const damaged = { code: 'damaged', message: expect.stringContaining(folder) };
    expect(() => new Store(folder)).toThrow(expect.objectContaining(damaged));
    expect(statSync(join(folder, 'data.mdb')).size).toBe(20_000);
  });
});
