import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { Binaries } from '../../src/network/binaries.js';
import * as layout from '../../src/network/layout.js';
import { LocalNetwork } from '../../src/network/network.js';
import { cli, launch, placet, serve, useFolder } from '../support/cli.js';
import { consensusFor } from '../support/fabric.js';
import { PATIENTLY } from '../support/waiting.js';

describe('the commands for Fabric', () => {
  const folder = useFolder();
  const dir = ['--dir', folder.path('network')];
  const states = async () =>
    JSON.parse((await placet.run('network', 'status', ...dir, '--json')).stdout).items;
  const as = ({ url, token }) => cli({ env: { PLACET_URL: url, PLACET_TOKEN: token } });
  let members;

  beforeAll(async () => {
    const consensus = consensusFor(await Binaries.find().version());
    const up = ['network', 'up', ...dir, '--orgs', '3', '--consensus', consensus];
    members = (await placet.json(...up)).institutions;
  });
  afterAll(() => placet.run('network', 'down', ...dir));

  it('stop only what they started, and start it again with its data', async () => {
    await as(members.org1).text('processor', 'enrol', '--name', 'Dr Bo');
    expect(await placet.text('network', 'status', ...dir)).toMatch(/node-org3 +org3 .* running/);
    await placet.text('network', 'down', ...dir);
    expect((await states()).filter(({ pid }) => pid)).toEqual([]);

    // The system may give the id of a process that has ended to any other.
    const bystander = launch('sleep', ['600']);
    writeFileSync(join(dir[1], 'run', 'peer-org1.pid'), String(bystander.child.pid));
    await placet.text('network', 'down', ...dir);
    expect(process.kill(bystander.child.pid, 0)).toBe(true);

    expect(await placet.failure('network', 'up', ...dir, '--orgs', '4')).toContain('--orgs');
    await placet.text('network', 'up', ...dir);
    expect(await as(members.org1).text('processor', 'list')).toContain('Dr Bo');
  });

  it("put a new node in a member's place, as on a network that others run", async () => {
    const network = await LocalNetwork.open(dir[1]);
    const { root, plan } = network;
    const [, , member] = plan.members;
    await network.processes.stop('node-org3');
    const [data, file, archive] = ['new', 'fabric.json', 'new.tgz'].map(folder.path);
    const key = await placet.quiet('join', '--data', data);

    const config = JSON.parse(readFileSync(layout.nodeConfigOf(root, member), 'utf8'));
    const { admin, peer } = layout.identitiesOf(root, member);
    const address = `localhost:${member.ports.chaincode}`;
    writeFileSync(
      file,
      JSON.stringify({ ...config, chaincode: { listen: config.chaincode.listen } }),
    );
    const packageId = await placet.quiet(
      ...['chaincode', 'package', '--fabric', file, '--address', address, '--out', archive],
      ...['--client-cert', peer.certificate, '--client-key', peer.key],
    );
    expect(packageId).not.toBe(config.chaincode.packageId);
    writeFileSync(
      file,
      JSON.stringify({ ...config, chaincode: { ...config.chaincode, packageId } }),
    );
    const collections = await placet.text('chaincode', 'collections', '--fabric', file);

    const lifecycle = (...args) =>
      Binaries.find().run('peer', ['lifecycle', 'chaincode', ...args], {
        FABRIC_CFG_PATH: layout.homeOf(root, member.name),
        CORE_PEER_MSPCONFIGPATH: admin,
      });
    const [orderer] = plan.orderers;
    await lifecycle('install', archive);
    await lifecycle(
      ...['approveformyorg', '--channelID', 'placet', '--name', 'placet', '--version', '1'],
      ...['--sequence', '1', '--package-id', packageId, '--tls'],
      ...['--collections-config', folder.file('collections.json', collections)],
      ...['--orderer', `127.0.0.1:${orderer.port}`],
      ...['--cafile', layout.identityOfOrderer(root, orderer).roots],
    );

    const serving = ['--fabric', file, '--keys-from', members.org1.url];
    expect(await placet.failure('serve', '--data', data, '--fabric', file)).toContain(
      '--keys-from',
    );
    for (const voter of [members.org1, members.org2]) {
      expect(await placet.failure('serve', '--data', data, ...serving)).toContain('not pinned');
      await as(voter).text('trust', 'pin-node', 'org3', key);
    }
    const { url } = await serve(data, ...serving);
    await expect.poll(async () => (await fetch(`${url}/readyz`)).status, PATIENTLY).toBe(200);
    const token = await placet.quiet(
      'token',
      '--url',
      url,
      '--data',
      data,
      '--institution',
      'org3',
    );
    await as({ url, token }).text('processor', 'enrol', '--name', 'Dr Cy');
    expect(await as({ url, token }).text('processor', 'list')).toContain('Dr Cy');
  });

  it('say what is wrong with a network that was never finished', async () => {
    await placet.text('network', 'down', ...dir);
    rmSync(join(dir[1], 'members', 'org2.fabric.json'));
    expect(await placet.failure('network', 'up', ...dir)).toContain('was not finished');
  });

  it('say how to install Fabric when it is not there', async () => {
    const without = cli({ env: { FABRIC_BIN: folder.path() } });
    const failure = await without.failure('network', 'up', '--dir', folder.path(), '--orgs', '2');
    expect(failure).toContain('github.com/hyperledger/fabric/releases');
  });
});
