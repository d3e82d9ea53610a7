import { z } from 'zod';
import { ruleInput } from '../../consent/rule.js';
import { liveRules, ruleHistory } from '../../contract/rules/tables.js';
import { erasePatient as erasure } from '../../contract/transactions.js';
import { listOf, listPage, pageQuery } from '../paging.js';
import { byId, route } from '../route.js';
import { listObligations, obligationQuery, obligationView } from '../views/obligation.js';
import { ruleView, viewRule } from '../views/rule.js';

export const updateConsent = route({
  method: 'POST',
  path: '/consents',
  summary: 'Grant, revoke or block',
  description: 'A tree that is left out means `any`. A grant must name its purpose and its end.',
  callers: ['patient'],
  delegable: 'decide',
  signable: true,
  body: ruleInput,
  status: 201,
  answer: ruleView,
  handle: async (call, { body }) => viewRule(call, await call.submit('updateConsent', body)),
});

export const listConsents = route({
  method: 'GET',
  path: '/consents',
  summary: 'Your rules, oldest first',
  callers: ['patient'],
  delegable: 'look',
  query: pageQuery.extend({
    history: z.enum(['true', 'false']).optional().describe('Include expired and deleted rules'),
  }),
  answer: listOf(ruleView),
  handle(call, { query }) {
    const all = query.history === 'true';
    return listPage(call, query, {
      path: '/consents',
      table: all ? ruleHistory : liveRules,
      view: (rule) => {
        const view = call.sight.seesRule(rule) ? viewRule(call, rule) : undefined;
        return all || view?.status !== 'expired' ? view : undefined;
      },
    });
  },
});

export const deleteConsent = route({
  method: 'DELETE',
  path: '/consents/:id',
  summary: 'Withdraw a grant or lift a block',
  callers: ['patient'],
  delegable: 'decide',
  signable: true,
  params: byId,
  answer: ruleView,
  handle: async (call, { params }) => viewRule(call, await call.submit('deleteConsent', params)),
});

export const listDeletions = route({
  method: 'GET',
  path: '/deletions',
  summary: 'Who must delete data of yours, and whether they have confirmed it',
  callers: ['patient'],
  delegable: 'read',
  query: obligationQuery,
  answer: listOf(obligationView),
  handle: (call, { query }) => listObligations(call, '/deletions', query),
});

export const erasePatient = route({
  method: 'POST',
  path: '/erasure',
  summary: 'Destroy your key, records, rules and audit trail, for good',
  callers: ['patient'],
  signable: true,
  body: erasure.input,
  answer: z.object({ erased: z.literal(true) }),
  async handle({ node, me, submit }, { body }) {
    const answer = await submit('erasePatient', body);
    node.signIns.forget(me);
    return answer;
  },
});
