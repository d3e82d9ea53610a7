// Invitations and tokens, and the list of all that a person can sign in with.
import { z } from 'zod';
import { ACCOUNT_KINDS, partyOf } from '../../contract/core/caller.js';
import { credentials } from '../../contract/credentials/tables.js';
import { homeOf } from '../../contract/governance/consortium.js';
import { answersFor } from '../../contract/staff/duties.js';
import * as transactions from '../../contract/transactions.js';
import { hashOfInvitation } from '../../service/sign-in/handles.js';
import { invitationBody, readInvitation } from '../auth/invitation.js';
import { listOf } from '../paging.js';
import { ANY_DUTY, route } from '../route.js';
import { credentialView, viewCredential } from '../views/credential.js';
import { partyView, viewParty } from '../views/people.js';
import { providerView, viewProvider } from '../views/sign-in.js';
import { instant, iso } from '../views/time.js';

export const inspectInvitation = route({
  method: 'POST',
  path: '/invitations/inspect',
  summary: 'Whom an invitation is for. It stays open',
  callers: ['anonymous'],
  attempt: true,
  body: invitationBody,
  answer: z.object({
    kind: z.enum(ACCOUNT_KINDS),
    name: z.string(),
    institution: partyView,
    expiresAt: instant,
    provider: providerView.optional().describe('If the institution has its own'),
  }),
  handle({ node }, { body }) {
    const { account, name, expiresAt } = readInvitation(node, body.invitation);
    const home = homeOf(node.mirror, account) ?? '';
    const provider = node.providers.of(home);
    return {
      kind: account.kind,
      name,
      institution: viewParty(node.mirror, { kind: 'institution', id: home }),
      expiresAt: iso(expiresAt),
      provider: provider && viewProvider(provider),
    };
  },
});

export const redeemInvitation = route({
  method: 'POST',
  path: '/invitations/redeem',
  summary: 'Exchange an invitation for a token, once',
  callers: ['anonymous'],
  attempt: true,
  body: invitationBody,
  answer: z.object({ token: z.string(), kind: z.enum(ACCOUNT_KINDS) }),
  async handle({ node, submit }, { body }) {
    const token = node.handles.newToken();
    const invitationHash = hashOfInvitation(body.invitation);
    const { sealedToken, kind } = await submit('redeemInvitation', { invitationHash, token });
    return { token: node.handles.reveal(sealedToken), kind };
  },
});

export const listCredentials = route({
  method: 'GET',
  path: '/credentials',
  summary: 'Your passkeys, API tokens and identities at a provider, oldest first',
  callers: ACCOUNT_KINDS,
  duties: ANY_DUTY,
  answer: listOf(credentialView),
  handle: (call) => ({
    items: call.node.mirror
      .list(credentials, partyOf(call.me))
      .filter(({ expiresAt = Infinity }) => expiresAt > call.node.mirror.now())
      .filter(({ staff }) => answersFor(call.node.mirror, call.me, staff))
      .sort((a, b) => a.createdAt - b.createdAt)
      .map((credential) => viewCredential(call, credential)),
  }),
});

export const createToken = route({
  method: 'POST',
  path: '/tokens',
  summary: 'Make an API token, which can do all that you can',
  callers: ACCOUNT_KINDS,
  duties: ANY_DUTY,
  body: transactions.createToken.input.omit({ token: true, madeWith: true }),
  status: 201,
  answer: z.object({ ...credentialView.shape, token: z.string().describe('Shown only here') }),
  async handle(call, { body }) {
    const { handles } = call.node;
    const input = { ...body, token: handles.newToken(), madeWith: call.identity.credential };
    const made = await call.submit('createToken', input);
    return { ...viewCredential(call, made.credential), token: handles.reveal(made.sealedToken) };
  },
});

export const revokeCredential = route({
  method: 'DELETE',
  path: '/credentials/:id',
  summary: 'Revoke a credential, and end the sign-ins that were made with it',
  description: 'After the last one, it takes a new invitation to get in.',
  callers: ACCOUNT_KINDS,
  duties: ANY_DUTY,
  params: transactions.revokeCredential.input,
  answer: credentialView,
  handle: async (call, { params }) =>
    viewCredential(call, await call.submit('revokeCredential', params)),
});
