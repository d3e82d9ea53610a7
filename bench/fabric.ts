import { fork } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { GatewayError } from '@hyperledger/fabric-gateway';
import { readFabricConfig } from '../src/ledger/fabric/config.js';
import { Connection } from '../src/ledger/fabric/connection.js';
import { Admin } from '../src/network/admin.js';
import { Binaries } from '../src/network/binaries.js';
import { createNetwork } from '../src/network/create.js';
import { mspIdOf, nodeConfigOf } from '../src/network/layout.js';
import { urlOf, type LocalNetwork } from '../src/network/network.js';
import { loopback, portSource } from '../src/network/ports.js';
import { Caller } from './caller.js';
import { Hospital } from './hospital.js';
import { drive, inTurn, times } from './load.js';
import { best, type Row, type Scenario } from './scenario.js';

const MEMBERS = ['north', 'south', 'east', 'west'];
const PLAIN = 'plain';

type Call = (turn: number) => Promise<unknown>;

export const fabric: Scenario = {
  name: 'fabric',
  title: 'requests by patient id, beside a chaincode that does one read and one write',
  whyNot() {
    try {
      Binaries.find();
      return undefined;
    } catch (error) {
      return error instanceof Error ? error.message : String(error);
    }
  },
  figures(rows) {
    const three = rows.filter(({ members }) => members === 3);
    return { fabricVsPlain: best(three, 'requests per second') / best(three, 'plain per second') };
  },
  async run({ quick }) {
    const rows: Row[] = [];
    for (const members of quick ? [3] : [3, 2, 4]) rows.push(...(await onNetwork(members, quick)));
    return rows;
  },
};

async function onNetwork(size: number, quick: boolean): Promise<Row[]> {
  const folder = await mkdtemp(join(tmpdir(), 'placet-bench-'));
  const consensus = (await Binaries.find().version()).startsWith('3.') ? 'bft' : 'raft';
  const origin = { charter: { institutions: MEMBERS.slice(0, size) } };
  const { network, tokens } = await createNetwork({ folder, consensus, origin });
  try {
    const { members, fabricVersion } = network.plan;
    const { institution } = inTurn(members, 0);
    const url = urlOf(inTurn(members, 0));
    const hospital = new Hospital(institution, url, tokens[institution]?.token ?? '');
    const doctors = await times(16, () => hospital.enrolProcessor('doctor'));
    const patients = quick ? 600 : 2_000;
    await times(patients, (turn) => hospital.enrolPatient(inTurn(doctors, turn), turn), 256);
    const caller = new Caller(url);
    const request: Call = (turn) => caller.request(inTurn(doctors, turn), turn % patients);
    const rows = await withPlainChaincode(network, (plain) =>
      quick ? compare(plain, request, [64, 256], 3) : compare(plain, request, [1, 64, 256, 512], 8),
    );
    return rows.map((row) => ({ fabric: `${fabricVersion} ${consensus}`, members: size, ...row }));
  } finally {
    await network.down();
    await rm(folder, { recursive: true, force: true });
  }
}

/** The two take turns at each load, after a round that warms both up. */
async function compare(plain: Call, request: Call, loads: number[], seconds: number) {
  for (const call of [plain, request]) await drive({ inFlight: 64, seconds }, call);
  const rows: Row[] = [];
  for (const inFlight of loads) {
    const base = await drive({ inFlight, seconds }, plain);
    const ours = await drive({ inFlight, seconds }, request);
    rows.push({
      'in flight': inFlight,
      'plain per second': base.perSecond,
      'requests per second': ours.perSecond,
      'plain median ms': base.medianMs,
      'request median ms': ours.medianMs,
      'request p99 ms': ours.p99Ms,
    });
  }
  return rows;
}

/** Deploys the baseline under the same policy, and calls it through the same peer and endorsers. */
async function withPlainChaincode<T>(
  { root, plan }: LocalNetwork,
  use: (call: Call) => Promise<T>,
) {
  const ports = await times(plan.members.length, portSource(), 1);
  const packageIds = await new Admin(Binaries.find(), root, plan).deploy(PLAIN, ports);
  const files = plan.members.map((member) => nodeConfigOf(root, member));
  const servers = files.map((file, at) =>
    fork(join(import.meta.dirname, 'plain-chaincode.ts'), [
      file,
      loopback(inTurn(ports, at)),
      inTurn(packageIds, at),
    ]),
  );
  const ready = Promise.all(servers.map((server) => once(server, 'message')));
  const connection = new Connection(await readFabricConfig(inTurn(files, 0)));
  try {
    await ready;
    const contract = connection.network.getContract(PLAIN);
    const endorsingOrganizations = plan.members
      .slice(0, Math.floor(plan.members.length / 2) + 1)
      .map(mspIdOf);
    return await use(() =>
      contract.submit('touch', { arguments: [randomUUID()], endorsingOrganizations }).catch(ifLost),
    );
  } finally {
    await connection.close();
    for (const server of servers) server.kill();
  }
}

/** SmartBFT orderers refuse a transaction that they ordered before the gateway got to them. */
function ifLost(error: unknown): void {
  const details = error instanceof GatewayError ? error.details : [];
  if (!details.some(({ message }) => message.includes('already processed'))) throw error;
}
