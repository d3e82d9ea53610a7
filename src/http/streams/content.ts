import { Readable } from 'node:stream';
import type { FastifyReply } from 'fastify';
import { giveWay } from '../../input/give-way.js';
import type { Content } from '../../service/pointers/content.js';

export const FHIR_JSON = 'application/fhir+json';
export const FHIR_NDJSON = 'application/fhir+ndjson';
export const PDF = 'application/pdf';
export const NDJSON = 'application/x-ndjson';

/** Content is someone else's text: a browser must never run it as a page of the node. */
export function sendContent(reply: FastifyReply, { type, bytes, name }: Content): FastifyReply {
  if (name !== undefined) reply.header('content-disposition', contentDisposition(name));
  return reply
    .type(type)
    .header('content-security-policy', "sandbox; default-src 'none'")
    .send(bytes);
}

/** Reads no page ahead: each must be decided only when the caller takes it. */
export const sendPages = (
  reply: FastifyReply,
  type: string,
  pages: Iterable<string> | AsyncIterable<Buffer | string>,
) =>
  reply.type(type).send(Readable.from(givingWay(pages), { objectMode: false, highWaterMark: 0 }));

/** Streams a file for the browser to save. */
export function sendFile(
  reply: FastifyReply,
  type: string,
  name: string,
  parts: Iterable<string | Buffer> | AsyncIterable<string | Buffer>,
) {
  return reply
    .type(type)
    .header('content-disposition', `attachment; filename="placet-${name}"`)
    .send(Readable.from(givingWay(parts), { objectMode: false }));
}

/** A reader that keeps up would otherwise have the node to itself. */
async function* givingWay<Part>(parts: Iterable<Part> | AsyncIterable<Part>) {
  for await (const part of parts) {
    yield part;
    await giveWay();
  }
}

/** RFC 8187, for a name that someone typed. */
function contentDisposition(name: string): string {
  const encoded = Array.from(Buffer.from(name), (byte) => {
    const character = String.fromCharCode(byte);
    return /[\w.-]/.test(character) ? character : `%${byte.toString(16).padStart(2, '0')}`;
  });
  return `attachment; filename*=UTF-8''${encoded.join('')}`;
}
