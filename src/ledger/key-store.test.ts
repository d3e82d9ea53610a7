import { randomBytes } from 'node:crypto';
import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { leaks } from '../../test/support/data-folder.js';
import { failure, watchDisk } from '../../test/support/disk.js';
import { filesUnder, scratch } from '../../test/support/scratch.js';
import { keyringFrom, newRootKeys, PatientKey } from '../sealing/keyring.js';
import { KeyStore } from './key-store.js';
import { Store } from './store.js';

const keyring = keyringFrom(newRootKeys());
const DAMAGED = expect.objectContaining({ code: 'damaged' });
const keysFor = (...patients) =>
  new Map(patients.map((patient) => [patient, new PatientKey(randomBytes(32))]));

/** A store with keys for `a` and `b`, and a way to open its file again with an empty index. */
async function newStore() {
  const folder = scratch();
  onTestFinished(folder.remove);
  const path = join(folder.path, 'keys');
  writeFileSync(path, '');
  const open = async () => {
    const index = new Store(join(folder.path, randomBytes(4).toString('hex')));
    const store = await KeyStore.open(path, keyring, index);
    onTestFinished(() => store.close().then(() => index.close()));
    return Object.assign(store, { write: vi.spyOn(index, 'write') });
  };
  const [store, keys] = [await open(), keysFor('a', 'b')];
  await store.add(keys);
  return { folder: folder.path, path, open, store, keys };
}

describe('the key store', () => {
  it('finds every key from its file alone', async () => {
    const { open, store } = await newStore();
    const many = keysFor(...Array.from({ length: 4_200 }, (_, at) => `pat_${at}`));
    await store.add(many);
    const reopened = await open();
    const lost = [...many].filter(([id, key]) => !reopened.keyOf(id).bytes.equals(key.bytes));
    expect(lost).toEqual([]);
  });

  it('has neither a key nor an id in clear', async () => {
    const { folder, store } = await newStore();
    const patient = `pat_${randomBytes(16).toString('hex')}`;
    await store.add(keysFor(patient));
    expect(leaks(filesUnder(folder), { patient, key: store.keyOf(patient).bytes })).toEqual([]);
  });

  it('flushes before it answers', async () => {
    const { store } = await newStore();
    const disk = await watchDisk();
    await store.add(keysFor('c'));
    await store.destroy('c');
    expect(disk.finished).toEqual(['write', 'datasync', 'write', 'datasync']);
  });

  it('destroys a key in its place, and touches no other', async () => {
    const { folder, path, open, store, keys } = await newStore();
    const before = readFileSync(path);
    expect(store.keyOf('a')).toEqual(keys.get('a'));
    await store.destroy('a');
    expect([store.keyOf('a'), (await open()).keyOf('a')]).toEqual([undefined, undefined]);
    expect(leaks(filesUnder(folder), { wrapped: before.subarray(16, 48) })).toEqual([]);
    expect(readFileSync(path).subarray(128)).toEqual(before.subarray(128));
  });

  it('never replaces a key, nor brings back one that is destroyed', async () => {
    const { open, store, keys } = await newStore();
    await store.destroy('a');
    await store.add(new Map([['c', undefined]]));
    await store.add(keysFor('a', 'b', 'c'));
    expect(['a', 'b', 'c'].map((await open()).keyOf)).toEqual([
      undefined,
      keys.get('b'),
      undefined,
    ]);
  });

  it('does not take a key that is missing, changed or moved for one that is erased', async () => {
    const { path, open, store } = await newStore();
    expect(() => store.keyOf('nobody')).toThrow(DAMAGED);
    const bytes = readFileSync(path);
    const swapped = Buffer.concat([bytes.subarray(128), bytes.subarray(0, 128)]);
    for (const changed of [bytes.with(20, bytes[20] ^ 1), Buffer.alloc(256), swapped, '']) {
      writeFileSync(path, changed);
      const reopened = await open();
      for (const one of [store, reopened]) expect(() => one.keyOf('a')).toThrow(DAMAGED);
    }
  });

  it('writes over a slot that a crash left unfinished', async () => {
    const { path, open } = await newStore();
    appendFileSync(path, randomBytes(50));
    const added = keysFor('c');
    await (await open()).add(added);
    expect((await open()).keyOf('c')).toEqual(added.get('c'));
    expect(readFileSync(path)).toHaveLength(3 * 128);
  });

  it.for(['flush', 'index'])('keeps no copy from an attempt whose %s failed', async (step) => {
    const { open, store } = await newStore();
    const added = keysFor('c', 'd');
    const failing = step === 'flush' ? (await watchDisk()).datasync : store.write;
    failing.mockRejectedValueOnce(failure('ENOSPC'));
    await expect(store.add(added)).rejects.toThrow();

    // Her key is now in the first free slot, and was in the second.
    await store.add(new Map([['d', added.get('d')]]));
    await store.destroy('d');
    expect((await open()).keyOf('d')).toBeUndefined();
  });
});
