import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { scratch } from '../../test/support/scratch.js';
import { Store } from './store.js';
import { WriteBehind } from './write-behind.js';

const bytes = (text) => Buffer.from(text, 'latin1');
const change = (key, value) => [bytes(key), value === null ? null : bytes(value)];
const texts = (entries) => [...entries].map((entry) => entry.map((one) => one.toString('latin1')));

function open() {
  const folder = scratch();
  const store = new Store(join(folder.path, 'store'), { scratch: true });
  const behind = new WriteBehind(store, 1);
  onTestFinished(async () => {
    await behind.flush();
    await store.close();
    folder.remove();
  });
  return { store, behind };
}

describe('a store with its writes behind', () => {
  it('reads as a sorted map does, wherever its changes are on their way', async () => {
    const { store, behind } = open();
    const keys = ['a', 'a1', 'a2', 'a22', 'a\xfe', 'b', 'b1', 'b2'];
    const write = fc.tuple(fc.constantFrom(...keys), fc.option(fc.string()));
    const step = fc.tuple(fc.array(write), fc.constantFrom('held', 'committing', 'stored'));
    const model = new Map();
    const inOrder = () => [...model].filter(([, value]) => value !== null).sort(byKey);
    const byKey = ([a], [b]) => (a < b ? -1 : 1);

    const property = fc.asyncProperty(step, fc.constantFrom(...keys), async (next, past) => {
      const [writes, state] = next;
      behind.write(writes.map((one) => change(...one)));
      for (const one of writes) model.set(...one);
      if (state === 'committing') await Promise.race([behind.flush(), Promise.resolve()]);
      if (state === 'stored') await behind.flush();

      const all = inOrder().filter(([key]) => key[0] === past[0]);
      const range = (...args) => texts(behind.range(bytes(past[0]), ...args));
      expect(range()).toEqual(all);
      expect(range(undefined, true)).toEqual(all.toReversed());
      expect(range(bytes(past))).toEqual(all.filter(([key]) => key > past));
      expect(range(bytes(past), true)).toEqual(all.filter(([key]) => key < past).reverse());
      expect(behind.get(bytes(past))?.toString('latin1')).toBe(model.get(past) ?? undefined);
    });
    await fc.assert(property, { numRuns: 500 });
    await behind.flush();
    expect(texts([...store.range(bytes('a')), ...store.range(bytes('b'))])).toEqual(inOrder());
  });

  it('stores its changes without being asked, all in one commit', async () => {
    const { store, behind } = open();
    const commits = vi.spyOn(store, 'write');
    behind.write([change('a', '1')]);
    behind.write([change('b', '2')]);
    await vi.waitFor(() => expect(store.get(bytes('b'))).toBeDefined(), { timeout: 20_000 });
    expect(commits).toHaveBeenCalledOnce();
  });

  it('has no room while the disk fails, and loses nothing by it', async () => {
    const { store, behind } = open();
    const disk = vi.spyOn(store, 'write').mockRejectedValue(new Error('full'));
    behind.write([change('a', 'old'), change('a1', 'kept')]);
    await expect(behind.flush()).rejects.toThrow('full');
    behind.write([change('a', 'new')]);
    await expect(behind.room()).rejects.toThrow('full');
    const expected = [
      ['a', 'new'],
      ['a1', 'kept'],
    ];
    expect(texts(behind.range(bytes('a')))).toEqual(expected);

    disk.mockRestore();
    await behind.room();
    expect(texts(store.range(bytes('a')))).toEqual(expected);
  });

  it('holds no more than a few megabytes', async () => {
    const { store, behind } = open();
    behind.write([[bytes('a'), Buffer.alloc(4 << 20)]]);
    await behind.room();
    expect(store.get(bytes('a'))).toHaveLength(4 << 20);
  });
});
