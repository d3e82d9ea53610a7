// Requests that are about many patients: cohorts, counts and a study's feed.
import { z } from 'zod';
import { nodeId } from '../../consent/hierarchy.js';
import { opaqueId } from '../../consent/rule.js';
import { accessTerms } from '../../contract/access/access.js';
import { accesses, cohortLists } from '../../contract/access/tables.js';
import { obligationLists, obligations } from '../../contract/obligations/tables.js';
import * as transactions from '../../contract/transactions.js';
import { PlacetError } from '../../errors.js';
import { cohortCriteria } from '../../service/release/cohorts.js';
import { inPages } from '../../service/storage/mirror.js';
import { listOf, listPage, pageQuery } from '../paging.js';
import { byId, route, type Call } from '../route.js';
import { NDJSON, sendPages } from '../streams/content.js';
import { describeRelease } from '../views/access.js';
import { cohortView, viewCohort } from '../views/cohort.js';
import { viewObligation } from '../views/obligation.js';

const cohortInput = accessTerms.extend({ criteria: cohortCriteria.optional() });
const started = z.object({ id: z.string() });

function start({ node, reply, url }: Call, path: string, { id }: { id: string }) {
  node.tasks.wake();
  reply.header('location', url(`${path}/${id}`));
  return { id };
}

const asking = (name: 'requestAccessByDataType' | 'countPatients', shownAt: string) =>
  ({
    method: 'POST',
    callers: ['processor'],
    body: cohortInput,
    status: 202,
    answer: started,
    async handle(call: Call, { body }: { body: z.output<typeof cohortInput> }) {
      const input = { ...body, criteria: call.node.cohorts.seal(body.criteria) };
      return start(call, shownAt, await call.submit(name, input));
    },
  }) as const;

export const requestAccessByDataType = route({
  path: '/access/cohort',
  summary: 'Ask for the data of all patients who consent, under pseudonyms',
  ...asking('requestAccessByDataType', '/access'),
});

export const countPatients = route({
  path: '/access/count',
  summary: 'Ask roughly how many patients a cohort would have',
  ...asking('countPatients', '/cohorts'),
});

export const listCohorts = route({
  method: 'GET',
  path: '/cohorts',
  summary: 'The cohorts and counts that you asked for, newest first',
  callers: ['processor'],
  query: pageQuery,
  answer: listOf(cohortView),
  handle: (call, { query }) =>
    listPage(call, query, {
      path: '/cohorts',
      table: cohortLists,
      newestFirst: true,
      view(id) {
        const access = call.node.mirror.get(accesses, call.me.id, id);
        return access && viewCohort(call, access);
      },
    }),
});

export const getCohort = route({
  method: 'GET',
  path: '/cohorts/:id',
  summary: 'The state and size of one of your cohorts, counts or feeds',
  callers: ['processor'],
  params: byId,
  answer: cohortView,
  handle(call, { params }) {
    const access = call.node.mirror.get(accesses, call.me.id, params.id);
    if (access?.kind !== 'cohort') throw new PlacetError('not-found', 'You have no such cohort');
    return viewCohort(call, access);
  },
});

export const openFeed = route({
  method: 'POST',
  path: '/studies/:id/feed',
  summary: 'Ask what has changed in a study since your last download',
  callers: ['processor'],
  params: z.object({ id: nodeId }),
  body: transactions.openFeed.input.omit({ id: true }),
  status: 202,
  answer: started,
  handle: async (call, { params, body }) =>
    start(call, '/cohorts', await call.submit('openFeed', { ...params, ...body })),
});

export const downloadFeed = route({
  method: 'GET',
  path: '/studies/:id/feed/:feed',
  summary: 'What to delete, and then what to add, by pseudonym',
  description:
    'A line is `{action: "delete", patient, obligation, records}` or `{action: "add", patient, ' +
    'dataTypes, content}`. Your latest feed can be downloaded again if it broke off.',
  callers: ['processor'],
  params: z.object({ id: nodeId, feed: opaqueId }),
  gives: NDJSON,
  async handle(call, { params: { id: study, feed: access } }) {
    const { node, me, reply } = call;
    const [newest] = node.mirror.scan(obligationLists, me.id, '', { reverse: true });
    const { after } = await call.submit('downloadFeed', { study, access, upTo: newest?.[0] ?? '' });
    const additions = await node.releases.download(me, access, {
      describe: (released) => ({ action: 'add', ...describeRelease(released) }),
    });
    async function* lines() {
      yield* deletionsOf(call, study, after, newest?.[0] ?? '');
      yield* additions;
    }
    return sendPages(reply, NDJSON, lines());
  },
});

function* deletionsOf(call: Call, study: string, after: string, upTo: string): Generator<string> {
  const { mirror } = call.node;
  function* stretch(from: string): Generator<[string, string]> {
    for (const [slot, { id }] of mirror.scan(obligationLists, call.me.id, from || after)) {
      if (slot > upTo) return;
      yield [slot, id];
    }
  }
  for (const page of inPages(stretch, 200)) {
    for (const owed of page.flatMap((id) => mirror.get(obligations, call.me.id, id) ?? [])) {
      if (owed.requester.purpose !== study || owed.pseudonym === undefined) continue;
      const records = viewObligation(call, owed).assets.map(({ record }) => record ?? null);
      const line = { action: 'delete', patient: owed.pseudonym, obligation: owed.id, records };
      yield `${JSON.stringify(line)}\n`;
    }
  }
}
