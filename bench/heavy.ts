// Bulk work on a large node: its rate, the node's heap, and what it does to ordinary requests.
import { setTimeout as sleep } from 'node:timers/promises';
import { syntheticBundles } from '../src/demo/patients.js';
import { Caller } from './caller.js';
import type { EmbeddedNode } from './embedded-node.js';
import { expectCount } from './hospital.js';
import { millisecondsFor, percentile, spread } from './load.js';
import { MB, peakHeapMb } from './resources.js';
import type { Row, Settings } from './scenario.js';

/**
 * Requests come at a fixed rate, whatever became of the last: else a slow spell would hide itself.
 */
const REQUEST_EVERY_MS = 50;
/** They come in spells, so that the run takes little longer than the work alone. */
const SPELL = 60;
const BETWEEN_SPELLS_MS = 20_000;

export async function heavyWork(
  { hospital }: EmbeddedNode,
  patients: number,
  { large, importMb, show }: { large: number; importMb: number } & Pick<Settings, 'show'>,
): Promise<Row[]> {
  const caller = new Caller(hospital.url);
  const doctor = await hospital.enrolProcessor('doctor');
  const { client, role, institution } = await hospital.enrolProcessor('researcher');
  let turn = patients >> 1;

  async function spell(isOver = () => false): Promise<number[]> {
    const calls: Promise<number>[] = [];
    while (calls.length < SPELL && !isOver()) {
      calls.push(millisecondsFor(() => caller.request(doctor, spread(turn++, patients))));
      await sleep(REQUEST_EVERY_MS);
    }
    return Promise.all(calls);
  }

  /** @param run gives how many things it did */
  async function measure(work: string, run: () => Promise<number>): Promise<Row> {
    const calm = await spell();
    await sleep(1_000);
    const start = performance.now();
    const ended = new AbortController();
    const running = run().finally(() => {
      ended.abort();
    });
    const seconds = running.then(() => (performance.now() - start) / 1000);
    const during: number[] = [];
    async function disturb() {
      while (!ended.signal.aborted) {
        during.push(...(await spell(() => ended.signal.aborted)));
        await sleep(BETWEEN_SPELLS_MS, undefined, ended).catch(() => undefined);
      }
    }
    const [heap] = await Promise.all([peakHeapMb(hospital.url, seconds), disturb()]);
    return show({
      work,
      seconds: await seconds,
      'per second': (await running) / (await seconds),
      'heap MB': heap,
      'calm ms': percentile(calm, 50),
      'meanwhile ms': percentile(during, 50),
      'meanwhile p99': percentile(during, 99),
      slowdown: percentile(during, 50) / percentile(calm, 50),
    });
  }

  let cohort = '';
  return [
    await measure(`cohort of ${large} patients`, async () => {
      const terms = { role, institution, purpose: 'diabetes-research' };
      cohort = (await client.requestAccessByDataType(terms)).id;
      expectCount('patients', (await client.waitUntilDone(cohort)).patients ?? 0, large);
      return large;
    }),
    await measure('its export', async () => {
      const values = new Set<string>();
      for await (const line of (await client.downloadAssets(cohort)).lines()) values.add(line);
      expectCount('different records', values.size, large);
      return large;
    }),
    await measure(`import of ${importMb} MB`, async () => {
      const report = await hospital.client.importRecords(bundlesOf(importMb));
      expectCount('resources stored', report.stored, report.resources - report.noPatient);
      return report.resources;
    }),
  ];
}

function* bundlesOf(megabytes: number) {
  let sent = 0;
  for (const bundle of syntheticBundles(Infinity, 1)) {
    if (sent >= megabytes * MB) return;
    const bytes = Buffer.from(JSON.stringify(bundle));
    yield { name: `${sent}.json`, open: () => [bytes] };
    sent += bytes.length;
  }
}
