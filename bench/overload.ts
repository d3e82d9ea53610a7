import { Caller } from './caller.js';
import { whileServing, withSite } from './embedded-node.js';
import { drive, percentile, spread } from './load.js';
import { populate } from './population.js';
import { peakHeapMb } from './resources.js';
import type { Scenario } from './scenario.js';

const PATIENTS = 1_000;
const QUEUE = 100;

export const overload: Scenario = {
  name: 'overload',
  title: `ten times as many clients as the node's queue holds (queuedCommands=${QUEUE})`,
  run: ({ quick }) =>
    withSite(async (site) => {
      await populate(site, { patients: PATIENTS });
      return whileServing(
        site,
        async ({ hospital }) => {
          const caller = new Caller(hospital.url);
          const doctor = await hospital.enrolProcessor('doctor');
          const served: number[] = [];
          const load = drive({ inFlight: 10 * QUEUE, seconds: quick ? 3 : 10 }, async (turn) => {
            const start = performance.now();
            const { statusCode, headers } = await caller.ask(doctor, spread(turn, PATIENTS));
            if (statusCode === 200) served.push(performance.now() - start);
            else if (![429, 503].includes(statusCode) || !headers['retry-after']) {
              throw new Error(`Status ${statusCode} is no refusal to come back after`);
            }
          });
          const heap = await peakHeapMb(hospital.url, load);
          const refused = (await load).calls - served.length;
          return [
            {
              served: served.length,
              'turned away': refused,
              'served p99 ms': percentile(served, 99),
              'heap MB': heap,
            },
          ];
        },
        [`--limit=queuedCommands=${QUEUE}`],
      );
    }),
};
