import type { FastifyReply } from 'fastify';
import type { Content } from '../service/pointers.js';

export const NDJSON = 'application/x-ndjson';

/** Content is someone else's text: a browser must never run it as a page of the node. */
export function sendContent(reply: FastifyReply, { type, bytes }: Content): FastifyReply {
  return reply
    .type(type)
    .header('content-security-policy', "sandbox; default-src 'none'")
    .send(bytes);
}
