// The node as the client of someone else's authorisation server.
import type { ClientAuth, Configuration } from 'openid-client';
import { z } from 'zod';

export const library = () => import('openid-client');
type Library = Awaited<ReturnType<typeof library>>;

export const TIMEOUT_SECONDS = 10;

export const serverUrl = z
  .url()
  .regex(
    /^https:|^http:\/\/(localhost|127\.0\.0\.1)(:\d+)?(\/|$)/,
    'must be https, or on loopback',
  );

export const secretMethod = z.enum(['client_secret_basic', 'client_secret_post']);

/** Left out, the method is Basic, unless the server says that it takes only the other. */
export function bySecret(
  oauth: Library,
  secret: string,
  method?: z.output<typeof secretMethod>,
): ClientAuth {
  return (server, ...request) => {
    const known = server.token_endpoint_auth_methods_supported;
    const isPost = method
      ? method === 'client_secret_post'
      : known?.includes('client_secret_basic') === false;
    (isPost ? oauth.ClientSecretPost : oauth.ClientSecretBasic)(secret)(server, ...request);
  };
}

/** What lets the library call a server without TLS, which {@link serverUrl} keeps to loopback. */
export const allowancesFor = (oauth: Library, url: string): ((one: Configuration) => void)[] =>
  // eslint-disable-next-line @typescript-eslint/no-deprecated -- marked so only to stand out
  url.startsWith('http:') ? [oauth.allowInsecureRequests] : [];
