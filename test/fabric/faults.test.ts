import { afterEach, describe, expect, it } from 'vitest';
import { readChannel } from '../support/channel.js';
import { useConsortium } from '../support/consortium.js';
import { MEMBERS } from '../support/fabric.js';
import { until } from '../support/waiting.js';
import { Workload } from '../support/workload.js';

/** All that a caller may be told while a part is down. */
const OUTAGES = ['unavailable', 'outcome-unknown', 'source-unavailable'];

/** By the metrics that each orderer serves. */
async function leadOrderer({ plan }) {
  for (const { name, operations } of plan.orderers) {
    const metrics = await (await fetch(`http://127.0.0.1:${operations}/metrics`)).text();
    const [, id] = /^consensus_BFT_leader_id\S* (\d+)$/m.exec(metrics) ?? [];
    if (id) return `orderer${id}`;
    if (/^consensus_etcdraft_is_leader\S* 1$/m.test(metrics)) return name;
  }
}

describe('a network under load', () => {
  const world = useConsortium();
  afterEach(() => world.network.up());

  /** Kills parts in the midst of journeys at all members, and starts them again. */
  async function survive(parts, working) {
    const loads = {};
    for (const id of MEMBERS) loads[id] = await Workload.at(world[id]);
    const stops = MEMBERS.map((id) => loads[id].start(3));
    const progress = (members) => {
      const targets = members.map((id) => [loads[id], loads[id].completed + 6]);
      return until(() => targets.every(([load, target]) => load.completed >= target));
    };
    try {
      await progress(MEMBERS);
      await Promise.all(parts.map((name) => world.network.processes.stop(name, 'SIGKILL')));
      await progress(working);
      await world.network.up();
      await progress(MEMBERS);
    } finally {
      await Promise.all(stops.map((stop) => stop()));
    }
    await world.settle();
    for (const id of MEMBERS) {
      const answered = loads[id].failures.filter((failure) => !(failure instanceof TypeError));
      expect(answered.filter(({ code }) => !OUTAGES.includes(code))).toEqual([]);
      if (working.includes(id)) expect(loads[id].failures, `at ${id}`).toEqual([]);
      await loads[id].expectNothingLost();
    }
  }

  it('goes on without a peer, and loses nothing', () => survive(['peer-org2'], ['north', 'east']));

  it('goes on without the lead orderer, and no caller notices', async () =>
    survive([await until(() => leadOrderer(world.network))], MEMBERS));

  it('goes on without a node', () => survive(['node-org1'], ['south', 'east']));

  it('goes on without a whole member', () =>
    survive(['node-org3', 'peer-org3'], ['north', 'south']));

  it('has applied no batch twice through all of that', async () => {
    const { calls } = await readChannel(await world.configOf('north'));
    const keys = calls.filter(({ valid }) => valid).flatMap(({ writes }) => writes);
    const once = keys.map(({ key }) => key).filter((key) => key !== 'shared');
    expect(once.length).toBeGreaterThan(1_000);
    expect(new Set(once).size).toBe(once.length);
  });
});
