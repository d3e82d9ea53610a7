// Whether cost grows with the number of patients. The nodes take turns, so that whatever else the
// machine does falls on all alike.
import { Caller } from './caller.js';
import { heavyWork } from './heavy.js';
import { whileServing, withSite, type EmbeddedNode, type Site } from './embedded-node.js';
import { expectCount, identifierOf, requestCohort } from './hospital.js';
import { inTurn, millisecondsFor, percentile, spread, times } from './load.js';
import { populate } from './population.js';
import { bytesIn } from './resources.js';
import { paperScan } from './scan.js';
import type { Row, Scenario, Settings } from './scenario.js';

const FULL = {
  sizes: [10_000, 100_000, 1_000_000],
  cohort: 1_000,
  large: 100_000,
  turns: 1_000,
  importMb: 1_024,
};
const QUICK = { sizes: [1_000, 10_000], cohort: 100, large: 2_000, turns: 200, importMb: 3 };
type Plan = typeof FULL & Pick<Settings, 'show'>;

const COHORT_TURNS = 5;

export const growth: Scenario = {
  name: 'growth',
  title: 'the same calls among few patients and among many, and bulk work beside requests',
  figures(rows) {
    const sized = rows.filter((row) => 'request ms' in row);
    const ratio = (column: string) => Number(sized.at(-1)?.[column]) / Number(sized[0]?.[column]);
    return {
      latencyGrowth: Math.max(ratio('request ms'), ratio('update ms')),
      cohortGrowth: ratio('cohort ms'),
    };
  },
  run: ({ quick, show }) => withPopulations({ ...(quick ? QUICK : FULL), show }, []),
};

interface Populated extends Site {
  readonly patients: number;
  readonly scanMs: number;
}

function withPopulations(plan: Plan, made: Populated[]): Promise<Row[]> {
  const patients = plan.sizes[made.length];
  if (patients === undefined) return whileAllServe(plan, made, []);
  return withSite(async (site) => {
    const isLargest = patients === plan.sizes.at(-1);
    const cohorts = {
      'cancer-research': plan.cohort,
      ...(isLargest && { 'diabetes-research': plan.large }),
    };
    const ms = await millisecondsFor(() => populate(site, { patients, cohorts }));
    plan.show({ enrolled: patients, seconds: ms / 1000 });
    const scanMs = await paperScan(site, plan.cohort);
    return withPopulations(plan, [...made, { ...site, patients, scanMs }]);
  });
}

type Served = Populated & EmbeddedNode;

async function whileAllServe(plan: Plan, sites: Populated[], nodes: Served[]): Promise<Row[]> {
  const site = sites[nodes.length];
  if (site)
    return whileServing(site, (node) =>
      whileAllServe(plan, sites, [...nodes, { ...site, ...node }]),
    );
  const rows = (await compare(plan, nodes)).map(plan.show);
  const largest = inTurn(nodes, nodes.length - 1);
  return [...rows, ...(await heavyWork(largest, largest.patients, plan))];
}

async function compare({ turns, cohort }: Plan, nodes: Served[]): Promise<Row[]> {
  const sides = await Promise.all(nodes.map((node) => sideOf(node, turns, cohort)));
  for (const [call, count] of [
    ['request', 2 * turns],
    ['update', turns],
    ['cohort', COHORT_TURNS],
  ] as const) {
    for (let turn = 0; turn < count; turn++) {
      for (const side of sides)
        side.times[call].push(await millisecondsFor(() => side[call](turn)));
    }
  }
  return sides.map(({ node, times: all, bytes }) => {
    // The first half warms up the code.
    const at = (percent: number, some: number[]) =>
      percentile(some.slice(Math.floor(some.length / 2)), percent);
    return {
      patients: node.patients,
      'request ms': at(50, all.request),
      'request p99': at(99, all.request),
      'update ms': at(50, all.update),
      'update p99': at(99, all.update),
      'cohort ms': at(50, all.cohort),
      "paper's scan ms": node.scanMs,
      'start ms': node.startMs,
      'disk kB each': bytes / node.patients / 1000,
    };
  });
}

/** No call is for a patient whom the node has just had in hand, at any size. */
async function sideOf(node: Served, turns: number, cohort: number) {
  const { hospital, patients } = node;
  const bytes = bytesIn(node.data);
  const caller = new Caller(hospital.url);
  const doctor = await hospital.enrolProcessor('doctor');
  const researcher = await hospital.enrolProcessor('researcher');
  const tokens = await times(turns, (turn) =>
    hospital.invite(identifierOf(spread(2 * turns + turn, patients))),
  );
  return {
    node,
    bytes,
    times: { request: [] as number[], update: [] as number[], cohort: [] as number[] },
    request: (turn: number) => caller.request(doctor, spread(turn, patients)),
    async update(turn: number) {
      const grant = { effect: 'grant', purpose: 'health-check', to: '2090' };
      const { statusCode } = await caller.post('/consents', inTurn(tokens, turn), grant);
      expectCount('as the status', statusCode, 201);
    },
    cohort: () => requestCohort(researcher, cohort),
  };
}
