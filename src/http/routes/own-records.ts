// What is held about a patient, for herself.
import { z } from 'zod';
import { assets, type Asset } from '../../contract/records/tables.js';
import * as transactions from '../../contract/transactions.js';
import { ownAssetInput } from '../../service/import/single-asset.js';
import { listOf, listPage, pageQuery } from '../paging.js';
import { byId, route, type Call } from '../route.js';
import { NDJSON, sendContent, sendFile } from '../streams/content.js';
import { assetView, viewAsset } from '../views/asset.js';
import { exportOf } from '../views/export.js';

const shown = (call: Call, asset: Asset) => viewAsset(call, call.sight.withoutLabels(asset));

export const listOwnAssets = route({
  method: 'GET',
  path: '/assets',
  summary: 'What is held about you',
  callers: ['patient'],
  delegable: 'read',
  query: pageQuery,
  answer: listOf(assetView),
  handle: (call, { query }) =>
    listPage(call, query, {
      path: '/assets',
      table: assets,
      view: (row) => (call.sight.seesVersion(row) ? shown(call, row) : undefined),
    }),
});

export const addOwnAsset = route({
  method: 'POST',
  path: '/assets/own',
  summary: 'Add a record or a file of your own',
  description:
    'It is marked as yours wherever it goes, and your rules apply to it as to any other.',
  callers: ['patient'],
  delegable: 'decide',
  body: ownAssetInput,
  takes: 'file',
  hasContent: true,
  status: 201,
  answer: assetView,
  handle: async (call, { body }) =>
    shown(call, await call.node.intake.addOwn(call.me, body, call.options)),
});

export const viewDataAsset = route({
  method: 'GET',
  path: '/assets/:id',
  summary: 'The content of one of your assets',
  callers: ['patient'],
  delegable: 'read',
  needsNoEntry: true,
  params: byId,
  query: z.strictObject({ version: z.coerce.number<number>().int().positive().optional() }),
  gives: '*/*',
  handle: async ({ node, me, reply }, { params, query }) =>
    sendContent(reply, await node.releases.view(me, { ...params, ...query })),
});

export const viewDataAssets = route({
  method: 'POST',
  path: '/assets/contents',
  summary: 'The content of several of your assets, under one audit entry',
  description: 'Each line is `{id, version, dataTypes, companions?, content}`.',
  callers: ['patient'],
  delegable: 'read',
  needsNoEntry: true,
  body: transactions.viewDataAssets.input,
  gives: NDJSON,
  handle: async ({ node, me, reply }, { body }) =>
    sendContent(reply, { type: NDJSON, bytes: await node.releases.viewAll(me, body) }),
});

export const markAsset = route({
  method: 'POST',
  path: '/assets/:id/mark',
  summary: 'Mark one of your assets as sensitive, or take your mark off',
  description: 'It keeps its other data types, and then needs all of them allowed.',
  callers: ['patient'],
  delegable: 'decide',
  params: byId,
  signable: true,
  body: transactions.markAsset.input.omit({ id: true }),
  answer: assetView,
  handle: async (call, { params, body }) =>
    viewAsset(call, await call.submit('markAsset', { ...params, ...body })),
});

export const exportEverything = route({
  method: 'GET',
  path: '/export',
  summary: 'Everything that is held about you, as one JSON document',
  callers: ['patient'],
  gives: 'application/json',
  handle(call) {
    const file = exportOf(call, (assets) => call.node.releases.viewAll(call.me, { assets }));
    return sendFile(call.reply, 'application/json', 'export.json', file);
  },
});
