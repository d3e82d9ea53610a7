// The rest of a Bulk Data export: its status, its files, and its end.
import { z } from 'zod';
import { accesses } from '../../contract/access/tables.js';
import { PlacetError } from '../../errors.js';
import { filteredFile } from '../../service/fhir-endpoint/export-file.js';
import { route, type Call } from '../route.js';
import { FHIR_NDJSON, sendPages } from '../streams/content.js';
import { iso } from '../views/time.js';
import { baseOf } from './addresses.js';
import { warningAbout } from './bundle.js';
import { deletedLines } from './deleted.js';
import { jobScope, type Job } from './kick-off.js';
import { checkScope } from './scopes.js';

/** The names of the files that are of no type of resource. */
const [DELETED, IGNORED] = ['deleted', 'ignored'];

const asLine = (resource: object) => `${JSON.stringify(resource)}\n`;

const byJob = z.object({ job: z.string() });
const common = { standard: 'fhir', callers: ['processor'] } as const;

function jobOf(call: Call, handle: string) {
  const { mirror, handles } = call.node;
  const job = handles.open(jobScope(call), handle) as Job | undefined;
  const access = job && mirror.get(accesses, call.me.id, job.access);
  if (job && access && access.period.to > mirror.now()) return { ...job, cohort: access };
  throw new PlacetError('not-found', 'You have no such export');
}

type Export = ReturnType<typeof jobOf>;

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

const deletedIn = ({ node }: Call, { cohort, since = Infinity, types }: Export) =>
  deletedLines(node.mirror, cohort, { since, types });

function fileOf(call: Call, job: Export, type: string) {
  const { releases } = call.node;
  const { access, since, filters = {}, ignored = [] } = job;
  if (type === DELETED) return deletedIn(call, job);
  if (type === IGNORED) return [warningAbout(ignored) ?? []].flat().map(asLine);
  checkScope(call, type, 'r', 's');
  const select = { types: [type], since };
  const own = Object.hasOwn(filters, type) && filters[type];
  return own
    ? filteredFile(releases, call.me, { access, select }, own)
    : releases.download(call.me, access, { select });
}

export const getExport = route({
  ...common,
  method: 'GET',
  path: '/fhir/exports/:job',
  summary: 'Whether an export is ready, and then its files',
  params: byJob,
  async handle(call, { params }) {
    const job = jobOf(call, params.job);
    if (job.cohort.state === 'running')
      return call.reply.code(202).header('retry-after', '1').send();
    const types = job.types ?? (await typesIn(call, job));
    const file = (type: string, name = type) => {
      return { type, url: `${baseOf(call)}/exports/${params.job}/${name}` };
    };
    const { done: hasNoDeletions } = await deletedIn(call, job).next();
    return {
      transactionTime: iso(job.cohort.createdAt ?? 0),
      request: job.request,
      requiresAccessToken: true,
      output: types.map((type) => file(type)),
      deleted: hasNoDeletions ? [] : [file('Bundle', DELETED)],
      error: job.ignored?.length ? [file('OperationOutcome', IGNORED)] : [],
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
    const job = jobOf(call, params.job);
    return sendPages(call.reply, FHIR_NDJSON, await fileOf(call, job, params.type));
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
