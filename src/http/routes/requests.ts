// Asking a patient for consent.
import { z } from 'zod';
import { consentRequests, mutes, sentRequests } from '../../contract/requests/tables.js';
import * as transactions from '../../contract/transactions.js';
import { listOf, listPage, newestFirst, pageQuery } from '../paging.js';
import { byId, route } from '../route.js';
import { partyView, viewParty } from '../views/people.js';
import { requestView, viewRequest, viewSent } from '../views/request.js';

const muteView = z.object({ processor: z.string() });

export const askConsent = route({
  method: 'POST',
  path: '/consent-requests',
  summary: 'Ask a patient for consent',
  description: 'The answer is the same whether or not the identifier is that of a patient.',
  callers: ['processor'],
  body: transactions.askConsent.input,
  status: 202,
  answer: z.object({ id: z.string() }),
  handle: ({ submit }, { body }) => submit('askConsent', body),
});

export const listConsentRequests = route({
  method: 'GET',
  path: '/consent-requests',
  summary: 'The requests that you got, or sent, newest first',
  callers: ['patient', 'processor'],
  delegable: 'look',
  query: pageQuery,
  answer: listOf(requestView),
  handle(call, { query }) {
    const path = '/consent-requests';
    if (call.me.kind === 'patient') {
      const all = call.node.mirror
        .list(consentRequests, call.me.id)
        .filter((one) => call.sight.seesRequest(one));
      return newestFirst(
        call,
        query,
        path,
        all.map((one) => viewRequest(call, one)),
      );
    }
    return listPage(call, query, {
      path,
      table: sentRequests,
      newestFirst: true,
      view: (sent) => viewSent(call, sent),
    });
  },
});

export const acceptRequest = route({
  method: 'POST',
  path: '/consent-requests/:id/accept',
  summary: 'Grant what was asked, or less, to the person who asked',
  callers: ['patient'],
  delegable: 'decide',
  signable: true,
  params: byId,
  body: transactions.acceptRequest.input.omit({ id: true }).nullish(),
  answer: requestView,
  handle: async (call, { params, body }) =>
    viewRequest(call, await call.submit('acceptRequest', { ...params, ...body })),
});

export const declineRequest = route({
  method: 'POST',
  path: '/consent-requests/:id/decline',
  summary: 'Decline a request. The person who asked is not told.',
  callers: ['patient'],
  delegable: 'decide',
  params: byId,
  body: transactions.declineRequest.input.omit({ id: true }).nullish(),
  answer: requestView,
  handle: async (call, { params, body }) =>
    viewRequest(call, await call.submit('declineRequest', { ...params, ...body })),
});

export const muteProcessor = route({
  method: 'POST',
  path: '/mutes',
  summary: 'Decline all requests from one processor, now and later',
  callers: ['patient'],
  delegable: 'decide',
  body: transactions.muteProcessor.input,
  answer: muteView,
  handle: ({ submit }, { body }) => submit('muteProcessor', body),
});

export const listMutes = route({
  method: 'GET',
  path: '/mutes',
  summary: 'The processors whom you have muted',
  callers: ['patient'],
  delegable: 'look',
  query: pageQuery,
  answer: listOf(partyView),
  handle: (call, { query }) =>
    listPage(call, query, {
      path: '/mutes',
      table: mutes,
      view: (id) =>
        call.sight.seesScope({ processor: id })
          ? viewParty(call.node.mirror, { kind: 'processor', id })
          : undefined,
    }),
});

export const unmuteProcessor = route({
  method: 'DELETE',
  path: '/mutes/:processor',
  summary: 'Let a processor ask again',
  callers: ['patient'],
  delegable: 'decide',
  params: transactions.unmuteProcessor.input,
  answer: muteView,
  handle: ({ submit }, { params }) => submit('unmuteProcessor', params),
});
