import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { z } from 'zod';
import { ANONYMOUS, isAccount } from '../contract/core/caller.js';
import { Sight } from '../contract/delegations/sight.js';
import { signature } from '../contract/signing/inputs.js';
import { invalid, PlacetError } from '../errors.js';
import { parseJson, stringifyJson } from '../input/json/json.js';
import { parseInput } from '../input/schema.js';
import { codeOf } from '../ledger/files.js';
import { keyedHash } from '../sealing/cipher.js';
import type { SubmitOptions } from '../service/commit/batcher.js';
import type { PlacetNode } from '../service/node.js';
import type { Gate } from './auth/gate.js';
import { problem, PROBLEM_TYPE, sendProblem } from './problem.js';
import type { Call, Route } from './route.js';
import { baseUrlOf, type SiteOptions } from './site.js';

/** What all routes share. */
export interface Host {
  readonly node: PlacetNode;
  readonly site: SiteOptions;
  readonly gate: Gate;
}

const SECURITY: Record<string, string[]>[] = [{ bearer: [] }, { cookie: [] }];

/** For each byte of an asset. A file comes in base64. */
const ROOM = { asset: 1, file: 4 / 3, upload: 0, form: 0 };

const header = (description: string) => z.string().min(1).optional().describe(description);

const headersOf = ({ method, signable, delegable }: Route) =>
  z.looseObject({
    ...(method !== 'GET' && {
      'idempotency-key': z
        .string()
        .min(1)
        .max(255)
        .optional()
        .describe('A request that is repeated with the same key takes effect once'),
    }),
    ...(signable && { 'placet-signature': header("The patient's signature, as JSON") }),
    ...(delegable && { 'placet-delegation': header('The id of the one under which you act') }),
  });

/** Serves one route: guards it, parses its input, and describes it for OpenAPI. */
export function mount(app: FastifyInstance, host: Host, name: string, route: Route): void {
  const { limits } = host.node.settings;
  const limit = route.takes === 'asset' || route.takes === 'file' ? 'assetBytes' : 'bodyBytes';
  app.route({
    method: route.method,
    url: route.standard ? route.path : `/v1${route.path}`,
    // An asset's limit is on its content; the fields around it get the ordinary room.
    bodyLimit: limits.bodyBytes + Math.ceil(limits.assetBytes * ROOM[route.takes ?? 'upload']),
    config: {
      ...(route.hasContent && { hasContent: true }),
      ...(route.takes === 'form' && { takesForm: true }),
    },
    schema: schemaOf(name, route),
    preParsing: (request) => host.gate.admit(request, name, route),
    errorHandler(error, _request, reply) {
      const tooLarge = codeOf(error) === 'FST_ERR_CTP_BODY_TOO_LARGE';
      const overLimit = () =>
        invalid('body', `over the limit ${limit} (${limits[limit]})`, 'too-large');
      sendProblem(reply, tooLarge ? overLimit() : error, route.standard === 'fhir');
    },
    async handler(request, reply) {
      const call = callOf(host, route, reply);
      const { params, query, body } = request;
      reply.code(route.status ?? 200);
      const handle = () => route.handle(call, { params, query, body });
      const answer = await (route.attempt ? call.attempt(handle) : handle());
      return reply.sent ? reply : answer;
    },
  });
}

function callOf({ node, site, gate }: Host, route: Route, reply: FastifyReply): Call {
  const { request } = reply;
  const { identity } = request;
  const caller = route.callers.includes('anonymous') ? ANONYMOUS : identity.caller;
  const baseUrl = baseUrlOf(request, site);
  const options = {
    ...optionsOf(node, request),
    signature: route.signable && signatureIn(request),
  };
  let sight: Sight | undefined;
  return {
    node,
    site,
    identity,
    baseUrl,
    request,
    reply,
    options,
    get me() {
      if (!isAccount(caller)) throw new Error('This route has no account');
      return caller;
    },
    get sight() {
      return (sight ??= new Sight(node.mirror, this.me, node.mirror.now()));
    },
    attempt: (run) => gate.attempt(reply, run),
    holdStream() {
      gate.holdStream(reply, this.me);
    },
    url: (path) => `${baseUrl}/v1${path}`,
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

function signatureIn({ headers }: FastifyRequest) {
  const text = headers['placet-signature'];
  try {
    return typeof text === 'string' ? parseInput(signature, parseJson(text)) : undefined;
  } catch (error) {
    throw error instanceof PlacetError ? invalid('Placet-Signature', error.message) : error;
  }
}

function schemaOf(name: string, route: Route) {
  const { summary, description, callers, duties, params, query, body, answer, gives } = route;
  const content = (type: string, schema: z.ZodType) => ({ content: { [type]: { schema } } });
  const success = answer
    ? content('application/json', answer)
    : content(gives ?? '*/*', z.unknown());
  const parts = { params, querystring: query, body };
  return {
    operationId: name,
    // Each has its own description: `/fhir/metadata` and `/cds-services`.
    hide: route.standard !== undefined,
    summary,
    description:
      [description, duties && `Also for the duty: ${duties.join(', ')}.`].join(' ').trim() ||
      undefined,
    tags: [callers.length > 1 ? 'anyone signed in' : callers.join()],
    security: callers.includes('anonymous') ? [] : SECURITY,
    ...Object.fromEntries(Object.entries(parts).filter(([, schema]) => schema)),
    ...((route.method !== 'GET' || route.delegable) && { headers: headersOf(route) }),
    response: {
      [route.status ?? 200]: { description: summary, ...success },
      default: { description: 'A refusal or failure', ...content(PROBLEM_TYPE, problem) },
    },
  };
}
