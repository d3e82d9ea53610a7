import { setTimeout as sleep } from 'node:timers/promises';
import { Caller } from './caller.js';
import { whileServing, withSite } from './embedded-node.js';
import type { Hospital } from './hospital.js';
import { drive, inTurn, percentile, spread, times } from './load.js';
import { populate } from './population.js';
import { peakHeapMb } from './resources.js';
import type { Row, Scenario } from './scenario.js';

const PATIENTS = 1_000;
const QUEUE = 100;

export const overload: Scenario = {
  name: 'overload',
  title: `ten times as many clients as the node's queue holds (queuedCommands=${QUEUE})`,
  run: ({ quick }) =>
    withSite(async (site) => {
      await populate(site, { patients: PATIENTS });
      const seconds = quick ? 2 : 10;
      return whileServing(
        site,
        async ({ hospital }) => [
          await flood(hospital, seconds, { waiting: true }),
          await flood(hospital, seconds, { waiting: false }),
        ],
        [`--limit=queuedCommands=${QUEUE}`],
      );
    }),
};

async function flood(hospital: Hospital, seconds: number, { waiting }: { waiting: boolean }) {
  const caller = new Caller(hospital.url);
  const doctors = await times(16, () => hospital.enrolProcessor('doctor'));
  const [served, refused]: [number[], number[]] = [[], []];
  const load = drive({ inFlight: 10 * QUEUE, seconds }, async (turn) => {
    const start = performance.now();
    const { statusCode, headers } = await caller.ask(inTurn(doctors, turn), spread(turn, PATIENTS));
    (statusCode === 200 ? served : refused).push(performance.now() - start);
    if (statusCode === 200) return;
    if (![429, 503].includes(statusCode) || !headers['retry-after']) {
      throw new Error(`Status ${statusCode} is no refusal to come back after`);
    }
    if (waiting) await sleep(1000 * Number(headers['retry-after']));
  });
  const heap = await peakHeapMb(hospital.url, load);
  return {
    'clients come back': waiting ? 'after Retry-After' : 'at once',
    served: served.length,
    'served p99 ms': percentile(served, 99),
    'turned away': refused.length,
    'refusal p99 ms': percentile(refused, 99),
    'heap MB': heap,
  } satisfies Row;
}
