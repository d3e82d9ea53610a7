import { existsSync } from 'node:fs';
import { extname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import helmet from '@fastify/helmet';
import staticFiles from '@fastify/static';
import type { FastifyInstance } from 'fastify';
import { PlacetError } from '../errors.js';
import type { SiteOptions } from './site.js';

const BUILT = fileURLToPath(new URL('../../dist/portal', import.meta.url));
const PAGE = 'index.html';
/** Vite names these by their content. */
const HASHED = 'assets/';
const NOT_THE_PORTALS = /^(v1|docs|fhir|cds-services|oauth)(\/|$)/;

const [SELF, NONE] = [["'self'"], ["'none'"]];
const POLICY = {
  'default-src': NONE,
  'script-src': SELF,
  'style-src': SELF,
  'img-src': [...SELF, 'data:'],
  'font-src': SELF,
  'connect-src': SELF,
  'manifest-src': SELF,
  'form-action': SELF,
  'base-uri': NONE,
  'frame-ancestors': NONE,
};

/** The built portal at `/`. Its own addresses, such as `/sharing/new`, all give its one page. */
export async function servePortal(scope: FastifyInstance, { portal = BUILT }: SiteOptions) {
  const route = { method: ['GET', 'HEAD'], schema: { hide: true } };
  if (!existsSync(join(portal, PAGE))) {
    const missing = new PlacetError('not-found', 'The portal is not built; run `npm run build`');
    scope.route({ ...route, url: '/', handler: () => Promise.reject(missing) });
    return;
  }
  await scope.register(helmet, {
    contentSecurityPolicy: { useDefaults: false, directives: POLICY },
    xFrameOptions: { action: 'deny' },
    // The institution's other hosts are not the node's to decide about.
    strictTransportSecurity: { includeSubDomains: false },
  });
  await scope.register(staticFiles, {
    root: portal,
    serve: false,
    preCompressed: true,
    cacheControl: false,
    dotfiles: 'ignore',
  });
  scope.addHook('onSend', async ({ url }, reply) => {
    const lasting = url.startsWith(`/${HASHED}`) && reply.statusCode < 400;
    reply.header('cache-control', lasting ? 'public, max-age=31536000, immutable' : 'no-cache');
    reply.header('vary', 'accept-encoding');
  });
  scope.route<{ Params: { '*': string } }>({
    ...route,
    url: '/*',
    handler({ params: { '*': path } }, reply) {
      const isFile = path.startsWith(HASHED) || (extname(path) !== '' && !path.includes('/'));
      if (NOT_THE_PORTALS.test(path)) reply.callNotFound();
      else void reply.sendFile(isFile ? path : PAGE);
    },
  });
}
