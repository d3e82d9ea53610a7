import { randomBytes } from 'node:crypto';
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import { withEmbeddedNode } from './embedded-node.js';
import { requestPatient } from './hospital.js';
import { drive, inTurn, times, type Throughput } from './load.js';
import type { Row, Scenario } from './scenario.js';

/** About the least that a block takes. */
const BLOCK = randomBytes(4_375);

export const flush: Scenario = {
  name: 'flush',
  title: 'requests by patient id, each decided and durably recorded',
  run: ({ quick }) =>
    withEmbeddedNode(async ({ folder, hospital }) => {
      const seconds = quick ? 1 : 8;
      const doctors = await times(16, () => hospital.enrolProcessor('doctor'));
      const patients = await times(quick ? 100 : 1_000, (turn) =>
        hospital.enrolPatient(inTurn(doctors, turn)),
      );
      const request = (turn: number) =>
        requestPatient(inTurn(doctors, turn), inTurn(patients, turn));
      await drive({ inFlight: 16, seconds: seconds / 2 }, request);

      const raw = await flushAlone(join(folder, 'raw'), seconds / 2);
      const rows = [rowOf('append and flush', 1, raw, raw.calls)];
      for (const inFlight of [1, 16, 64]) {
        const before = await hospital.height();
        const result = await drive({ inFlight, seconds }, request);
        rows.push(rowOf('request', inFlight, result, (await hospital.height()) - before));
      }
      return rows;
    }),
};

/** What the disk gives a program that does nothing else. */
async function flushAlone(path: string, seconds: number): Promise<Throughput> {
  const file = await open(path, 'wx');
  try {
    return await drive({ inFlight: 1, seconds }, async () => {
      await file.write(BLOCK);
      await file.datasync();
    });
  } finally {
    await file.close();
  }
}

const rowOf = (call: string, inFlight: number, result: Throughput, blocks: number): Row => ({
  call,
  'in flight': inFlight,
  'per second': result.perSecond,
  'per block': result.calls / blocks,
  'median ms': result.medianMs,
  'p99 ms': result.p99Ms,
});
