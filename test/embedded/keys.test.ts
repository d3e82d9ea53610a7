import { existsSync, readFileSync, rmSync } from 'node:fs';
import { beforeAll, describe, expect, it } from 'vitest';
import { cli, placet, useFolder } from '../support/cli.js';
import { startEmbedded, useConsortium } from '../support/consortium.js';
import { fingerprintOf, leaks, segmentsOf } from '../support/data-folder.js';
import { scene } from '../support/scene.js';
import { filesUnder } from '../support/scratch.js';
import { MEASUREMENT, simulatedChip } from '../support/snp.js';

const world = useConsortium({}, startEmbedded);
const folder = useFolder();
const as = ({ origin, token }) => cli({ env: { PLACET_URL: origin, PLACET_TOKEN: token } });
const flags = (files) => files.flatMap((file) => ['--share', file]);
const split = () =>
  placet.json('key', 'split', '--shares=5', '--threshold=3', '--out', folder.path());

async function adopt(...motion) {
  for (const member of [world.north, world.south]) await as(member).text('trust', ...motion);
}

let shares, cast;
const serves = async () => expect(await cast.seenBy(cast.doctor)).toEqual(['note']);

beforeAll(async () => {
  cast = await scene(world);
  await cast.patient.grant();
  const { publicKey, files } = await split();
  shares = files;
  await adopt('recovery-key', publicKey);
  expect(await as(world.east).text('key', 'rotate')).toContain('is in use');
  await serves();
});

describe('a rotated ledger', () => {
  it('verifies and is rebuilt with the key file of its founding', async () => {
    await as(world.east).text('key', 'rotate');
    await serves();
    expect(await as(world.north).text('trust', 'show')).toMatch(/Epoch +2/);
    await placet.text('verify', '--data', world.data);
    await world.restart(() => placet.text('rebuild', '--data', world.data));
    await serves();
    await expect(segmentsOf(world.data), 'the first key alone').rejects.toThrow('epoch 1');
  });
});

describe('a key file that is lost', () => {
  it('is not recovered from too few, damaged or foreign shares', async () => {
    const foreign = (await split()).files;
    const share = JSON.parse(readFileSync(shares[2], 'utf8'));
    const damaged = folder.file('bad.json', JSON.stringify({ ...share, share: 'AAAA' }));
    const [keyFile, before] = [folder.path(), fingerprintOf(world.data)];
    for (const [given, cause] of [
      [shares.slice(0, 2), 'takes 3 different shares, and these are 2'],
      [[shares[0], shares[1], shares[1]], 'these are 2'],
      [[shares[0], shares[1], damaged], 'bad.json is damaged'],
      [[shares[0], shares[1], foreign[2]], 'another recovery key'],
      [foreign, "not of this node's recovery key"],
    ]) {
      const recover = ['key', 'recover', '--data', world.data, '--key-file', keyFile];
      expect(await placet.failure(...recover, ...flags(given))).toContain(cause);
    }
    expect([existsSync(keyFile), fingerprintOf(world.data)]).toEqual([false, before]);
  });

  it('comes back from a backup and any three of five, with the machine lost too', async () => {
    await world.restart(async () => {
      const file = await placet.quiet('backup', '--data', world.data, '--out', folder.path());
      for (const path of [world.data, `${world.data}.key`]) rmSync(path, { recursive: true });
      const data = ['--data', world.data];
      await placet.text('restore', file, ...data, '--accept-loss', ...flags(shares.slice(2)));
      await placet.text('key', 'recover', ...data, ...flags([shares[4], shares[0], shares[1]]));
    });
    await serves();
  });
});

describe('hardware mode, on a simulated chip', () => {
  it('needs admitted code, and then runs from shares with no key on its disk', async () => {
    const { attest, code } = await simulatedChip();
    await expect(world.restart(undefined, { attest })).rejects.toThrow('not on the list');
    await world.restart();
    expect(await world.north.get('/me')).toMatchObject({ mode: 'software' });
    const least = '--min-tcb=bootloader=3,tee=0,snp=8,microcode=115';
    await adopt('admit-code', 'snp', MEASUREMENT, least, '--root', code.root);

    const lose = async () => rmSync(`${world.data}.key`);
    await world.restart(lose, { attest, shares: shares.slice(0, 3) });
    await adopt('software-mode', 'forbid');
    await serves();
    expect(await world.north.get('/ledger')).toMatchObject({ mode: 'hardware' });

    await world.restart(undefined, { attest, shares: shares.slice(1, 4) });
    await serves();
    const { epochs, node } = world.node().keyring;
    expect(epochs.all.length).toBeGreaterThan(3);
    expect(leaks(filesUnder(`${world.data}/..`), { node, ...epochs.all })).toEqual([]);

    const unattested = world.restart(undefined, { shares: shares.slice(0, 3) });
    await expect(unattested).rejects.toThrow('forbidden software mode');
  });
});
