import { z } from 'zod';
import { newNode, perTree } from '../../consent/hierarchy.js';
import { ACCOUNT_KINDS } from '../../contract/caller.js';
import { consortiumOf, hierarchiesOf, homeOf } from '../../contract/consortium.js';
import { identifier } from '../../contract/inputs.js';
import { journals, patients, processors } from '../../contract/tables.js';
import { listOf, listPage, pageQuery } from '../paging.js';
import { route } from '../route.js';
import { entryView, viewEntry } from '../views/entry.js';
import { messageView, viewMessage } from '../views/message.js';
import { appointmentView, partyView, viewParty } from '../views/people.js';

export const whoAmI = route({
  method: 'GET',
  path: '/me',
  summary: 'Your own account',
  callers: ACCOUNT_KINDS,
  answer: z.object({
    ...partyView.shape,
    institution: z.string().optional().describe('The one that enrolled you'),
    staff: z.string().optional().describe('Who is acting for the institution'),
    identifiers: z.array(identifier).readonly().optional(),
    roles: z.array(appointmentView).readonly().optional(),
    timeZone: z.string().describe("The consortium's"),
  }),
  handle: ({ node: { mirror }, me }) => ({
    ...viewParty(mirror, me),
    institution: homeOf(mirror, me),
    staff: me.staff,
    identifiers: me.kind === 'patient' ? mirror.get(patients, me.id)?.identifiers : undefined,
    roles: me.kind === 'processor' ? mirror.get(processors, me.id)?.roles : undefined,
    timeZone: consortiumOf(mirror).timeZone,
  }),
});

const nodeView = z
  .object({
    id: z.string(),
    parent: z.string().nullable(),
    label: z.string(),
    leaf: z.boolean(),
    codes: newNode.shape.codes,
  })
  .meta({ id: 'Node' });

export const getHierarchies = route({
  method: 'GET',
  path: '/hierarchies',
  summary: 'The four trees, each parent before its children',
  callers: ACCOUNT_KINDS,
  answer: z.object(perTree(() => z.array(nodeView))),
  handle({ node }) {
    const hierarchies = hierarchiesOf(node.mirror);
    return perTree((tree) =>
      hierarchies[tree].nodes.map(({ id, parent, label, leaf, codes }) => {
        return { id, parent, label, leaf, codes: codes.length > 0 ? codes : undefined };
      }),
    );
  },
});

const journal = { table: journals, newestFirst: true };

export const listAudit = route({
  method: 'GET',
  path: '/audit',
  summary: 'Your own audit trail, newest first',
  callers: ACCOUNT_KINDS,
  query: pageQuery,
  answer: listOf(entryView),
  handle: (call, { query }) =>
    listPage(call, query, { ...journal, path: '/audit', view: (row) => viewEntry(call, row) }),
});

export const listMessages = route({
  method: 'GET',
  path: '/messages',
  summary: 'Your own messages, newest first',
  callers: ACCOUNT_KINDS,
  query: pageQuery,
  answer: listOf(messageView),
  handle: (call, { query }) =>
    listPage(call, query, { ...journal, path: '/messages', view: (row) => viewMessage(call, row) }),
});
