import { invalid, PlacetError } from '../errors.js';
import type { NodeSettings } from './settings.js';

export interface Content {
  readonly type: string;
  readonly bytes: Buffer;
}

/** Stands in released text for the address of the server that it came from. */
const HIDDEN_ORIGIN = 'https://source.invalid';

/** Fetches assets that stay on an institution's own server. */
export class Pointers {
  constructor(private readonly settings: NodeSettings) {}

  check(holder: string, pointer: string): URL {
    if (!URL.canParse(pointer)) throw invalid('pointer', 'is not an absolute URL');
    const url = new URL(pointer);
    const allowed = this.settings.pointerOrigins.some(
      ({ institution, origin }) => institution === holder && origin === url.origin,
    );
    if (allowed && url.username + url.password === '' && /^https?:$/.test(url.protocol)) return url;
    const cause = "must lead to one of your institution's configured origins, with no user name";
    throw invalid('pointer', cause, 'origin-not-allowed');
  }

  async fetch(holder: string, pointer: string): Promise<Content> {
    const { pointerSeconds, assetBytes } = this.settings.limits;
    try {
      const url = this.check(holder, pointer);
      // A redirect could lead anywhere, so none is followed.
      const signal = AbortSignal.timeout(pointerSeconds * 1000);
      const response = await fetch(url, { redirect: 'error', signal });
      if (!response.ok) {
        await response.body?.cancel();
        throw new Error('The server refused');
      }
      const type = response.headers.get('content-type') ?? 'application/octet-stream';
      return { type, bytes: hideOrigin(await readUpTo(response, assetBytes), type, url.origin) };
    } catch (cause) {
      if (cause instanceof PlacetError && cause.code === 'source-unavailable') throw cause;
      // The cause may name the address, and stays out of the answer.
      const message = 'The server that holds this asset did not deliver it; try again later';
      throw new PlacetError('source-unavailable', message, { cause });
    }
  }
}

async function readUpTo(response: Response, limit: number): Promise<Buffer> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of (response.body ?? []) as AsyncIterable<Uint8Array>) {
    chunks.push(chunk);
    size += chunk.length;
    if (size > limit) {
      throw new PlacetError('source-unavailable', `It is over the limit assetBytes (${limit})`);
    }
  }
  return Buffer.concat(chunks);
}

/** Servers write their own address into what they serve, as in a Bundle's links. */
function hideOrigin(bytes: Buffer, type: string, origin: string): Buffer {
  if (!/json|xml|^text\//i.test(type)) return bytes;
  // Latin-1 maps bytes to characters one to one, so the rest passes through in any encoding.
  const text = [origin, origin.replaceAll('/', '\\/')].reduce(
    (left, spelling) => left.replaceAll(spelling, HIDDEN_ORIGIN),
    bytes.toString('latin1'),
  );
  return Buffer.from(text, 'latin1');
}
