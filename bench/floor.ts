import { join } from 'node:path';
import { Caller } from './caller.js';
import { whileServing, withServer, withSite } from './embedded-node.js';
import { drive, inTurn, spread, times, type Throughput } from './load.js';
import { populate } from './population.js';
import { bytesIn } from './resources.js';
import { best, type Row, type Scenario } from './scenario.js';

const FLOOR = ['--import', 'tsx', join(import.meta.dirname, 'floor-server.ts')];

export const floor: Scenario = {
  name: 'floor',
  title: 'audited requests by patient id, beside a bare route with one sealed, flushed write',
  figures(rows) {
    const at64 = rows.filter((row) => row['in flight'] === 64);
    return {
      embeddedVsFloor: best(at64, 'requests per second') / best(at64, 'floor per second'),
      requestBytes: best(at64, 'disk bytes each'),
    };
  },
  run: ({ quick }) =>
    withSite(async (site) => {
      const [patients, seconds] = quick ? [2_000, 2] : [10_000, 8];
      await populate(site, { patients });
      return whileServing(site, ({ hospital }) =>
        withServer([...FLOOR, join(site.folder, 'floor')], async (url) => {
          const doctors = await times(16, () => hospital.enrolProcessor('doctor'));
          const [node, bare] = [new Caller(hospital.url), new Caller(url)];
          const load = (caller: Caller, inFlight: number) =>
            drive({ inFlight, seconds }, (turn) =>
              caller.request(inTurn(doctors, turn), spread(turn, patients)),
            );
          for (const caller of [node, bare]) await load(caller, 64);

          const rows: Row[] = [];
          for (const inFlight of [1, 16, 64, 64]) {
            const [base, before] = [await load(bare, inFlight), bytesIn(site.data)];
            const ours = await load(node, inFlight);
            rows.push(rowOf(inFlight, base, ours, (bytesIn(site.data) - before) / ours.calls));
          }
          return rows;
        }),
      );
    }),
};

const rowOf = (inFlight: number, base: Throughput, ours: Throughput, bytes: number): Row => ({
  'in flight': inFlight,
  'floor per second': base.perSecond,
  'requests per second': ours.perSecond,
  ratio: ours.perSecond / base.perSecond,
  'median ms': ours.medianMs,
  'p99 ms': ours.p99Ms,
  'disk bytes each': bytes,
});
