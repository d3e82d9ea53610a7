import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { readFabricConfig } from '../../src/ledger/fabric/config.js';
import { Binaries } from '../../src/network/binaries.js';
import { createNetwork } from '../../src/network/create.js';
import { nodeConfigOf } from '../../src/network/layout.js';
import { urlOf } from '../../src/network/network.js';
import { keyringOf } from './data-folder.js';
import { Party } from './party.js';
import { scratch } from './scratch.js';

/** SmartBFT where Fabric has it, unless PLACET_CONSENSUS says otherwise. */
export const consensusFor = (version) =>
  process.env.PLACET_CONSENSUS ?? (version.startsWith('3.') ? 'bft' : 'raft');

export const MEMBERS = ['north', 'south', 'east'];

/** Three members on a real Fabric network, each with its own node. Options as when embedded. */
export async function startFabric(options = {}) {
  const { timeZone, hierarchies, consortiumLimits, limits = {}, pointerOrigins = [] } = options;
  const { webhookOrigins = [], keySetOrigins = [], mail } = options;
  const folder = scratch();
  const charter = { institutions: MEMBERS, timeZone, hierarchies, limits: consortiumLimits };
  const { network, tokens } = await createNetwork({
    folder: join(folder.path, 'network'),
    consensus: consensusFor(await Binaries.find().version()),
    origin: options.from ? { from: options.from } : { charter },
    serveArgs: [
      ...Object.entries(limits).map(([name, value]) => `--limit=${name}=${value}`),
      ...pointerOrigins.map((one) => `--pointer-origin=${one.institution}=${one.origin}`),
      ...webhookOrigins.map((one) => `--webhook-origin=${one.institution}=${one.origin}`),
      ...keySetOrigins.map((one) => `--key-set-origin=${one.institution}=${one.origin}`),
      ...(mail ? [`--smtp=${mail.server}`, `--mail-from=${mail.from}`] : []),
      ...(options.guard ? [`--guard=${options.guard.institution}=${options.guard.url}`] : []),
    ],
  });
  const members = Object.fromEntries(network.plan.members.map((one) => [one.institution, one]));

  const heightOf = (member) =>
    fetch(`${urlOf(member)}/readyz`)
      .then((answer) => answer.json())
      .then(({ height, detail }) => height ?? (/private data|catching up/.test(detail) ? 0 : []))
      .catch(() => []);
  const heights = async () => (await Promise.all(Object.values(members).map(heightOf))).flat();

  /** Waits until every node that follows the ledger has what the furthest has now. */
  async function settle() {
    let now = await heights();
    const target = Math.max(...now);
    while (now.some((height) => height < target)) now = await pause(5).then(heights);
  }

  const party = (id) =>
    Object.assign(new Party(urlOf(members[id]), tokens[id]?.token, settle), { id });
  const dataOf = (id) => join(network.root, members[id].data);
  const configFileOf = (id) => nodeConfigOf(network.root, members[id]);
  return {
    ...Object.fromEntries(MEMBERS.map((id) => [id, party(id)])),
    network,
    members,
    settle,
    dataOf,
    configFileOf,
    configOf: (id) => readFabricConfig(configFileOf(id)),
    credentialOf: async (id) => (await readFabricConfig(configFileOf(id))).tls,
    keyringOf: (id) => keyringOf(dataOf(id)),
    /** @param kind `node` or `peer` */
    stopPart: (kind, id, signal?) => network.processes.stop(`${kind}-${members[id].name}`, signal),
    async stop() {
      await network.down();
      folder.remove();
    },
  };
}
