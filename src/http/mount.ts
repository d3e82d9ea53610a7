import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { z } from 'zod';
import { ANONYMOUS, isAccount, type Caller } from '../contract/caller.js';
import { invalid, PlacetError } from '../errors.js';
import { stringifyJson } from '../input/json.js';
import { codeOf } from '../ledger/files.js';
import { keyedHash } from '../sealing/cipher.js';
import type { SubmitOptions } from '../service/batcher.js';
import type { PlacetNode } from '../service/node.js';
import { problem, PROBLEM_TYPE, sendProblem } from './problem.js';
import type { Call, Route } from './route.js';

declare module 'fastify' {
  interface FastifyRequest {
    caller: Caller;
  }
}

const idempotencyHeader = z.looseObject({
  'idempotency-key': z
    .string()
    .min(1)
    .max(255)
    .optional()
    .describe('A request that is repeated with the same key takes effect once'),
});

/** Serves one route: guards it, parses its input, and describes it for OpenAPI. */
export function mount(
  app: FastifyInstance,
  node: PlacetNode,
  name: string,
  route: Route,
  publicUrl?: string,
): void {
  const { limits } = node.settings;
  const limit = route.takes === 'asset' ? 'assetBytes' : 'bodyBytes';
  const { status = 200, callers } = route;
  app.route({
    method: route.method,
    url: `/v1${route.path}`,
    // An asset's limit is on its content; the fields around it get the ordinary room.
    bodyLimit: limits.bodyBytes + (route.takes === 'asset' ? limits.assetBytes : 0),
    schema: schemaOf(name, route),
    // Before the body is read: a wrong caller gets no further, however much it sends.
    preParsing: async ({ caller }) => {
      if (callers.includes('anonymous') || callers.includes(caller.kind)) return;
      if (caller.kind === 'anonymous') {
        throw new PlacetError('unauthenticated', 'Authorization: a valid Bearer token is needed');
      }
      if (isAccount(caller)) await node.batcher.submit(caller, 'recordForbidden', { action: name });
      throw new PlacetError('forbidden', `This route takes a token of kind: ${callers.join(', ')}`);
    },
    errorHandler(error, _request, reply) {
      const tooLarge = codeOf(error) === 'FST_ERR_CTP_BODY_TOO_LARGE';
      const overLimit = () =>
        invalid('body', `over the limit ${limit} (${limits[limit]})`, 'too-large');
      sendProblem(reply, tooLarge ? overLimit() : error);
    },
    async handler(request, reply) {
      const caller = callers.includes('anonymous') ? ANONYMOUS : request.caller;
      const call = callOf(node, caller, request, reply, publicUrl);
      const { params, query, body } = request;
      reply.code(status);
      const answer = await route.handle(call, { params, query, body });
      return reply.sent ? reply : answer;
    },
  });
}

function callOf(
  node: PlacetNode,
  caller: Caller,
  request: FastifyRequest,
  reply: FastifyReply,
  publicUrl = `${request.protocol}://${request.host}`,
): Call {
  const options = optionsOf(node, request);
  return {
    node,
    request,
    reply,
    options,
    get me() {
      if (!isAccount(caller)) throw new Error('This route has no account');
      return caller;
    },
    url: (path) => `${publicUrl}/v1${path}`,
    submit: (name, input) => node.batcher.submit(caller, name, input, options),
  };
}

function optionsOf(
  node: PlacetNode,
  { method, url, headers, body }: FastifyRequest,
): SubmitOptions {
  const key = headers['idempotency-key'];
  if (method === 'GET' || typeof key !== 'string') return {};
  const hash = (...parts: string[]) =>
    keyedHash(node.keyring.fingerprints, ...parts).toString('hex');
  // The key too is hashed: callers put names and record numbers in them.
  return { idempotency: { key: hash(key), fingerprint: hash(method, url, stringifyJson(body)) } };
}

function schemaOf(name: string, route: Route) {
  const { summary, description, callers, params, query, body, answer, gives } = route;
  const content = (type: string, schema: z.ZodType) => ({ content: { [type]: { schema } } });
  const success = answer
    ? content('application/json', answer)
    : content(gives ?? '*/*', z.unknown());
  const parts = { params, querystring: query, body };
  return {
    operationId: name,
    summary,
    description,
    tags: [callers.length > 1 ? 'anyone signed in' : callers.join()],
    security: callers.includes('anonymous') ? [] : [{ bearer: [] }],
    ...Object.fromEntries(Object.entries(parts).filter(([, schema]) => schema)),
    ...(route.method === 'GET' ? {} : { headers: idempotencyHeader }),
    response: {
      [route.status ?? 200]: { description: summary, ...success },
      default: { description: 'A refusal or failure', ...content(PROBLEM_TYPE, problem) },
    },
  };
}
