import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import Provider from 'oidc-provider';
import { afterAll, beforeAll } from 'vitest';
import { providersFile } from '../../src/service/sign-in/oidc.js';

const FORM = `<!doctype html><link rel="icon" href="data:,">
<form method="post"><label>Login <input name="login"></label><button>Continue</button></form>`;

/** Lets in whoever types a name. The library's own pages would load fonts from elsewhere. */
async function interact(provider, request, response) {
  if (request.method === 'GET') return response.setHeader('content-type', 'text/html').end(FORM);
  const accountId = new URLSearchParams(await text(request)).get('login');
  const grant = new provider.Grant({ accountId, clientId: 'placet' });
  grant.addOIDCScope('openid');
  const result = { login: { accountId }, consent: { grantId: await grant.save() } };
  await provider.interactionFinished(request, response, result);
}

/** A real OpenID Connect provider on loopback, for north and south. East's does not answer. */
export function useProvider(world, authMethod = 'client_secret_basic') {
  const server = createServer();
  const known = {};
  beforeAll(async () => {
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const issuer = (known.issuer = `http://127.0.0.1:${server.address().port}`);
    const node = world.north.origin.replace('127.0.0.1', 'localhost');
    const callback = `${node}/v1/sign-in/oidc/callback`;
    const provider = new Provider(issuer, {
      clients: [
        {
          client_id: 'placet',
          client_secret: 'secret',
          redirect_uris: [callback],
          token_endpoint_auth_method: authMethod,
        },
      ],
      clientAuthMethods: [authMethod],
      features: { devInteractions: { enabled: false } },
      pkce: { required: () => true },
      cookies: { keys: ['key'] },
      ttl: { Interaction: 600, Session: 600, Grant: 600, AccessToken: 600, IdToken: 600 },
      // Everyone has one address, so that anything bound by it would show.
      claims: { openid: ['sub', 'email'] },
      findAccount: (_context, sub) => ({
        accountId: sub,
        claims: () => ({ sub, email: 'shared@example.org' }),
      }),
    });
    const handle = provider.callback();
    server.on('request', (request, response) =>
      request.url.startsWith('/interaction/')
        ? interact(provider, request, response)
        : handle(request, response),
    );
    const client = { issuer, clientId: 'placet', clientSecret: 'secret' };
    const providers = providersFile.parse([
      { ...client, institution: 'north', label: 'North ID' },
      { ...client, institution: 'south', label: 'South ID' },
      { ...client, institution: 'east', label: 'East ID', issuer: `${issuer}/absent` },
    ]);
    await world.restart(undefined, { providers });
  });
  afterAll(() => void server.close().closeAllConnections());
  return known;
}

/** A real authorisation server for programs: one with a secret, and one for each of these keys. */
export async function tokenServer(keys) {
  const server = createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const issuer = `http://127.0.0.1:${server.address().port}`;
  const program = (id, method, more) => ({
    ...{ client_id: id, token_endpoint_auth_method: method, ...more },
    ...{ grant_types: ['client_credentials'], redirect_uris: [], response_types: [] },
  });
  const provider = new Provider(issuer, {
    clients: [
      program('secret', 'client_secret_post', { client_secret: 'secret' }),
      ...Object.entries(keys).map(([id, key]) => {
        const jwks = { keys: [{ ...key.export({ format: 'jwk' }), kid: id }] };
        return program(id, 'private_key_jwt', { jwks });
      }),
    ],
    enabledJWA: { clientAuthSigningAlgValues: ['RS384', 'ES384'] },
    features: { devInteractions: { enabled: false }, clientCredentials: { enabled: true } },
    cookies: { keys: ['key'] },
    ttl: { ClientCredentials: () => own.seconds },
  });
  const own = { tokenUrl: `${issuer}/token`, seconds: 300, issued: [] };
  provider.on('grant.success', ({ body }) => own.issued.push(body.access_token));
  server.on('request', provider.callback());
  return Object.assign(own, { close: () => void server.close().closeAllConnections() });
}
