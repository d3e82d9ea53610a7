import { STATUS_CODES } from 'node:http';
import type { FastifyReply } from 'fastify';
import { z } from 'zod';
import { ERROR_STATUS, PlacetError, type ErrorCode } from '../errors.js';
import { printable } from '../input/printable.js';
import { codeOf } from '../ledger/files.js';
import { FHIR_JSON } from './streams/content.js';

export const PROBLEM_TYPE = 'application/problem+json';

/** RFC 9457. */
export const problem = z
  .object({
    type: z.string(),
    title: z.string(),
    status: z.number().int(),
    code: z.enum(Object.keys(ERROR_STATUS) as ErrorCode[]),
    detail: z.string(),
  })
  .meta({ id: 'Problem' });
export type Problem = z.output<typeof problem>;

export function problemOf(error: unknown): Problem {
  const { code, message } = error instanceof PlacetError ? error : translate(error);
  const status = ERROR_STATUS[code];
  const title = STATUS_CODES[status] ?? 'Error';
  return {
    type: `urn:placet:problem:${code}`,
    title,
    status,
    code,
    detail: printable(message, 900),
  };
}

export function sendProblem(reply: FastifyReply, error: unknown, asFhir = false): FastifyReply {
  const body = problemOf(error);
  // An outage is logged where it is noticed, once, and not by each request that meets it.
  const level = body.code === 'unavailable' ? 'debug' : 'error';
  if (body.status >= 500) reply.log[level]({ err: error }, 'a request failed');
  if (body.status === 401) reply.header('www-authenticate', 'Bearer');
  const passes = [429, 503, 507].includes(body.status);
  if (passes && !reply.hasHeader('retry-after')) reply.header('retry-after', '1');
  reply.code(body.status).type(asFhir ? FHIR_JSON : PROBLEM_TYPE);
  return reply.send(JSON.stringify(asFhir ? outcomeOf(body) : body));
}

const ISSUE_TYPES: Partial<Record<number, string>> = {
  400: 'invalid',
  401: 'login',
  403: 'forbidden',
  404: 'not-found',
  429: 'throttled',
};

function outcomeOf({ status, code, detail }: Problem) {
  const type = code === 'not-supported' ? code : (ISSUE_TYPES[status] ?? 'exception');
  const details = { coding: [{ system: 'urn:placet:problem', code }], text: detail };
  return { resourceType: 'OperationOutcome', issue: [{ severity: 'error', code: type, details }] };
}

/** The HTTP library's own refusals, in Placet's codes. Anything else says nothing of its cause. */
function translate(error: unknown): PlacetError {
  if (codeOf(error) === 'FST_ERR_CTP_INVALID_MEDIA_TYPE') {
    return new PlacetError('unsupported-media-type', 'Content-Type: must be application/json');
  }
  if (error instanceof Error && 'statusCode' in error && Number(error.statusCode) < 500) {
    return new PlacetError('invalid-input', error.message);
  }
  return new PlacetError('internal', 'The node failed; its log has the place');
}
