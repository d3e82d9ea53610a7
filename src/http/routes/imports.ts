import { PassThrough } from 'node:stream';
import { z } from 'zod';
import { Calendar } from '../../consent/calendar.js';
import { invalid } from '../../errors.js';
import { consentOptions, mapping, type ConsentOptions } from '../../fhir/consent/options.js';
import { parseJson } from '../../input/json/json.js';
import { parseInput } from '../../input/schema.js';
import type { Import } from '../../service/import/import.js';
import { importReport, type ImportReport } from '../../service/import/report.js';
import { problemOf, type Problem } from '../problem.js';
import { route, type Call } from '../route.js';
import { NDJSON } from '../streams/content.js';
import { sourcesOf } from '../streams/upload.js';

const PROGRESS_MS = 250;

/** The lines of the answer when progress is asked for. The last is a report or a problem. */
export type ImportEvent =
  | { progress: { settled: number; resources: number } }
  | { report: ImportReport }
  | { problem: Problem };

const { root, base: outside, until, date } = consentOptions.shape;

/** As the import of Consents takes them, where `outside` is `base`. */
const readingOptions = z.strictObject({
  ...{ root, outside, until, date },
  narrow: z.enum(['true', 'false']).optional(),
  mapping: z.string().max(8_192).optional().describe('As JSON, and without `patients`'),
});

function consentOptionsIn(given: z.output<typeof readingOptions>): ConsentOptions {
  const { outside: base, narrow, mapping: text, ...options } = given;
  // Found later, a bad date would stop the Consents after the records have been stored.
  for (const name of ['until', 'date'] as const) {
    if (options[name] !== undefined) new Calendar('UTC').span(name, options[name]);
  }
  // Patients' numbers do not travel in URLs.
  const schema = z.object({ mapping: mapping.omit({ patients: true }).optional() });
  const read = parseInput(schema, { mapping: text && parseJson(text, 8) });
  return { ...options, ...read, base, narrow: narrow === 'true' };
}

export const importRecords = route({
  method: 'POST',
  path: '/imports',
  summary: 'Import FHIR R4 records',
  description:
    'The body is a Bundle in JSON or XML, or NDJSON, gzipped or not, or multipart/form-data with any number of ' +
    'such files. Running an import again changes nothing. With `progress=true` the answer is ' +
    'NDJSON: lines of `{progress}`, and then `{report}` or `{problem}`. Consents are stored as ' +
    'records, and decide nothing without `consents=apply`.',
  callers: ['institution'],
  query: z.strictObject({
    source: z.string().max(128).optional().describe('The system that the resource ids come from'),
    base: z
      .url()
      .max(512)
      .optional()
      .describe("Its server's address, for absolute references in NDJSON. It is remembered."),
    progress: z.enum(['true', 'false']).optional(),
    consents: z.literal('apply').optional().describe('Enter the Consents among the records'),
    ...readingOptions.shape,
  }),
  takes: 'upload',
  answer: importReport,
  handle(call, { query: { source = '', base, progress, consents, ...reading } }) {
    const [stray] = Object.keys(reading);
    if (stray && !consents) throw invalid(stray, 'is only for an import with consents=apply');
    const options = consents && consentOptionsIn(reading);
    return call.node.withImport(
      call.me,
      source,
      async (job) => {
        await job.read(sourcesOf(call.request.raw));
        return progress === 'true' ? commitWithProgress(call, job, options) : job.commit(options);
      },
      base,
    );
  },
});

async function commitWithProgress({ reply }: Call, job: Import, consents?: ConsentOptions) {
  const lines = new PassThrough();
  const send = (event: ImportEvent) => lines.write(`${JSON.stringify(event)}\n`);
  const { tally } = job;
  const report = () =>
    send({ progress: { settled: tally.settled, resources: tally.report.resources } });
  void reply.type(NDJSON).send(lines);
  report();
  const timer = setInterval(report, PROGRESS_MS);
  try {
    send({ report: await job.commit(consents) });
  } catch (error) {
    reply.log.error({ err: error }, 'an import failed');
    send({ problem: problemOf(error) });
  }
  clearInterval(timer);
  lines.end();
  await reply;
  return tally.report;
}
