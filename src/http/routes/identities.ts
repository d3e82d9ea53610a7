// Identifiers, and merges of two records.
import { z } from 'zod';
import { journals } from '../../contract/core/audit.js';
import { partyOf } from '../../contract/core/caller.js';
import { identifier, type Subject } from '../../contract/core/inputs.js';
import { proposedMerges } from '../../contract/merges/proposals.js';
import { standingMerge } from '../../contract/merges/unmerge.js';
import { patientThen } from '../../contract/patients/merged-records.js';
import { numberingOf } from '../../contract/patients/numbering.js';
import { identifiersOf } from '../../contract/patients/patients.js';
import type { Patient } from '../../contract/patients/tables.js';
import * as transactions from '../../contract/transactions.js';
import { PlacetError } from '../../errors.js';
import { INDEX } from '../../service/storage/mirror-index.js';
import { listOf, listPage, pageOf, pageQuery } from '../paging.js';
import { byId, route, type Call } from '../route.js';
import { MAJORITY, numberingView, proposalView } from '../views/proposal.js';
import { instant, iso } from '../views/time.js';

const patientView = z.object({ id: z.string().describe("The patient's") });
const outcomeView = z.object({ id: z.string(), merged: z.boolean() });

export const addIdentifier = route({
  method: 'POST',
  path: '/identifiers',
  summary: 'Give one of your patients a further identifier',
  callers: ['institution'],
  body: transactions.addIdentifier.input.omit({ erasedAt: true }),
  status: 201,
  answer: patientView,
  handle: ({ node, submit }, { body }) =>
    submit('addIdentifier', {
      ...body,
      erasedAt: node.replica.erasures.ofNumbers([body.identifier]),
    }),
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

export const getNumbering = route({
  method: 'GET',
  path: '/numbering',
  summary:
    "The consortium's own aliases of numbering systems, and those whose numbers people share",
  callers: ['institution'],
  answer: numberingView,
  handle: ({ node }) => numberingOf(node.mirror),
});

export const proposeNumbering = route({
  method: 'POST',
  path: '/numbering',
  summary: 'Propose what the consortium says of numbering systems, in place of what it says now',
  description: MAJORITY,
  callers: ['institution'],
  body: transactions.proposeNumbering.input,
  answer: proposalView,
  handle: ({ submit }, { body }) => submit('proposeNumbering', body),
});

export const noteErasure = route({
  method: 'POST',
  path: '/erased-identifiers',
  summary: 'Keep imports from enrolling someone whose erasure left no trace',
  description: 'For those whom release 0.1.0 erased, and after a restore that has lost the traces.',
  callers: ['institution'],
  body: transactions.noteErasure.input,
  answer: z.object({ noted: z.number().int() }),
  handle: ({ submit }, { body }) => submit('noteErasure', body),
});

export const mergePatients = route({
  method: 'POST',
  path: '/merges',
  summary: 'Merge two records of one person',
  description: "If one is another member's, `merged` is false until that member approves.",
  callers: ['institution'],
  body: transactions.mergePatients.input,
  answer: outcomeView,
  handle: ({ submit }, { body }) => submit('mergePatients', body),
});

const mergeView = z.object({
  id: z.string(),
  from: identifier.optional().describe("Left out once she is erased, and for another member's"),
  into: identifier.optional(),
  names: z
    .object({ from: z.string().optional(), into: z.string().optional() })
    .optional()
    .describe('Of your own patients'),
  proposedBy: z.string(),
  awaits: z.string().describe('Empty for one that was made'),
  bySource: z
    .literal(true)
    .optional()
    .describe('An import proposed it, and the refusals of each hold for both'),
  createdAt: instant,
});

export const listMerges = route({
  method: 'GET',
  path: '/merges',
  summary: 'The merges that wait for you or for another member, or those that can be undone',
  callers: ['institution'],
  query: pageQuery.extend({ state: z.enum(['waiting', 'made']).optional() }),
  answer: listOf(mergeView),
  handle: (call, { query }) =>
    query.state === 'made' ? madeMerges(call, query) : waitingMerges(call, query),
});

const ownName = ({ me }: Call, patient?: Patient) =>
  patient?.home === me.id ? patient.name : undefined;

function waitingMerges(call: Call, query: z.output<typeof pageQuery>) {
  const { node, me } = call;
  return listPage(call, query, {
    path: '/merges',
    table: proposedMerges,
    view({
      id,
      proposedBy,
      awaits,
      awaitsToo,
      bySource,
      createdAt,
      ...pair
    }): z.output<typeof mergeView> {
      const [from, into] = [pair.from, pair.into].map(({ patient }) =>
        patientThen(node.mirror, patient),
      );
      // Whoever proposes one by hand has typed both numbers, and asks the other to compare them.
      const named = (patient: Patient | undefined, { identifier }: Subject) =>
        !bySource || patient?.home === me.id ? patient?.identifiers[identifier] : undefined;
      return {
        ...{ id, proposedBy, bySource, createdAt: iso(createdAt) },
        awaits: awaitsToo === me.id ? awaitsToo : awaits,
        from: named(from, pair.from),
        into: named(into, pair.into),
        names: { from: ownName(call, from), into: ownName(call, into) },
      };
    },
  });
}

function madeMerges(call: Call, query: z.output<typeof pageQuery>) {
  const { node, me } = call;
  function* scan(after?: string): Generator<[string, string]> {
    for (const { key, position } of node.mirror.find(INDEX.merges(partyOf(me)), after))
      yield [position, key];
  }
  function view(key: string): z.output<typeof mergeView> | undefined {
    const entry = node.mirror.get(journals, partyOf(me), key);
    const { from, into } = (entry && standingMerge(node.mirror, entry)) ?? {};
    if (!entry?.merge || !from || !into) return undefined;
    const own = (patient: Patient) =>
      patient.home === me.id ? identifiersOf(patient)[0] : undefined;
    return {
      ...{
        id: entry.merge,
        proposedBy: entry.actor?.id ?? '',
        awaits: '',
        createdAt: iso(entry.time),
      },
      from: own(from),
      into: own(into),
      names: { from: ownName(call, from), into: ownName(call, into) },
    };
  }
  return pageOf(call, query, { path: '/merges', view }, scan);
}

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
  summary: 'Turn down a merge that waits, take it back, or undo one that was made',
  description:
    'No import proposes it again. Of several merges into one record, the last goes first.',
  callers: ['institution'],
  params: byId,
  query: z.strictObject({
    state: z.enum(['waiting', 'made']).optional().describe('Do nothing unless it is still this'),
  }),
  answer: outcomeView.extend({
    notes: z.array(z.string()).optional().describe('For one that is undone: what is left to do'),
  }),
  handle({ node, me, submit }, { params: { id }, query: { state } }) {
    const made = [...node.mirror.find(INDEX.id(id))].find(({ group }) => group === partyOf(me));
    if (state === 'made' && !made) {
      throw new PlacetError('not-found', 'No merge with this id was made');
    }
    return submit('dropMerge', { id, entry: state === 'waiting' ? undefined : made?.key });
  },
});
