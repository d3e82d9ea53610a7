import { z } from 'zod';
import { nodeId } from '../../consent/hierarchy.js';
import { ACCOUNT_KINDS } from '../../contract/core/caller.js';
import { holderOf } from '../../contract/credentials/credentials.js';
import { homeOf } from '../../contract/governance/consortium.js';
import { invalid, PlacetError } from '../../errors.js';
import type { Errand } from '../../service/sign-in/oidc.js';
import type { Verified } from '../../service/sign-in/sign-ins.js';
import { providerCookie } from '../auth/cookies.js';
import { invitationBody, readInvitation } from '../auth/invitation.js';
import { problemOf } from '../problem.js';
import { route, type Call } from '../route.js';
import { welcome } from '../views/sign-in.js';

const CALLBACK = '/sign-in/oidc/callback';
/** An institution's provider is mostly for its staff. */
const KINDS_IN_ORDER = ['processor', 'institution', 'patient'] as const;

const request = invitationBody.partial().extend({
  institution: nodeId.optional(),
  kind: z.enum(ACCOUNT_KINDS).optional().describe('For an identity that has several accounts'),
});

export const beginOidcSignIn = route({
  method: 'POST',
  path: '/sign-in/oidc',
  summary: "Begin to sign in at an institution's OpenID Connect provider",
  description: 'The first time takes an invitation, which binds the identity to its account.',
  callers: ['anonymous'],
  attempt: true,
  body: request,
  answer: z.object({ url: z.string().describe('Where to send the browser') }),
  async handle(call, { body }) {
    const { url, pending } = await call.node.providers.begin(
      errandOf(call, body),
      call.url(CALLBACK),
    );
    providerCookie.set(call.reply, call.site, pending);
    return { url };
  },
});

export const finishOidcSignIn = route({
  method: 'GET',
  path: CALLBACK,
  summary: 'Where the provider sends the browser back to',
  description: 'It leads on to the portal: to `/`, or to `/sign-in?error=CODE`.',
  callers: ['anonymous'],
  status: 303,
  gives: 'text/plain',
  async handle(call) {
    const { reply, site, baseUrl } = call;
    providerCookie.clear(reply, site);
    let path = '/';
    try {
      await call.attempt(async () => welcome(call, await verify(call)));
    } catch (error) {
      reply.log.warn({ err: error }, 'a sign-in through a provider failed');
      path = `/sign-in?error=${problemOf(error).code}`;
    }
    return reply.redirect(baseUrl + path, 303);
  },
});

function errandOf({ node }: Call, body: z.output<typeof request>): Errand {
  const { invitation, institution, kind } = body;
  if (invitation === undefined && institution !== undefined) return { institution, kind };
  if (invitation === undefined || institution !== undefined) {
    throw invalid('institution', 'give either an institution or an invitation');
  }
  const { account, invitationHash } = readInvitation(node, invitation);
  return { institution: homeOf(node.mirror, account) ?? '', invitationHash, kind: account.kind };
}

async function verify({ node, site, request, url, submit }: Call): Promise<Verified> {
  const returnedTo = new URL(url(CALLBACK));
  returnedTo.search = new URL(request.url, returnedTo).search;
  const pending = providerCookie.read(request, site) ?? '';
  const { errand, provider, hashAs } = await node.providers.finish(pending, returnedTo);
  const { invitationHash, kind } = errand;

  if (invitationHash !== undefined && kind) {
    const credential = { kind: 'oidc', hash: hashAs(kind), name: provider.label } as const;
    const bound = await submit('redeemForSignIn', { invitationHash, credential });
    return { account: bound.account, method: 'oidc', credential: bound.credential.id };
  }
  const [holder] = (kind ? [kind] : KINDS_IN_ORDER).flatMap(
    (one) => holderOf(node.standpoint, 'oidc', hashAs(one)) ?? [],
  );
  if (holder) return { ...holder, method: 'oidc' };
  throw new PlacetError('unknown-identity', 'No invitation has bound this identity to an account');
}
