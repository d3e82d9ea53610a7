import { syntheticBundles } from '../src/demo/patients.js';
import { withEmbeddedNode } from './embedded-node.js';
import { expectCount } from './hospital.js';
import type { Row, Scenario } from './scenario.js';

const SEED = 1;

export const importing: Scenario = {
  name: 'import',
  title: 'FHIR Bundles of synthetic patients, from upload to committed report',
  run: ({ quick }) =>
    withEmbeddedNode(async ({ hospital }) => {
      const bundles = Array.from(syntheticBundles(quick ? 50 : 2_000, SEED), (bundle) =>
        Buffer.from(JSON.stringify(bundle)),
      );
      const megabytes = bundles.reduce((sum, { length }) => sum + length, 0) / 2 ** 20;
      const files = bundles.map((bytes, at) => ({ name: `${at}.json`, open: () => [bytes] }));

      async function measure(run: string, outcome: 'stored' | 'unchanged'): Promise<Row> {
        const start = performance.now();
        const report = await hospital.client.importRecords(files);
        const seconds = (performance.now() - start) / 1000;
        expectCount(`resources ${outcome}`, report[outcome], report.resources - report.noPatient);
        return {
          run,
          patients: bundles.length,
          resources: report.resources,
          seconds,
          'resources per second': report.resources / seconds,
          'MB per second': megabytes / seconds,
        };
      }
      return [await measure('first', 'stored'), await measure('again', 'unchanged')];
    }),
};
