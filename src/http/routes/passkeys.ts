import { z } from 'zod';
import { ACCOUNT_KINDS, partyOf } from '../../contract/core/caller.js';
import { credentialName, type Passkey } from '../../contract/core/inputs.js';
import { holderOf } from '../../contract/credentials/credentials.js';
import { credentials } from '../../contract/credentials/tables.js';
import { PlacetError } from '../../errors.js';
import { hashOfSecret } from '../../service/sign-in/handles.js';
import { assertion, registration } from '../../service/sign-in/passkeys.js';
import { invitationBody, readInvitation } from '../auth/invitation.js';
import { ANY_DUTY, route } from '../route.js';
import { credentialView, viewCredential } from '../views/credential.js';
import { nameOf } from '../views/people.js';
import { signedInView, welcome } from '../views/sign-in.js';

const requestOptions = z
  .looseObject({ challenge: z.string() })
  .describe('For navigator.credentials.get, as JSON');

const creationOptions = requestOptions
  .extend({
    rp: z.object({ id: z.string().optional(), name: z.string() }),
    user: z.object({ id: z.string(), name: z.string(), displayName: z.string() }),
    pubKeyCredParams: z.array(z.object({ type: z.literal('public-key'), alg: z.number() })),
  })
  .describe('For navigator.credentials.create, as JSON');

const newPasskey = { response: registration, name: credentialName.optional() };

const asCredential = (passkey: Passkey, name?: string) =>
  ({ kind: 'passkey', hash: hashOfSecret(passkey.id), name, passkey }) as const;

export const beginInvitedPasskey = route({
  method: 'POST',
  path: '/invitations/passkey/options',
  summary: 'Begin to set up a passkey with an invitation',
  callers: ['anonymous'],
  attempt: true,
  body: invitationBody,
  answer: creationOptions,
  async handle({ node, baseUrl }, { body }) {
    const { invitationHash, name } = readInvitation(node, body.invitation);
    return { ...(await node.passkeys.beginRegistration(baseUrl, invitationHash, name)) };
  },
});

export const redeemWithPasskey = route({
  method: 'POST',
  path: '/invitations/passkey',
  summary: 'Exchange an invitation for a passkey, once, and sign in',
  callers: ['anonymous'],
  attempt: true,
  body: invitationBody.extend(newPasskey),
  answer: signedInView,
  async handle(call, { body }) {
    const { node, baseUrl } = call;
    const { invitationHash } = readInvitation(node, body.invitation);
    const passkey = await node.passkeys.register(baseUrl, invitationHash, body.response);
    const input = { invitationHash, credential: asCredential(passkey, body.name) };
    const { account, credential } = await call.submit('redeemForSignIn', input);
    return welcome(call, { account, method: 'passkey', credential: credential.id });
  },
});

export const beginPasskeySignIn = route({
  method: 'POST',
  path: '/sign-in/passkey/options',
  summary: 'Begin to sign in with a passkey',
  callers: ['anonymous'],
  attempt: true,
  answer: requestOptions,
  handle: async ({ node, baseUrl }) => ({ ...(await node.passkeys.beginSignIn(baseUrl)) }),
});

export const signInWithPasskey = route({
  method: 'POST',
  path: '/sign-in/passkey',
  summary: 'Sign in with a passkey',
  callers: ['anonymous'],
  attempt: true,
  body: z.strictObject({ response: assertion }),
  answer: signedInView,
  async handle(call, { body: { response } }) {
    const { node, baseUrl } = call;
    const holder = holderOf(node.standpoint, 'passkey', hashOfSecret(response.id));
    const held = holder && node.mirror.get(credentials, partyOf(holder.account), holder.credential);
    if (!holder || !held?.passkey) {
      throw new PlacetError('sign-in-failed', 'This passkey is unknown here, or was revoked');
    }
    const counter = await node.passkeys.signIn(baseUrl, held.passkey, response);
    return welcome(call, { ...holder, method: 'passkey', counter });
  },
});

export const beginPasskey = route({
  method: 'POST',
  path: '/passkeys/options',
  summary: 'Begin to add a passkey',
  callers: ACCOUNT_KINDS,
  duties: ANY_DUTY,
  answer: creationOptions,
  async handle({ node: { mirror, passkeys }, me, baseUrl }) {
    const held = mirror
      .list(credentials, partyOf(me))
      .flatMap(({ passkey, staff }) => (passkey && staff === me.staff ? [passkey] : []));
    const name = nameOf(mirror, me);
    return { ...(await passkeys.beginRegistration(baseUrl, partyOf(me), name, held)) };
  },
});

export const addPasskey = route({
  method: 'POST',
  path: '/passkeys',
  summary: 'Add a passkey',
  callers: ACCOUNT_KINDS,
  duties: ANY_DUTY,
  body: z.strictObject(newPasskey),
  status: 201,
  answer: credentialView,
  async handle(call, { body }) {
    const passkey = await call.node.passkeys.register(
      call.baseUrl,
      partyOf(call.me),
      body.response,
    );
    const input = { ...asCredential(passkey, body.name), madeWith: call.identity.credential };
    return viewCredential(call, await call.submit('addPasskey', input));
  },
});
