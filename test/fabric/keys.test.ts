import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { serve } from '../../src/http/serve.js';
import { readSegment } from '../../src/sealing/rotation.js';
import { readChannel, segmentOf } from '../support/channel.js';
import { placet, useFolder } from '../support/cli.js';
import { useConsortium } from '../support/consortium.js';
import { leaks, slotsOf, vaultKeysOf } from '../support/data-folder.js';
import { MEMBERS } from '../support/fabric.js';
import { outcomeOf } from '../support/mutations.js';
import { scene, verdict } from '../support/scene.js';
import { filesUnder } from '../support/scratch.js';
import { simulatedChip } from '../support/snp.js';
import { PATIENTLY } from '../support/waiting.js';

const folder = useFolder();

async function adopt(world, motion, voters = ['north', 'south']) {
  for (const id of voters) await world[id].post('/proposals', motion);
}

describe('a consortium that loses every node', () => {
  const world = useConsortium();

  it('comes back from old backups and shares, and the erased stay erased', async () => {
    const split = ['key', 'split', '--shares=3', '--threshold=2', '--out', folder.path()];
    const { publicKey, files } = await placet.json(...split);
    await adopt(world, { kind: 'recovery-key', publicKey });
    const inVault = () => vaultKeysOf(world.dataOf('east'));
    const [kept, others] = [await scene(world), await inVault()];
    const erased = await scene(world);
    const hers = (await inVault()).filter((key) => !others.includes(key));
    expect(hers).toHaveLength(1);
    const { key } = (await slotsOf(world.dataOf('east'))).at(-1);
    await erased.patient.grant();
    const backups = {};
    for (const id of MEMBERS) {
      backups[id] = await placet.json('backup', '--data', world.dataOf(id), '--out', folder.path());
    }
    expect(backups.east.vaultRows).toBe(others.length + 1);
    await world.north.post('/keys/rotate');
    await erased.patient.post('/erasure', { confirm: true });
    await kept.patient.grant();

    const shares = files.slice(1).flatMap((file) => ['--share', file]);
    for (const id of MEMBERS) await world.stopPart('node', id);
    for (const id of MEMBERS) {
      const data = world.dataOf(id);
      for (const path of [data, `${data}.key`]) rmSync(path, { recursive: true });
      await placet.text('restore', backups[id].file, '--data', data, ...shares);
      await placet.text('key', 'recover', '--data', data, ...shares);
    }
    await world.network.up();

    expect(await kept.seenBy(kept.doctor)).toEqual(['note']);
    expect(await erased.seenBy(erased.doctor)).toEqual([]);
    expect(await verdict(erased.patient.call('GET', '/me'))).toBe('401 unauthenticated');
    const east = world.dataOf('east');
    expect((await slotsOf(east)).filter((slot) => slot.key.equals(key))).toEqual([]);
    expect(await inVault()).not.toContain(hers[0]);
  });

  it('and removes a member, who can then read nothing of what follows', async () => {
    await adopt(world, { kind: 'remove-member', member: 'east' });
    const count = async () => (await readChannel(await world.configOf('north'))).calls.length;
    const before = await count();
    await (await world.north.enrolPatient()).block();
    const { calls } = await readChannel(await world.configOf('north'));

    /** For each batch since the vote, whether a member's key file and the channel open it. */
    async function opens(id) {
      const keyring = await world.keyringOf(id);
      const outcomes = [];
      for (const [index, call] of calls.entries()) {
        const sealed = segmentOf(call);
        if (!sealed) continue;
        const outcome = await outcomeOf(() => readSegment(keyring, sealed));
        if (index >= before) outcomes.push(outcome);
      }
      return outcomes;
    }
    // The enrolment, its invitation and the block, beside the reviews that the removal sets off.
    const { length } = await opens('south');
    expect(length).toBeGreaterThanOrEqual(3);
    expect(await opens('south')).toEqual(Array(length).fill('ok'));
    expect(await opens('east')).toEqual(Array(length).fill('wrong-key'));
    const { detail } = await (await fetch(`${world.east.origin}/readyz`)).json();
    expect(detail).toContain('did not give this node the new one');
  });
});

describe('nodes in hardware mode, on a simulated chip', () => {
  const running = {};
  const world = useConsortium();
  afterAll(() => Promise.all(Object.values(running).map((serving) => serving.close())));

  /** Runs a member's node in this process, with the keys that another member gives it. */
  async function start(id, from, attest) {
    await (running[id]?.close() ?? world.stopPart('node', id));
    delete running[id];
    running[id] = await serve({
      data: world.dataOf(id),
      fabric: await world.configOf(id),
      port: world.members[id].ports.http,
      keysFrom: {
        urls: [world[from].origin],
        member: id,
        credential: await world.credentialOf(id),
      },
      attest,
    });
    const readiness = async () => (await fetch(`${world[id].origin}/readyz`)).status;
    await expect.poll(readiness, PATIENTLY).toBe(200);
  }

  it('get the keys at each start, keep none on disk, and can shut software mode out', async () => {
    const { attest, code } = await simulatedChip();
    const { patient, doctor, seenBy } = await scene(world);
    await patient.grant();
    await expect(start('east', 'north', attest)).rejects.toThrow('not on the list');
    await adopt(world, { kind: 'admit-code', code });
    for (const id of ['east', 'south']) {
      await start(id, 'north', attest);
      rmSync(`${world.dataOf(id)}.key`);
    }
    await world.north.post('/keys/rotate');
    await start('east', 'south', attest);
    expect(await seenBy(doctor)).toEqual(['note']);
    expect(await world.east.get('/ledger')).toMatchObject({ mode: 'hardware' });

    await adopt(world, { kind: 'software-mode', allowed: false }, ['south', 'east']);
    expect(await seenBy(doctor)).toEqual(['note']);
    expect(await verdict(patient.call('GET', '/consents'))).toMatch(/^50/);
    await expect(start('north', 'south')).rejects.toThrow('forbidden software mode');
    await start('north', 'south', attest);
    expect(await patient.all('/consents')).toHaveLength(1);

    rmSync(`${world.dataOf('north')}.key`);
    const { epochs, node } = running.east.node.keyring;
    const files = ['members', 'fabric'].flatMap((name) =>
      filesUnder(join(world.network.root, name)),
    );
    expect(leaks(files, { node, ...epochs.all })).toEqual([]);
  });
});
