// A killed process leaves its writes with the kernel, so only these tests see a missing flush.
import { randomBytes } from 'node:crypto';
import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { failure, watchDisk } from '../../../test/support/disk.js';
import { scratch } from '../../../test/support/scratch.js';
import { keyringFrom, newRootKeys } from '../../sealing/keyring.js';
import { GENESIS } from './block.js';
import { Log } from './log.js';

const keyring = keyringFrom(newRootKeys());
const batch = () => ({ name: 'aa'.repeat(32), markers: [], segment: randomBytes(100) });

async function newLog() {
  const parent = scratch();
  onTestFinished(parent.remove);
  const folder = join(parent.path, 'ledger');
  await Log.create(folder, keyring);
  const open = async () => {
    const log = await Log.open(folder, keyring, 'r+');
    onTestFinished(() => log.close());
    return log;
  };
  return { log: await open(), open, blocks: join(folder, 'blocks'), head: join(folder, 'head') };
}

async function batchesIn(log) {
  const batches = [];
  for await (const { sealed } of log.read(GENESIS)) batches.push(sealed);
  return batches;
}

describe('the log', () => {
  it('flushes a block before it answers, and before the head names it', async () => {
    const { log } = await newLog();
    const disk = await watchDisk();
    await log.append(batch());
    expect(disk.finished).toEqual(['write', 'datasync', 'write']);
  });

  it.for([
    ['write', 'ENOSPC', 'storage-full'],
    ['datasync', 'ENOSPC', 'storage-full'],
    ['datasync', 'EIO', 'unavailable'],
  ])('takes back a block whose %s fails with %s, and goes on', async ([call, cause, code]) => {
    const { log, blocks } = await newLog();
    const kept = [batch(), batch()];
    const { offset } = await log.append(kept[0]);
    (await watchDisk())[call].mockRejectedValueOnce(failure(cause));
    await expect(log.append(batch())).rejects.toMatchObject({ code });
    expect(statSync(blocks).size).toBe(offset);
    await log.append(kept[1]);
    expect(await batchesIn(log)).toEqual(kept);
  });

  it('says that the outcome is unknown if it cannot take it back, and takes no more', async () => {
    const { log } = await newLog();
    const disk = await watchDisk();
    disk.datasync.mockRejectedValueOnce(failure('EIO')).mockRejectedValueOnce(failure('EIO'));
    await expect(log.append(batch())).rejects.toMatchObject({ code: 'outcome-unknown' });
    await expect(log.append(batch())).rejects.toThrow('restart the node');
  });

  it('keeps the blocks past a head that a power cut left behind', async () => {
    const { log, open, head } = await newLog();
    const stale = readFileSync(head);
    for (let count = 0; count < 3; count++) await log.append(batch());
    writeFileSync(head, stale);
    const reopened = await open();
    expect(await reopened.recover()).toBe(false);
    expect([reopened.end, (await open()).head]).toEqual([log.end, log.end]);
  });

  it.for([
    ['magic', 0],
    ['length', 10],
    ['body', 60],
  ])('cuts nothing off past the head at a bad %s that a later block follows', async ([, at]) => {
    const { log, open, head, blocks } = await newLog();
    const stale = readFileSync(head);
    for (let count = 0; count < 3; count++) await log.append(batch());
    writeFileSync(head, stale);
    const damaged = readFileSync(blocks);
    damaged[at] ^= 1;
    writeFileSync(blocks, damaged);
    await expect((await open()).recover()).rejects.toMatchObject({ code: 'damaged' });
    expect(readFileSync(blocks)).toEqual(damaged);
  });

  it('is not taken for another history under the same key', async () => {
    const [one, other] = [await newLog(), await newLog()];
    for (const { log } of [one, other]) await log.append(batch());
    writeFileSync(one.blocks, readFileSync(other.blocks));
    await expect(batchesIn(await one.open())).rejects.toThrow('the head names another');
  });
});
