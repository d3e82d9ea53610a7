// Proxies and guardians. One acts by sending `Placet-Delegation` with the patient's own routes.
import { z } from 'zod';
import * as transactions from '../../contract/transactions.js';
import { hashOfInvitation } from '../../service/sign-in/handles.js';
import { listOf, newestFirst, pageQuery } from '../paging.js';
import { byId, route } from '../route.js';
import { delegationsOf, delegationView, viewDelegation } from '../views/delegation.js';

const proxyInput = transactions.nameProxy.input.omit({ secret: true });

export const createDelegation = route({
  method: 'POST',
  path: '/delegations',
  summary: 'Name a proxy, as a patient, or record a guardian, as her institution',
  description: 'A proxy begins by entering the `code`, which she hands over herself.',
  callers: ['patient', 'institution'],
  signable: true,
  body: z.union([proxyInput, transactions.recordGuardian.input]),
  status: 201,
  answer: delegationView.extend({ code: z.string().optional() }),
  async handle(call, { body }) {
    if ('guardian' in body) return viewDelegation(call, await call.submit('recordGuardian', body));
    const { handles } = call.node;
    const named = await call.submit('nameProxy', { ...body, secret: handles.newInvitation() });
    return { ...viewDelegation(call, named), code: handles.reveal(named.sealedCode) };
  },
});

export const acceptDelegation = route({
  method: 'POST',
  path: '/delegations/accept',
  summary: 'Become the proxy of the patient who gave you this code',
  callers: ['patient'],
  body: z.strictObject({ code: z.string().min(1).max(128) }),
  answer: delegationView,
  async handle(call, { body }) {
    const codeHash = hashOfInvitation(body.code);
    return viewDelegation(call, await call.submit('acceptDelegation', { codeHash }));
  },
});

export const listDelegations = route({
  method: 'GET',
  path: '/delegations',
  summary: 'Who acts for you and for whom you act, or the delegations that you oversee',
  callers: ['patient', 'institution'],
  query: pageQuery,
  answer: listOf(delegationView),
  handle: (call, { query }) => newestFirst(call, query, '/delegations', delegationsOf(call)),
});

export const endDelegation = route({
  method: 'DELETE',
  path: '/delegations/:id',
  summary: 'End a delegation',
  description: "A guardian's grants end with it. A proxy's stay until she withdraws them.",
  callers: ['patient', 'institution'],
  params: byId,
  answer: delegationView,
  handle: async (call, { params }) =>
    viewDelegation(call, await call.submit('endDelegation', params)),
});
