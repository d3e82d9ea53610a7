// A browser's sign-in, whatever it was made with.
import { z } from 'zod';
import { ACCOUNT_KINDS } from '../../contract/core/caller.js';
import { identifier } from '../../contract/core/inputs.js';
import { homeOf } from '../../contract/governance/consortium.js';
import { processors } from '../../contract/staff/tables.js';
import { answersFor } from '../../contract/staff/duties.js';
import { invalid, PlacetError } from '../../errors.js';
import { relyingPartyAt } from '../../service/sign-in/passkeys.js';
import { SIGN_IN_METHODS } from '../../service/sign-in/sign-ins.js';
import { signInCookie } from '../auth/cookies.js';
import { listOf } from '../paging.js';
import { ANY_DUTY, byId, route, type Call } from '../route.js';
import { viewParty } from '../views/people.js';
import {
  providerView,
  signedInView,
  viewProvider,
  viewSignedIn,
  welcome,
} from '../views/sign-in.js';
import { instant, iso } from '../views/time.js';

const ended = z.object({ ended: z.literal(true) });

const personaView = z.object({
  id: z.string(),
  kind: z.enum(ACCOUNT_KINDS),
  name: z.string(),
  role: z.string().optional(),
  institution: z.string(),
  identifier: identifier.optional(),
});

/** A visitor may have erased the patient. */
function viewPersonas({ node: { mirror }, site }: Call) {
  return [...(site.personas ?? [])].flatMap(([id, { account, identifier }]) => {
    const institution = homeOf(mirror, account);
    if (institution === undefined) return [];
    const { kind, name } = viewParty(mirror, account);
    const role = mirror.get(processors, account.id)?.roles[0]?.role;
    return [{ id, kind, name, role, institution, identifier }];
  });
}

export const getSignIn = route({
  method: 'GET',
  path: '/sign-in',
  summary: "This browser's sign-in, and the ways to get one",
  callers: ['anonymous'],
  answer: z.object({
    current: signedInView.optional(),
    passkeys: z.boolean().describe('They need a host name, and TLS unless it is localhost'),
    providers: z.array(providerView),
    personas: z.array(personaView).optional().describe('Only in a demo'),
  }),
  handle: (call) => ({
    current: call.identity.signIn && viewSignedIn(call, call.identity.signIn),
    passkeys: relyingPartyAt(call.baseUrl) !== undefined,
    providers: call.node.providers.all.map(viewProvider),
    personas: call.site.personas && viewPersonas(call),
  }),
});

export const signInAsPersona = route({
  method: 'POST',
  path: '/sign-in/demo',
  summary: "Sign in as one of a demo's personas",
  callers: ['anonymous'],
  body: z.strictObject({ persona: z.string().max(64) }),
  answer: signedInView,
  handle(call, { body }) {
    if (!call.site.personas) throw new PlacetError('not-found', 'This node is not a demo');
    const persona = call.site.personas.get(body.persona);
    if (!persona) throw invalid('persona', 'the demo has none of this name', 'not-found');
    return welcome(call, { account: persona.account, method: 'demo' });
  },
});

export const signOut = route({
  method: 'DELETE',
  path: '/sign-in',
  summary: "End this browser's sign-in",
  callers: ACCOUNT_KINDS,
  duties: ANY_DUTY,
  answer: ended,
  handle({ node, site, identity: { signIn }, reply }) {
    if (!signIn) throw new PlacetError('not-found', 'A token is no sign-in; revoke it instead');
    node.signIns.end(signIn);
    signInCookie.clear(reply, site);
    return { ended: true as const };
  },
});

const signInsOf = ({ node, me }: Call) =>
  node.signIns.of(me).filter(({ account }) => answersFor(node.mirror, me, account.staff));

export const listSignIns = route({
  method: 'GET',
  path: '/sign-ins',
  summary: 'The browsers in which you are signed in, newest first',
  callers: ACCOUNT_KINDS,
  duties: ANY_DUTY,
  answer: listOf(
    z.object({
      id: z.string(),
      method: z.enum(SIGN_IN_METHODS),
      staff: z.string().optional(),
      userAgent: z.string().optional(),
      createdAt: instant,
      lastSeenAt: instant,
      current: z.boolean(),
    }),
  ),
  handle: (call) => ({
    items: signInsOf(call).map(({ id, method, account, userAgent, createdAt, lastSeenAt }) => ({
      id,
      method,
      staff: account.staff,
      userAgent,
      createdAt: iso(createdAt),
      lastSeenAt: iso(lastSeenAt),
      current: id === call.identity.signIn?.id,
    })),
  }),
});

export const endSignIn = route({
  method: 'DELETE',
  path: '/sign-ins/:id',
  summary: 'End one of your sign-ins',
  callers: ACCOUNT_KINDS,
  duties: ANY_DUTY,
  params: byId,
  answer: ended,
  handle(call, { params }) {
    const signIn = signInsOf(call).find(({ id }) => id === params.id);
    if (!signIn) throw new PlacetError('not-found', 'You have no sign-in with this id');
    call.node.signIns.end(signIn);
    return { ended: true as const };
  },
});
