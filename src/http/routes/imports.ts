import { PassThrough } from 'node:stream';
import { z } from 'zod';
import type { Import } from '../../service/import/import.js';
import { importReport, type ImportReport } from '../../service/import/report.js';
import { NDJSON } from '../content.js';
import { problemOf, type Problem } from '../problem.js';
import { route, type Call } from '../route.js';
import { sourcesOf } from '../upload.js';

const PROGRESS_MS = 250;

/** The lines of the answer when progress is asked for. The last is a report or a problem. */
export type ImportEvent =
  | { progress: { settled: number; resources: number } }
  | { report: ImportReport }
  | { problem: Problem };

export const importRecords = route({
  method: 'POST',
  path: '/imports',
  summary: 'Import FHIR R4 records',
  description:
    'The body is a Bundle in JSON or XML, or NDJSON, gzipped or not, or multipart/form-data with any number of ' +
    'such files. Running an import again changes nothing. With `progress=true` the answer is ' +
    'NDJSON: lines of `{progress}`, and then `{report}` or `{problem}`.',
  callers: ['institution'],
  query: z.strictObject({
    source: z.string().max(128).optional().describe('The system that the resource ids come from'),
    base: z
      .url()
      .max(512)
      .optional()
      .describe("Its server's address, for absolute references in NDJSON. It is remembered."),
    progress: z.enum(['true', 'false']).optional(),
  }),
  takes: 'upload',
  answer: importReport,
  handle: (call, { query }) =>
    call.node.withImport(
      call.me,
      query.source ?? '',
      async (job) => {
        await job.read(sourcesOf(call.request.raw));
        return query.progress === 'true' ? commitWithProgress(call, job) : job.commit();
      },
      query.base,
    ),
});

async function commitWithProgress({ reply }: Call, job: Import): Promise<ImportReport> {
  const lines = new PassThrough();
  const send = (event: ImportEvent) => lines.write(`${JSON.stringify(event)}\n`);
  const { tally } = job;
  const report = () =>
    send({ progress: { settled: tally.settled, resources: tally.report.resources } });
  void reply.type(NDJSON).send(lines);
  report();
  const timer = setInterval(report, PROGRESS_MS);
  try {
    send({ report: await job.commit() });
  } catch (error) {
    reply.log.error({ err: error }, 'an import failed');
    send({ problem: problemOf(error) });
  }
  clearInterval(timer);
  lines.end();
  await reply;
  return tally.report;
}
