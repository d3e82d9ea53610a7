import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { invalid, PlacetError } from '../errors.js';
import { readJsonFile } from '../input/file.js';
import { Binaries } from './binaries.js';
import { homeOf, nodeConfigOf, planSchema, type Plan, type PlannedMember } from './layout.js';
import { isFree, isListening, loopback } from './ports.js';
import { Processes, type Program } from './processes.js';

const PLACET = fileURLToPath(new URL('../../bin/placet.js', import.meta.url));
const START_MS = 120_000;
const LOGGING = {
  FABRIC_LOGGING_SPEC: 'warning',
  // The default has colour codes, also in a file.
  FABRIC_LOGGING_FORMAT: '%{time:2006-01-02T15:04:05.000Z07:00} %{level} [%{module}] %{message}',
};

export const planFileOf = (root: string) => join(root, 'network.json');
const peerName = ({ name }: PlannedMember) => `peer-${name}`;
const nodeName = ({ name }: PlannedMember) => `node-${name}`;
export const urlOf = ({ ports }: PlannedMember) => `http://${loopback(ports.http)}`;

/** One process of the network. */
interface Part {
  readonly name: string;
  readonly kind: 'orderer' | 'peer' | 'node';
  readonly port: number;
  readonly member?: PlannedMember;
  readonly program: () => Program;
}

/** A Fabric network of plain processes on loopback, with one Placet node for each member. */
export class LocalNetwork {
  readonly processes: Processes;
  readonly parts: readonly Part[];

  constructor(
    readonly root: string,
    readonly plan: Plan,
  ) {
    this.processes = new Processes(join(root, 'run'), plan.id);
    const fabric = (tool: 'orderer' | 'peer', name: string, args: string[]) => () => ({
      command: Binaries.find().path(tool),
      args,
      env: { ...LOGGING, FABRIC_CFG_PATH: homeOf(root, name) },
    });
    this.parts = [
      ...plan.orderers.map(({ name, port }): Part => {
        return { name, kind: 'orderer', port, program: fabric('orderer', name, ['start']) };
      }),
      ...plan.members.map((member): Part => {
        const program = fabric('peer', member.name, ['node', 'start']);
        return { name: peerName(member), kind: 'peer', port: member.ports.peer, member, program };
      }),
      ...plan.members.map((member): Part => {
        const { http: port } = member.ports;
        const serve = ['serve', '--data', join(root, member.data), '--port', String(port)];
        const args = [PLACET, ...serve, '--fabric', nodeConfigOf(root, member), ...plan.serveArgs];
        const program = () => ({ command: process.execPath, args });
        return { name: nodeName(member), kind: 'node', port, member, program };
      }),
    ];
  }

  static async open(folder: string): Promise<LocalNetwork> {
    const root = resolve(folder);
    if (!existsSync(planFileOf(root))) {
      throw invalid(
        '--dir',
        `${root} holds no network; \`placet network up\` makes one`,
        'not-found',
      );
    }
    return new LocalNetwork(root, await readJsonFile(planFileOf(root), planSchema));
  }

  /** Starts the parts of these kinds or names that are not running, and waits for their ports. */
  async start(...which: readonly string[]): Promise<void> {
    const parts = this.#select(which);
    for (const { name, port, program } of parts) {
      if (this.processes.pidOf(name) !== undefined) continue;
      // Otherwise the program that has the port would pass for this one.
      if (!(await isFree(port))) throw invalid(name, `its port ${port} is in use`, 'conflict');
      await this.processes.start(name, program());
    }
    for (const { name, port } of parts) {
      await this.#waitFor(name, async () =>
        (await isListening(port)) ? undefined : 'not listening',
      );
    }
  }

  /** Starts whatever is not running, and resolves once every node is ready. */
  async up(): Promise<void> {
    const { root, plan } = this;
    if (!plan.members.every((member) => existsSync(nodeConfigOf(root, member)))) {
      const cause = `the network in ${root} was not finished; run \`down\`, delete it and begin again`;
      throw invalid('--dir', cause, 'conflict');
    }
    await this.start('orderer', 'peer', 'node');
    for (const member of plan.members) {
      await this.#waitFor(nodeName(member), async () => (await readinessOf(member)).problem);
    }
  }

  /** Stops only processes that this network started. Its data stays. */
  async down(): Promise<void> {
    for (const kind of ['node', 'peer', 'orderer']) {
      await Promise.all(this.#select([kind]).map(({ name }) => this.processes.stop(name)));
    }
  }

  status() {
    return Promise.all(
      this.parts.map(async ({ name, kind, port, member }) => {
        const pid = this.processes.pidOf(name);
        const node = kind === 'node' && member ? member : undefined;
        const readiness = node && pid !== undefined ? await readinessOf(node) : {};
        const address = node ? urlOf(node) : loopback(port);
        return { name, kind, institution: member?.institution, address, pid, ...readiness };
      }),
    );
  }

  #select(which: readonly string[]): Part[] {
    return this.parts.filter(({ name, kind }) => which.includes(name) || which.includes(kind));
  }

  async #waitFor(name: string, problemOf: () => Promise<string | undefined>): Promise<void> {
    const deadline = Date.now() + START_MS;
    for (;;) {
      const problem = this.processes.pidOf(name) === undefined ? 'it has ended' : await problemOf();
      if (problem === undefined) return;
      if (this.processes.pidOf(name) === undefined || Date.now() > deadline) {
        const log = this.processes.logOf(name);
        throw new PlacetError('unavailable', `${name} did not start: ${problem}; see ${log}`);
      }
      await sleep(100);
    }
  }
}

async function readinessOf(member: PlannedMember): Promise<{ height?: number; problem?: string }> {
  try {
    const response = await fetch(`${urlOf(member)}/readyz`, { signal: AbortSignal.timeout(5_000) });
    const { height, detail } = (await response.json()) as { height?: number; detail?: string };
    return response.ok ? { height } : { problem: detail ?? 'not ready' };
  } catch {
    return { problem: 'no answer' };
  }
}
