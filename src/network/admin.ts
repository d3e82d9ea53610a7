// What the members' administrators would do by hand, with Fabric's own tools.
import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { packageChaincode } from '../ledger/fabric/package.js';
import type { Binaries } from './binaries.js';
import * as layout from './layout.js';
import type { Plan, PlannedMember, PlannedOrderer } from './layout.js';
import { loopback } from './ports.js';

const PATIENCE_MS = 60_000;

export class Admin {
  constructor(
    private readonly binaries: Binaries,
    private readonly root: string,
    private readonly plan: Plan,
  ) {}

  async joinChannel(block: string): Promise<void> {
    const { binaries, root, plan } = this;
    const joinOrderer = (orderer: PlannedOrderer) => {
      const { certificate, key, roots } = layout.identityOfOrderer(root, orderer);
      const channel = ['channel', 'join', '--channelID', layout.CHANNEL, '--config-block', block];
      const tls = ['--ca-file', roots, '--client-cert', certificate, '--client-key', key];
      return binaries.run('osnadmin', [...channel, '-o', loopback(orderer.admin), ...tls]);
    };
    const joinPeer = (member: PlannedMember) =>
      this.#peer(member, ['channel', 'join', '-b', block]);
    await Promise.all(plan.orderers.map((orderer) => patiently(() => joinOrderer(orderer))));
    await Promise.all(plan.members.map((member) => patiently(() => joinPeer(member))));
  }

  /**
   * Installs and approves a chaincode for every member, and commits it under the channel's own
   * endorsement policy: a majority. Returns each member's package id.
   *
   * @param ports where each member serves it
   */
  async deploy(name: string, ports: readonly number[], collections?: string): Promise<string[]> {
    const { root, plan } = this;
    const [orderer] = plan.orderers as [PlannedOrderer];
    const definition = [
      ...['--channelID', layout.CHANNEL, '--name', name, '--version', '1', '--sequence', '1'],
      ...['--orderer', loopback(orderer.port), '--tls', '--waitForEventTimeout', '15s'],
      ...['--cafile', layout.identityOfOrderer(root, orderer).roots],
      ...(collections === undefined ? [] : ['--collections-config', collections]),
    ];
    const approve = async (member: PlannedMember, index: number) => {
      const packageId = await this.#install(member, name, ports[index] ?? 0);
      await this.#lifecycle(member, ['approveformyorg', ...definition, '--package-id', packageId]);
      return packageId;
    };
    const packageIds = await Promise.all(plan.members.map(approve));
    const endorsers = plan.members.flatMap((member) => [
      ...['--peerAddresses', loopback(member.ports.peer)],
      ...['--tlsRootCertFiles', layout.identitiesOf(root, member).peer.roots],
    ]);
    const [first] = plan.members as [PlannedMember];
    await this.#lifecycle(first, ['commit', ...definition, ...endorsers]);
    return packageIds;
  }

  async #install(member: PlannedMember, label: string, port: number): Promise<string> {
    const { certificate, key, roots } = layout.identitiesOf(this.root, member).peer;
    const { bytes, packageId } = await packageChaincode({
      label,
      address: loopback(port),
      tlsRoots: await readFile(roots),
      client: { certificate: await readFile(certificate), key: await readFile(key) },
    });
    const file = join(layout.homeOf(this.root, member.name), `${label}.tar.gz`);
    await writeFile(file, bytes, { mode: 0o600 });
    await this.#peer(member, ['lifecycle', 'chaincode', 'install', file]);
    return packageId;
  }

  /** The orderers may not have a leader yet. An earlier try may have got through after all. */
  #lifecycle(member: PlannedMember, args: string[]): Promise<unknown> {
    const isDone = /unchanged content|must be sequence 2/;
    return patiently(() =>
      this.#peer(member, ['lifecycle', 'chaincode', ...args]).catch((error: unknown) => {
        if (!(error instanceof Error && isDone.test(error.message))) throw error;
      }),
    );
  }

  #peer(member: PlannedMember, args: string[]): Promise<string> {
    return this.binaries.run('peer', args, {
      FABRIC_CFG_PATH: layout.homeOf(this.root, member.name),
      CORE_PEER_MSPCONFIGPATH: layout.identitiesOf(this.root, member).admin,
    });
  }
}

async function patiently<T>(attempt: () => Promise<T>): Promise<T> {
  const deadline = Date.now() + PATIENCE_MS;
  for (;;) {
    try {
      return await attempt();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await sleep(500);
    }
  }
}
