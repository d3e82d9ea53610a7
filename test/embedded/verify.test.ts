import { appendFileSync, cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { Log } from '../../src/ledger/embedded/log.js';
import { PlacetNode } from '../../src/service/node.js';
import { verify } from '../../src/service/storage/verify.js';
import { blocksOf, fingerprintOf } from '../support/data-folder.js';
import { NodeProcess } from '../support/node-process.js';
import { until } from '../support/waiting.js';
import { Workload } from '../support/workload.js';

/** A stopped node, with the blocks of one patient's journey. */
async function usedNode() {
  const node = await NodeProcess.found();
  await node.whileServing(async () => {
    expect(await (await Workload.at(node.member())).journey()).toBe(true);
  });
  const blocks = blocksOf(node.data).map(({ bytes }) => bytes);
  const rewrite = (changed) => writeFileSync(node.path('ledger', 'blocks'), Buffer.concat(changed));
  return { node, blocks, rewrite };
}

const flipped = (bytes, at) => bytes.map((byte, index) => (index === at ? byte ^ 1 : byte));
const damaged = (message) => ({ code: 'damaged', message: expect.stringMatching(message) });

describe('placet verify', () => {
  it('passes a whole ledger, and names a block that was changed, removed or moved', async () => {
    const { node, blocks, rewrite } = await usedNode();
    const before = fingerprintOf(node.data);
    const whole = await node.run('verify', '--json');
    expect(whole.code).toBe(0);
    const link = blocks.at(-1).subarray(-32).toString('hex');
    expect(JSON.parse(whole.stdout)).toMatchObject({ blocks: blocks.length, link });
    expect(fingerprintOf(node.data)).toEqual(before);

    for (const [changed, problem] of [
      [blocks.with(4, flipped(blocks[4], 2_000)), 'Block 5 of the ledger was changed'],
      [blocks.toSpliced(4, 1), 'Block 5 of the ledger was removed or moved: block 6'],
      [blocks.with(4, blocks[7]).with(7, blocks[4]), 'was removed or moved: block 8'],
    ]) {
      rewrite(changed);
      const stderr = expect.stringContaining(problem);
      expect(await node.run('verify')).toMatchObject({ code: 1, stdout: '', stderr });
    }
  });

  it('finds a changed bit in each field of the first, a middle and the last block', async () => {
    const { node, blocks, rewrite } = await usedNode();
    for (const index of [0, 5, blocks.length - 1]) {
      // Magic, height, length (twice), name, marker count, marker, segment, link.
      for (const at of [0, 9, 10, 13, 14, 49, 50, 1_000, blocks[index].length - 1]) {
        rewrite(blocks.with(index, flipped(blocks[index], at)));
        await expect(verify(node)).rejects.toMatchObject(damaged(`^Block ${index + 1} of`));
      }
    }
  });

  it('finds blocks that were taken off the end, renumbered or repeated', async () => {
    const { node, blocks, rewrite } = await usedNode();
    const renumbered = blocks.toSpliced(4, 1).map((bytes, index) => {
      const copy = Buffer.from(bytes);
      copy.writeUIntBE(index + 1, 4, 6);
      return copy;
    });
    for (const [changed, problem] of [
      [blocks.slice(0, -1), /its end was removed/],
      [[], /its end was removed/],
      [blocks.with(-1, blocks.at(-1).subarray(0, 100)), /is cut short/],
      [renumbered, /^Block 5 .* link in the chain does not match/],
      [[...blocks, blocks.at(-1)], /was removed or moved/],
    ]) {
      rewrite(changed);
      await expect(verify(node)).rejects.toMatchObject(damaged(problem));
    }
  });

  it('finds a head or a key store that was changed, emptied or removed', async () => {
    const { node } = await usedNode();
    for (const [path, problem] of [
      [node.path('ledger', 'head'), /head/],
      [node.path('patient-keys'), /key/],
    ]) {
      const bytes = readFileSync(path);
      for (const changed of [flipped(bytes, 40), '', undefined]) {
        if (changed === undefined) rmSync(path);
        else writeFileSync(path, changed);
        await expect(verify(node)).rejects.toMatchObject(damaged(problem));
      }
      writeFileSync(path, bytes);
    }
  });

  it('tells a write that a crash cut short from damage, and the next start removes it', async () => {
    const { node, blocks, rewrite } = await usedNode();
    const whole = await verify(node);
    const next = Buffer.from(blocks.at(-1).subarray(0, 1_000));
    next.writeUIntBE(blocks.length + 1, 4, 6);
    for (const tail of [next.subarray(0, 3), next, Buffer.alloc(4_096)]) {
      rewrite([...blocks, tail]);
      expect(await verify(node)).toEqual({ ...whole, unfinishedWrite: true });
      await (await PlacetNode.open(node)).close();
      expect(await verify(node)).toEqual({ ...whole, unfinishedWrite: false });
    }
    appendFileSync(node.path('ledger', 'blocks'), 'something else');
    await expect(verify(node)).rejects.toMatchObject(damaged(/does not begin as a block does/));
  });

  it('passes a ledger that is being written, erasures included', async () => {
    const node = await (await NodeProcess.found()).start();
    const load = await Workload.at(node.member());
    const stop = load.start();
    await until(async () => (await verify(node)).erasures >= 15);
    await stop();
    expect(load.failures).toEqual([]);
  });

  it('passes when a patient is erased behind each reading of the ledger', async () => {
    const node = await (await NodeProcess.found()).start();
    let patient = await node.member().enrolPatient();
    const height = await node.height();
    const { read } = Log.prototype;
    const reading = vi.spyOn(Log.prototype, 'read').mockImplementation(async function* (...args) {
      const blocks = read.apply(this, args);
      // By its first block, a reading has settled where it ends.
      const first = await blocks.next();
      await patient.post('/erasure', { confirm: true });
      patient = await node.member().enrolPatient();
      yield first.value;
      yield* blocks;
    });
    onTestFinished(() => reading.mockRestore());
    expect(await verify(node)).toMatchObject({ blocks: height, erasures: 0 });
    expect(reading).toHaveBeenCalledTimes(2);
  });
});

describe('a node', () => {
  it('does not start on a ledger whose end is gone, and cuts nothing more off', async () => {
    const { node, blocks, rewrite } = await usedNode();
    rewrite(blocks.with(-1, blocks.at(-1).subarray(0, 100)));
    const before = readFileSync(node.path('ledger', 'blocks'));
    await expect(PlacetNode.open(node)).rejects.toMatchObject(damaged(/its end was removed/));
    expect(readFileSync(node.path('ledger', 'blocks')).equals(before)).toBe(true);
  });

  it('does not start on an earlier copy of its ledger', async () => {
    const { node } = await usedNode();
    cpSync(node.path('ledger'), `${node.data}.earlier`, { recursive: true });
    await node.whileServing(() => node.member().enrolProcessor());
    cpSync(`${node.data}.earlier`, node.path('ledger'), { recursive: true });
    await expect(PlacetNode.open(node)).rejects.toMatchObject(damaged(/ledger no longer has/));
  });
});
