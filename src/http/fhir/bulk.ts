// The rest of a Bulk Data export: its status, its files, and its end.
import { z } from 'zod';
import { accesses } from '../../contract/access/tables.js';
import { PlacetError } from '../../errors.js';
import { route, type Call } from '../route.js';
import { FHIR_NDJSON, sendPages } from '../streams/content.js';
import { iso } from '../views/time.js';
import { baseOf } from './bundle.js';
import { jobScope, type Job } from './kick-off.js';

const byJob = z.object({ job: z.string() });
const common = { standard: 'fhir', callers: ['processor'] } as const;

function jobOf(call: Call, handle: string) {
  const { mirror, handles } = call.node;
  const job = handles.open(jobScope(call), handle) as Job | undefined;
  const access = job && mirror.get(accesses, call.me.id, job.access);
  if (job && access && access.period.to > mirror.now()) return { ...job, state: access.state };
  throw new PlacetError('not-found', 'You have no such export');
}

/** Which kinds there are is itself data, so finding them out is a listing like any other. */
async function typesIn({ node, me }: Call, { access, since }: Job): Promise<string[]> {
  const types = new Set<string>();
  let after;
  do {
    const page = await node.releases.list(me, { access, select: { since }, after });
    for (const { asset } of page.assets) types.add(asset.fhir?.type ?? '');
    after = page.next;
  } while (after);
  return [...types].sort();
}

export const getExport = route({
  ...common,
  method: 'GET',
  path: '/fhir/exports/:job',
  summary: 'Whether an export is ready, and then its files',
  params: byJob,
  async handle(call, { params }) {
    const job = jobOf(call, params.job);
    if (job.state === 'running') return call.reply.code(202).header('retry-after', '1').send();
    const types = job.types ?? (await typesIn(call, job));
    return {
      transactionTime: iso(job.time),
      request: job.request,
      requiresAccessToken: true,
      output: types.map((type) => ({ type, url: `${baseOf(call)}/exports/${params.job}/${type}` })),
      error: [],
    };
  },
});

export const getExportFile = route({
  ...common,
  method: 'GET',
  path: '/fhir/exports/:job/:type',
  summary: 'The resources of one kind that are still allowed',
  params: byJob.extend({ type: z.string() }),
  async handle(call, { params }) {
    const { access, since } = jobOf(call, params.job);
    const select = { types: [params.type], since };
    const chunks = await call.node.releases.download(call.me, access, { select });
    return sendPages(call.reply, FHIR_NDJSON, chunks);
  },
});

export const endExport = route({
  ...common,
  method: 'DELETE',
  path: '/fhir/exports/:job',
  summary: 'Give up an export',
  params: byJob,
  async handle(call, { params }) {
    await call.submit('endAccess', { access: jobOf(call, params.job).access });
    return call.reply.code(202).send();
  },
});
