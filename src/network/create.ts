import { existsSync } from 'node:fs';
import { mkdir, readdir, rm, writeFile } from 'node:fs/promises';
import { dirname, join, relative, resolve } from 'node:path';
import { invalid } from '../errors.js';
import { collectionsFor } from '../ledger/fabric/package.js';
import type { Charter } from '../service/consortium/charter.js';
import { found, type Founded } from '../service/consortium/founding.js';
import { migrate } from '../service/consortium/migration.js';
import type { Location } from '../service/storage/folder.js';
import { Admin } from './admin.js';
import { Binaries } from './binaries.js';
import { channelConfig, cryptoConfig } from './channel-config.js';
import * as hosts from './host-config.js';
import * as layout from './layout.js';
import { LocalNetwork, planFileOf } from './network.js';

export interface NetworkOptions {
  readonly folder: string;
  readonly consensus: layout.Plan['consensus'];
  /** A new consortium, or an embedded one that moves here. */
  readonly origin: { readonly charter: Charter } | { readonly from: Location };
  readonly firstPort?: number;
  readonly serveArgs?: readonly string[];
  readonly onStep?: (step: string) => void;
}

/** Makes a local network and starts it. If that fails, nothing is left running. */
export async function createNetwork(options: NetworkOptions) {
  const { consensus, origin, firstPort, serveArgs = [], onStep = () => undefined } = options;
  const root = resolve(options.folder);
  const binaries = Binaries.find();
  const fabricVersion = await binaries.version();
  if (consensus === 'bft' && !fabricVersion.startsWith('3.')) {
    throw invalid('--consensus', `bft needs Fabric 3, and this is ${fabricVersion}`);
  }
  if (existsSync(root) && (await readdir(root)).length > 0) {
    throw invalid('--dir', `${root} is not empty`, 'conflict');
  }

  onStep("Preparing each member's data folder and key");
  const { members, tokens } = await prepareMembers(root, origin);
  const basis = { consensus, fabricVersion, serveArgs: [...serveArgs] };
  const network = new LocalNetwork(root, await layout.planNetwork(basis, members, firstPort));
  const { plan } = network;
  await write(planFileOf(root), plan);
  await mkdir(join(root, 'run'));
  try {
    onStep(`Starting Fabric ${fabricVersion} with ${consensus} ordering`);
    const block = await configure(binaries, root, plan);
    await network.start('orderer', 'peer');
    const admin = new Admin(binaries, root, plan);
    await admin.joinChannel(block);

    onStep('Committing the chaincode');
    const collections = layout.homeOf(root, 'collections.json');
    await write(collections, collectionsFor(plan.members.map(layout.mspIdOf)));
    const ports = plan.members.map((member) => member.ports.chaincode);
    const packageIds = await admin.deploy(layout.CHAINCODE, ports, collections);
    for (const [index, member] of plan.members.entries()) {
      const config = hosts.nodeConfig(root, plan, member, packageIds[index] ?? '');
      await write(layout.nodeConfigOf(root, member), config);
    }

    onStep('Starting the nodes');
    await network.up();
    return { network, tokens };
  } catch (error) {
    await network.down();
    throw error;
  }
}

/** A new consortium is founded on an embedded ledger too, so a channel begins in one way only. */
async function prepareMembers(root: string, origin: NetworkOptions['origin']) {
  const founding = join(root, 'founding');
  const from = 'from' in origin ? origin.from : { data: join(founding, 'data') };
  const tokens: Founded['institutions'] =
    'charter' in origin ? (await found(from, origin.charter)).institutions : {};
  const handovers = await migrate(from, join(root, 'members'));
  await rm(founding, { recursive: true, force: true });
  const members = handovers.map(({ institution, data }) => {
    return { institution, data: relative(root, data) };
  });
  return { members, tokens };
}

/** Writes all identities and configuration, and returns the file of the channel's first block. */
async function configure(binaries: Binaries, root: string, plan: layout.Plan): Promise<string> {
  const file = (name: string) => layout.homeOf(root, name);
  await write(file('crypto.yaml'), cryptoConfig(plan));
  await write(file('configtx.yaml'), channelConfig(root, plan));
  for (const orderer of plan.orderers) {
    await write(join(file(orderer.name), 'orderer.yaml'), hosts.ordererConfig(root, plan, orderer));
  }
  for (const member of plan.members) {
    await write(join(file(member.name), 'core.yaml'), hosts.peerConfig(root, member));
  }
  const builder = join(hosts.builderOf(root), 'bin');
  await mkdir(builder, { recursive: true });
  for (const [name, script] of Object.entries(hosts.BUILDER_SCRIPTS)) {
    await writeFile(join(builder, name), `#!/bin/sh\n${script}\n`, { mode: 0o700 });
  }
  const identities = ['--config', file('crypto.yaml'), '--output', join(root, 'identities')];
  await binaries.run('cryptogen', ['generate', ...identities]);
  const channel = ['-profile', layout.CHANNEL, '-channelID', layout.CHANNEL];
  const block = file('genesis.block');
  await binaries.run('configtxgen', [...channel, '-configPath', file(''), '-outputBlock', block]);
  return block;
}

async function write(path: string, content: unknown): Promise<void> {
  await mkdir(dirname(path), { recursive: true, mode: 0o700 });
  await writeFile(path, `${JSON.stringify(content, undefined, 2)}\n`);
}
