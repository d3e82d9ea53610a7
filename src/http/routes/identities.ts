// Identifiers, and merges of two records.
import { z } from 'zod';
import { patientThen } from '../../contract/former.js';
import { identifier } from '../../contract/inputs.js';
import { proposedMerges } from '../../contract/merge.js';
import type { Subject } from '../../contract/tables.js';
import * as transactions from '../../contract/transactions.js';
import { listOf, listPage, pageQuery } from '../paging.js';
import { byId, route } from '../route.js';
import { instant, iso } from '../views/time.js';

const patientView = z.object({ id: z.string().describe("The patient's") });
const outcomeView = z.object({ id: z.string(), merged: z.boolean() });

export const addIdentifier = route({
  method: 'POST',
  path: '/identifiers',
  summary: 'Give one of your patients a further identifier',
  callers: ['institution'],
  body: transactions.addIdentifier.input,
  status: 201,
  answer: patientView,
  handle: ({ submit }, { body }) => submit('addIdentifier', body),
});

export const retireIdentifier = route({
  method: 'POST',
  path: '/identifiers/retire',
  summary: "Retire one of your patient's identifiers",
  callers: ['institution'],
  body: transactions.retireIdentifier.input,
  answer: patientView,
  handle: ({ submit }, { body }) => submit('retireIdentifier', body),
});

export const mergePatients = route({
  method: 'POST',
  path: '/merges',
  summary: 'Merge two records of one person, for good',
  description: "If one is another member's, `merged` is false until that member approves.",
  callers: ['institution'],
  body: transactions.mergePatients.input,
  answer: outcomeView,
  handle: ({ submit }, { body }) => submit('mergePatients', body),
});

export const listMerges = route({
  method: 'GET',
  path: '/merges',
  summary: 'The merges that wait for you, or for another member',
  callers: ['institution'],
  query: pageQuery,
  answer: listOf(
    z.object({
      id: z.string(),
      from: identifier.optional().describe('Left out once she is erased'),
      into: identifier.optional(),
      proposedBy: z.string(),
      awaits: z.string(),
      createdAt: instant,
    }),
  ),
  handle(call, { query }) {
    const named = (subject: Subject) =>
      patientThen(call.node.mirror, subject.patient)?.identifiers[subject.identifier];
    return listPage(call, query, {
      path: '/merges',
      table: proposedMerges,
      view: ({ from, into, createdAt, ...rest }) => {
        return { ...rest, from: named(from), into: named(into), createdAt: iso(createdAt) };
      },
    });
  },
});

export const approveMerge = route({
  method: 'POST',
  path: '/merges/:id/approve',
  summary: "Agree that your patient and another member's are one person",
  callers: ['institution'],
  params: byId,
  answer: outcomeView,
  handle: ({ submit }, { params }) => submit('approveMerge', params),
});

export const dropMerge = route({
  method: 'DELETE',
  path: '/merges/:id',
  summary: 'Turn down a merge that waits, or take it back',
  callers: ['institution'],
  params: byId,
  answer: outcomeView,
  handle: ({ submit }, { params }) => submit('dropMerge', params),
});
