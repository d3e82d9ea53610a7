// Large content that is no FHIR resource. Nothing reads it on its way in, so it stays bytes.
import { hash } from 'node:crypto';
import { decodeText } from '../bytes/text.js';
import { parseJson, stringifyJson } from './json.js';

export class OpaqueJson {
  /** Private, so that nothing that walks a body walks these. */
  readonly #bytes: Buffer;

  /** @param bytes one line of JSON */
  constructor(bytes: Buffer) {
    this.#bytes = bytes;
  }

  get bytes(): Buffer {
    return this.#bytes;
  }

  /** For the fingerprint of a request. */
  toJSON(): string {
    return hash('sha256', this.bytes);
  }
}

/** Takes `content` out of a body. Undefined if it has none, or there may be a resource in it. */
export function splitContent(body: Buffer, maxDepth: number) {
  const parsed = parseJson(decodeText(body), maxDepth);
  if (typeof parsed !== 'object' || parsed === null || !('content' in parsed)) return undefined;
  const { content, ...rest } = parsed;
  const bytes = Buffer.from(stringifyJson(content));
  return bytes.includes('"resourceType":') ? undefined : { bytes, rest: stringifyJson(rest) };
}
