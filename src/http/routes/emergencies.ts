import { z } from 'zod';
import { ROOT } from '../../consent/hierarchy.js';
import { ACCOUNT_KINDS } from '../../contract/core/caller.js';
import {
  emergencies,
  emergencyOptOuts,
  emergencyPolicy,
  emergencyReviews,
} from '../../contract/emergencies/tables.js';
import { consortiumOf } from '../../contract/governance/consortium.js';
import * as transactions from '../../contract/transactions.js';
import { listOf, listPage, newestFirst, pageQuery } from '../paging.js';
import { OFFICER, byId, route } from '../route.js';
import { accessView, viewAccess } from '../views/access.js';
import { emergencyView, reviewView, viewEmergency, viewReview } from '../views/emergency.js';
import { MAJORITY, proposalView } from '../views/proposal.js';
import { instant, iso } from '../views/time.js';

export const getEmergencyPolicy = route({
  method: 'GET',
  path: '/emergency-policy',
  summary: 'Who may see what in an emergency',
  callers: ACCOUNT_KINDS,
  duties: OFFICER,
  delegable: 'look',
  answer: z.object({
    policy: emergencyPolicy.optional().describe('Left out while it is off'),
    optOut: z.boolean().optional().describe('For a patient: her own choice'),
  }),
  handle({ node: { mirror }, me }) {
    const { emergency } = consortiumOf(mirror);
    return {
      policy: emergency?.roles.length ? emergency : undefined,
      optOut: me.kind === 'patient' ? !!mirror.get(emergencyOptOuts, me.id) : undefined,
    };
  },
});

export const proposeEmergencyPolicy = route({
  method: 'POST',
  path: '/emergency-policy',
  summary: 'Propose who may see what in an emergency',
  description: MAJORITY,
  callers: ['institution'],
  body: transactions.proposeEmergencyPolicy.input,
  answer: proposalView,
  handle: ({ submit }, { body }) => submit('proposeEmergencyPolicy', body),
});

export const requestEmergencyAccess = route({
  method: 'POST',
  path: '/access/emergency',
  summary: "Get a patient's data without her consent, in an emergency",
  description: 'She is told at once, and your institution reviews it. Her blocks still hold.',
  callers: ['processor'],
  body: transactions.requestEmergencyAccess.input,
  answer: accessView.extend({ to: instant }),
  async handle(call, { body }) {
    const page = await call.submit('requestEmergencyAccess', body);
    return { ...viewAccess(call, page), to: iso(page.access.period.to) };
  },
});

export const setEmergencyChoice = route({
  method: 'POST',
  path: '/emergency-choice',
  summary: 'Opt out of emergency access, or back in',
  callers: ['patient'],
  delegable: 'decide',
  signable: true,
  body: transactions.setEmergencyChoice.input,
  answer: z.object({ optOut: z.boolean() }),
  handle: ({ submit }, { body }) => submit('setEmergencyChoice', body),
});

export const listEmergencies = route({
  method: 'GET',
  path: '/emergencies',
  summary: 'Each time that someone declared an emergency for you, newest first',
  callers: ['patient'],
  delegable: 'read',
  query: pageQuery,
  answer: listOf(emergencyView.extend({ optedOut: z.boolean() })),
  handle(call, { query }) {
    const items = call.node.mirror
      .list(emergencies, call.me.id)
      .filter(({ requester }) => call.sight.seesRequest({ requester, dataType: ROOT }))
      .map((one) => (call.sight.isWhole ? one : { ...one, reason: undefined, note: undefined }))
      .map((one) => ({ ...viewEmergency(call, one), optedOut: one.dataTypes.length === 0 }));
    return newestFirst(call, query, '/emergencies', items);
  },
});

export const listEmergencyReviews = route({
  method: 'GET',
  path: '/emergency-reviews',
  summary: 'The emergencies that were declared in a role at your institution, newest first',
  callers: ['institution'],
  duties: OFFICER,
  query: pageQuery.extend({ state: reviewView.shape.state.optional() }),
  answer: listOf(reviewView),
  handle: (call, { query }) =>
    listPage(call, query, {
      path: '/emergency-reviews',
      table: emergencyReviews,
      newestFirst: true,
      view: (review) =>
        query.state === (review.closed ? 'open' : 'closed') ? undefined : viewReview(call, review),
    }),
});

export const closeEmergencyReview = route({
  method: 'POST',
  path: '/emergency-reviews/:id/close',
  summary: 'Say whether an emergency was justified',
  description: 'The patient sees the finding and the note. An unjustified one ends at once.',
  callers: ['institution'],
  duties: OFFICER,
  params: byId,
  body: transactions.closeEmergencyReview.input.omit({ id: true }),
  answer: reviewView,
  handle: async (call, { params, body }) =>
    viewReview(call, await call.submit('closeEmergencyReview', { ...params, ...body })),
});
