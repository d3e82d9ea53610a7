import cookie from '@fastify/cookie';
import rateLimit, { normalizeIP } from '@fastify/rate-limit';
import {
  fastify,
  LogController,
  type FastifyBaseLogger,
  type FastifyInstance,
  type FastifyRequest,
} from 'fastify';
import type { ZodType } from 'zod';
import { isAccount, partyOf } from '../contract/core/caller.js';
import { consortia } from '../contract/governance/tables.js';
import { invalid, PlacetError } from '../errors.js';
import { decodeText } from '../input/bytes/text.js';
import { parseJson } from '../input/json/json.js';
import { OpaqueJson } from '../input/json/opaque.js';
import { parseInput } from '../input/schema.js';
import { uploads } from '../service/isolation/isolated.js';
import type { PlacetNode } from '../service/node.js';
import { letArrivalsIn } from './arrivals.js';
import { Gate } from './auth/gate.js';
import { identify } from './auth/identity.js';
import { allowOrigins } from './cors.js';
import { JOB_BYTES } from './fhir/kick-off.js';
import { addMetrics } from './metrics.js';
import { mount } from './mount.js';
import { describeApi } from './openapi.js';
import { servePortal } from './portal.js';
import { sendProblem } from './problem.js';
import type { Route } from './route.js';
import * as routes from './routes.js';
import type { SiteOptions } from './site.js';
import * as standards from './standards.js';

const PARSED_HERE_BYTES = 2 ** 20;

export async function createServer(node: PlacetNode, site: SiteOptions = {}) {
  if (site.personas && !node.mirror.get(consortia, '')?.demo) {
    throw invalid('--data', "is not a demo's folder, so it cannot have personas", 'conflict');
  }
  const loggerInstance: FastifyBaseLogger = node.log;
  const app = fastify({
    loggerInstance,
    https: site.tls ?? null,
    trustProxy: site.trustProxy ? [...site.trustProxy] : false,
    // URLs and addresses are personal data. The metrics' hook logs the route alone.
    logController: new LogController({ disableRequestLogging: true }),
    // A HEAD of an asset would count as a release.
    exposeHeadRoutes: false,
    routerOptions: { maxParamLength: 1.5 * JOB_BYTES },
    frameworkErrors: (error, _request, reply) => void sendProblem(reply, error),
  });
  app.setErrorHandler((error, _request, reply) => sendProblem(reply, error));
  app.setNotFoundHandler(({ url }, reply) =>
    /^\/fhir\b/.test(url)
      ? sendProblem(reply, new PlacetError('not-supported', 'This endpoint is read-only'), true)
      : sendProblem(reply, new PlacetError('not-found', 'No such route; /docs lists them')),
  );
  app.setValidatorCompiler<ZodType>(({ schema }) => (data) => {
    try {
      return { value: parseInput(schema, data) };
    } catch (error) {
      return { error: error as PlacetError };
    }
  });
  app.setSerializerCompiler(() => (data) => JSON.stringify(data));

  letArrivalsIn(app);
  await allowOrigins(app, site);
  await describeApi(app);
  addMetrics(app, node, site);
  addHealthChecks(app, node);
  await app.register((scope) => servePortal(scope, site));
  await app.register(async (api) => {
    await api.register(cookie);
    await addGuards(api, node, site);
    const host = { node, site, gate: new Gate(api, node, site) };
    for (const isUpload of [false, true]) {
      await api.register((scope, _options, done) => {
        if (isUpload) takeUploads(scope);
        else takeJson(scope, node);
        for (const [name, route] of Object.entries<Route>({ ...routes, ...standards })) {
          if ((route.takes === 'upload') === isUpload) mount(scope, host, name, route);
        }
        done();
      });
    }
  });
  return app;
}

function addHealthChecks(app: FastifyInstance, node: PlacetNode): void {
  const schema = { tags: ['operations'], security: [] };
  app.get('/healthz', { schema: { ...schema, summary: 'Whether the node runs' } }, () => ({
    status: 'ok',
  }));
  app.get('/readyz', { schema: { ...schema, summary: 'Whether it can decide' } }, async () => {
    await node.ready();
    return { status: 'ready', height: node.mirror.checkpoint.position?.height };
  });
}

async function addGuards(api: FastifyInstance, node: PlacetNode, site: SiteOptions) {
  api.decorateRequest('identity');
  api.addHook('onRequest', async (request, reply) => {
    reply.headers({ 'cache-control': 'no-store', 'x-content-type-options': 'nosniff' });

    await node.current();
    request.identity = identify(node, request, site);
  });
  const { requestsPerSecond: max } = node.settings.limits;
  await api.register(rateLimit, {
    max,
    timeWindow: 1_000,
    keyGenerator: ({ identity: { caller }, ip }) =>
      isAccount(caller) ? partyOf(caller) : normalizeIP(ip),
    errorResponseBuilder: () =>
      new PlacetError('rate-limited', `Over the limit requestsPerSecond (${max})`),
  });
}

function takeJson(scope: FastifyInstance, node: PlacetNode): void {
  scope.removeAllContentTypeParsers();
  scope.addContentTypeParser('*', { parseAs: 'buffer' }, (request: FastifyRequest, bytes: Buffer) =>
    readBody(request, bytes, node.settings.limits.jsonDepth),
  );
}

async function readBody({ headers, routeOptions }: FastifyRequest, bytes: Buffer, depth: number) {
  if (bytes.length === 0) return undefined;
  const type = headers['content-type'] ?? '';
  if ('takesForm' in routeOptions.config && /^application\/x-www-form-urlencoded\b/i.test(type)) {
    return new URLSearchParams(bytes.toString());
  }
  if (!/^application\/([\w.-]+\+)?json\s*(;|$)/i.test(type)) {
    throw invalid('Content-Type', 'must be application/json', 'unsupported-media-type');
  }
  try {
    const mayBeOpaque = bytes.length > PARSED_HERE_BYTES && 'hasContent' in routeOptions.config;
    const split = mayBeOpaque && (await uploads.run('body', { bytes, depth }));
    if (!split) return parseJson(decodeText(bytes), depth);
    return { ...(parseJson(split.rest, depth) as object), content: new OpaqueJson(split.bytes) };
  } catch (error) {
    throw error instanceof PlacetError ? invalid('body', error.message, error.code) : error;
  }
}

function takeUploads(scope: FastifyInstance): void {
  scope.removeAllContentTypeParsers();
  scope.addContentTypeParser('*', (_request, _stream, done) => {
    done(null);
  });
}
