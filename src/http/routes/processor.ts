import { z } from 'zod';
import type { Cursor } from '../../contract/access/access.js';
import * as transactions from '../../contract/transactions.js';
import { inSlices } from '../../input/give-way.js';
import { assetInput } from '../../service/import/single-asset.js';
import { listOf, pageQuery, readCursor } from '../paging.js';
import { byId, route } from '../route.js';
import { NDJSON, sendContent, sendPages } from '../streams/content.js';
import { accessView, describeRelease, targetOf, viewAccess } from '../views/access.js';
import * as obligations from '../views/obligation.js';

export const addDataAsset = route({
  method: 'POST',
  path: '/assets',
  summary: 'Add data about a patient',
  callers: ['processor'],
  body: assetInput,
  takes: 'asset',
  hasContent: true,
  status: 201,
  answer: z.object({ id: z.string() }),
  // Not its final data types: labels spread from records that the caller may not be allowed.
  handle: async ({ node, me, options }, { body }) => ({
    id: (await node.intake.add(me, body, options)).id,
  }),
});

export const requestAccessByPatientId = route({
  method: 'POST',
  path: '/access/patient',
  summary: "Ask for one patient's data",
  description: 'An unknown patient, no consent and no data all give an empty list of assets.',
  callers: ['processor'],
  body: transactions.requestAccessByPatientId.input,
  answer: accessView,
  handle: async (call, { body }) =>
    viewAccess(call, await call.submit('requestAccessByPatientId', body)),
});

export const listAssets = route({
  method: 'GET',
  path: '/access/:id',
  summary: 'The assets that an access allows now',
  callers: ['processor'],
  params: byId,
  query: pageQuery,
  answer: accessView,
  async handle(call, { params: { id }, query }) {
    const after = readCursor(call, `/access/${id}`, query.cursor) as Cursor | undefined;
    const page = await call.node.releases.list(call.me, { access: id, after, limit: query.limit });
    return viewAccess(call, page, query);
  },
});

export const fetchAsset = route({
  method: 'GET',
  path: '/access/:id/assets/:handle',
  summary: "An asset's content, if it is still allowed",
  callers: ['processor'],
  params: byId.extend({ handle: z.string() }),
  gives: '*/*',
  async handle(call, { params: { id, handle } }) {
    const input = { access: id, target: targetOf(call, id, handle) };
    return sendContent(call.reply, await call.node.releases.fetch(call.me, input));
  },
});

export const downloadAssets = route({
  method: 'GET',
  path: '/access/:id/data',
  summary: 'All content that an access still allows, an asset to a line',
  description: 'An asset that cannot be delivered shows as a FHIR OperationOutcome.',
  callers: ['processor'],
  params: byId,
  query: z.strictObject({
    described: z
      .enum(['true', 'false'])
      .optional()
      .describe(
        'Makes each line `{dataTypes, patient?, addedByPatient?, companion?, key?, companions?, file?, content}`',
      ),
  }),
  gives: NDJSON,
  async handle({ node, me, reply }, { params, query }) {
    const describe = query.described === 'true' ? describeRelease : undefined;
    const chunks = await node.releases.download(me, params.id, { describe });
    return sendPages(reply, NDJSON, chunks);
  },
});

export const listObligations = route({
  method: 'GET',
  path: '/obligations',
  summary: 'What you must delete, newest first',
  description: 'For an institution: what the processors whom it has shut out must delete.',
  callers: ['processor', 'institution'],
  forPrograms: true,
  query: obligations.obligationQuery,
  answer: listOf(obligations.obligationView),
  handle: (call, { query }) => obligations.listObligations(call, '/obligations', query),
});

export const confirmDeletion = route({
  method: 'POST',
  path: '/obligations/:id/confirm',
  summary: 'Confirm that you have deleted it',
  callers: ['processor', 'institution'],
  forPrograms: true,
  params: byId,
  answer: obligations.obligationView,
  handle: async (call, { params }) =>
    inSlices(obligations.obligationSteps(call, await call.submit('confirmDeletion', params))),
});

export const keepOnLegalGround = route({
  method: 'POST',
  path: '/obligations/:id/keep',
  summary: 'Say that the law makes you keep it, on which ground and until when',
  description: 'The patient is told. The obligation stays open, and falls due at that date.',
  callers: ['processor', 'institution'],
  params: byId,
  body: transactions.keepOnLegalGround.input.omit({ id: true }),
  answer: obligations.obligationView,
  async handle(call, { params, body }) {
    const kept = await call.submit('keepOnLegalGround', { ...params, ...body });
    return inSlices(obligations.obligationSteps(call, kept));
  },
});
