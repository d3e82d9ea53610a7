import { z } from 'zod';
import { nodeId } from '../../consent/hierarchy.js';
import { ACCOUNT_KINDS } from '../../contract/core/caller.js';
import { GOVERNANCE } from '../../contract/core/table.js';
import { consortiumOf, hierarchiesOf } from '../../contract/governance/consortium.js';
import { motion } from '../../contract/governance/motion.js';
import { proposals } from '../../contract/governance/tables.js';
import * as transactions from '../../contract/transactions.js';
import { VERSION } from '../../version.js';
import { listOf, listPage, pageQuery } from '../paging.js';
import { route } from '../route.js';
import { MAJORITY, proposalView } from '../views/proposal.js';
import { instant, iso } from '../views/time.js';

export const extendHierarchy = route({
  method: 'POST',
  path: '/hierarchies/:tree',
  summary: 'Propose new nodes for a tree',
  description: MAJORITY,
  callers: ['institution'],
  params: transactions.extendHierarchy.input.pick({ tree: true }),
  body: transactions.extendHierarchy.input.pick({ nodes: true }),
  answer: proposalView,
  handle: ({ submit }, { params, body }) => submit('extendHierarchy', { ...params, ...body }),
});

export const listMembers = route({
  method: 'GET',
  path: '/members',
  summary: 'The institutions of the consortium',
  callers: ACCOUNT_KINDS,
  delegable: 'look',
  answer: listOf(z.object({ id: z.string(), label: z.string() })),
  handle: ({ node: { mirror } }) => ({
    items: consortiumOf(mirror).members.map((id) => {
      return { id, label: hierarchiesOf(mirror).institution.node(id).label };
    }),
  }),
});

export const getLedgerHealth = route({
  method: 'GET',
  path: '/ledger',
  summary: 'The state of the ledger at this node',
  description: 'A node that cannot decide answers with the reason, as `/readyz` does.',
  callers: ['institution'],
  answer: z.object({
    kind: z.enum(['embedded', 'fabric']),
    mode: z.enum(['software', 'hardware']),
    nodeKey: z.string().describe('With which it signs receipts'),
    height: z.number().int(),
    lastBatchAt: instant,
    version: z.string(),
  }),
  async handle({ node }) {
    await node.ready();
    const { position, time } = node.mirror.checkpoint;
    const reach = { height: position?.height ?? 0, lastBatchAt: iso(time) };
    return {
      kind: node.ledgerKind,
      mode: node.keyRelease.mode,
      nodeKey: node.keyring.identity.publicKey,
      ...reach,
      version: VERSION,
    };
  },
});

export const admitMember = route({
  method: 'POST',
  path: '/members',
  summary: 'Propose a new member',
  description: MAJORITY,
  callers: ['institution'],
  body: transactions.admitMember.input,
  answer: proposalView,
  handle: ({ submit }, { body }) => submit('admitMember', body),
});

export const proposeMotion = route({
  method: 'POST',
  path: '/proposals',
  summary: 'Propose a change to the members, their keys, or the age of confidentiality',
  description: MAJORITY,
  callers: ['institution'],
  body: motion,
  answer: proposalView,
  handle: ({ submit }, { body }) => submit('proposeMotion', body),
});

export const listProposals = route({
  method: 'GET',
  path: '/proposals',
  summary: 'Proposals that still lack a majority',
  callers: ['institution'],
  query: pageQuery,
  answer: listOf(proposalView),
  handle: (call, { query }) =>
    listPage(call, query, {
      path: '/proposals',
      table: proposals,
      group: GOVERNANCE,
      view: (proposal) => ({ ...proposal, adopted: false }),
    }),
});

export const approveProposal = route({
  method: 'POST',
  path: '/proposals/:id/approve',
  summary: 'Approve a proposal',
  callers: ['institution'],
  params: transactions.approveProposal.input,
  answer: proposalView,
  handle: ({ submit }, { params }) => submit('approveProposal', params),
});

export const issueInstitutionToken = route({
  method: 'POST',
  path: '/institution-tokens',
  summary: "Give one of this node's institutions a new token, in place of its last",
  description: "The operator's token follows from the key file; `placet token` uses it.",
  callers: ['operator'],
  body: z.strictObject({ institution: nodeId }),
  status: 201,
  answer: z.object({ token: z.string() }),
  async handle({ node, submit }, { body }) {
    const token = node.handles.newToken();
    const { sealedToken } = await submit('issueInstitutionToken', { ...body, token });
    return { token: node.handles.reveal(sealedToken) };
  },
});
