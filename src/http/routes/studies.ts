import { z } from 'zod';
import { nodeId } from '../../consent/hierarchy.js';
import { ACCOUNT_KINDS } from '../../contract/core/caller.js';
import { studyById } from '../../contract/studies/studies.js';
import { studyList } from '../../contract/studies/tables.js';
import * as transactions from '../../contract/transactions.js';
import { PlacetError } from '../../errors.js';
import { listOf, listPage, pageQuery } from '../paging.js';
import { route, type Call } from '../route.js';
import { MAJORITY } from '../views/proposal.js';
import { enrolmentOf, enrolmentView, studyView, viewStudy } from '../views/study.js';

const byId = z.object({ id: nodeId });
const NO_ID = { id: true } as const;

const current = (call: Call, id: string) => viewStudy(call, studyById(call.node.mirror, id));

export const proposeStudy = route({
  method: 'POST',
  path: '/studies',
  summary: 'Propose a study, as its sponsor',
  description: MAJORITY,
  callers: ['institution'],
  body: transactions.proposeStudy.input,
  status: 201,
  answer: z.object({ id: z.string(), state: z.enum(['proposed', 'open']), proposal: z.string() }),
  async handle({ submit }, { body }) {
    const { id: proposal, adopted } = await submit('proposeStudy', body);
    return { id: body.id, state: adopted ? ('open' as const) : ('proposed' as const), proposal };
  },
});

export const listStudies = route({
  method: 'GET',
  path: '/studies',
  summary: "The consortium's studies",
  callers: ACCOUNT_KINDS,
  delegable: 'look',
  query: pageQuery,
  answer: listOf(studyView),
  handle: (call, { query }) =>
    listPage(call, query, {
      path: '/studies',
      table: studyList,
      group: '',
      view: (id) => current(call, id),
    }),
});

export const getStudy = route({
  method: 'GET',
  path: '/studies/:id',
  summary: 'A study, as it is now or in an earlier version',
  callers: ACCOUNT_KINDS,
  delegable: 'look',
  params: byId,
  query: z.strictObject({ version: z.coerce.number<number>().int().positive().optional() }),
  answer: studyView,
  handle: (call, { params, query }) =>
    viewStudy(call, studyById(call.node.mirror, params.id), query.version),
});

export const reviseStudy = route({
  method: 'POST',
  path: '/studies/:id/versions',
  summary: 'Publish a new version of your study',
  description: 'Whatever it asks for beyond the last needs new consent. Participants are told.',
  callers: ['institution'],
  params: byId,
  body: transactions.reviseStudy.input.omit(NO_ID),
  status: 201,
  answer: studyView,
  handle: async (call, { params, body }) =>
    viewStudy(call, await call.submit('reviseStudy', { ...params, ...body })),
});

export const setStudyTeam = route({
  method: 'POST',
  path: '/studies/:id/team',
  summary: 'Name the whole team of your study',
  description: 'Whoever is left out must delete what they fetched for it.',
  callers: ['institution'],
  params: byId,
  body: transactions.setStudyTeam.input.omit(NO_ID),
  answer: studyView,
  handle: async (call, { params, body }) =>
    viewStudy(call, await call.submit('setStudyTeam', { ...params, ...body })),
});

export const closeStudy = route({
  method: 'POST',
  path: '/studies/:id/close',
  summary: 'Close your study, for good',
  callers: ['institution'],
  params: byId,
  answer: studyView,
  handle: async (call, { params }) => viewStudy(call, await call.submit('closeStudy', params)),
});

export const joinStudy = route({
  method: 'POST',
  path: '/studies/:id/join',
  summary: 'Join a study, agree to its new version, or choose other parts',
  callers: ['patient'],
  delegable: 'decide',
  signable: true,
  params: byId,
  body: transactions.joinStudy.input.omit(NO_ID),
  answer: studyView,
  async handle(call, { params, body }) {
    await call.submit('joinStudy', { ...params, ...body });
    return current(call, params.id);
  },
});

export const leaveStudy = route({
  method: 'POST',
  path: '/studies/:id/withdraw',
  summary: 'Withdraw from a study',
  callers: ['patient'],
  delegable: 'decide',
  params: byId,
  answer: studyView,
  async handle(call, { params }) {
    await call.submit('leaveStudy', params);
    return current(call, params.id);
  },
});

export const getEnrolment = route({
  method: 'GET',
  path: '/studies/:id/enrolment',
  summary: 'How many take part, for its team and its sponsor',
  callers: ['processor', 'institution'],
  params: byId,
  answer: enrolmentView,
  async handle({ node: { mirror }, me, submit }, { params }) {
    const study = studyById(mirror, params.id);
    const isTheirs = me.kind === 'processor' ? study.team.includes(me.id) : study.sponsor === me.id;
    if (isTheirs) return enrolmentOf(mirror, study);
    await submit('recordForbidden', { action: 'getEnrolment', reason: 'not-on-team' });
    throw new PlacetError('not-on-team', 'Only its team and its sponsor see its enrolment');
  },
});
