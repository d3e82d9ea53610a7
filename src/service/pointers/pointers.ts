import { PlacetError } from '../../errors.js';
import { urlAtOrigin } from '../origins.js';
import type { NodeSettings } from '../settings.js';
import type { Content } from './content.js';
import { hideAddress } from './hide-address.js';

/** Fetches assets that stay on an institution's own server. */
export class Pointers {
  constructor(private readonly settings: NodeSettings) {}

  check(holder: string, pointer: string): URL {
    return urlAtOrigin(this.settings.pointerOrigins, holder, 'pointer', pointer);
  }

  async fetch(holder: string, pointer: string): Promise<Content> {
    const { pointerSeconds, assetBytes } = this.settings.limits;
    const signal = AbortSignal.timeout(pointerSeconds * 1000);
    try {
      const url = this.check(holder, pointer);
      // A redirect could lead anywhere, so none is followed.
      const response = await fetch(url, { redirect: 'error', signal });
      // Any other success is no content, a part of it, or a promise of it.
      if (response.status !== 200) {
        await response.body?.cancel();
        throw unavailable(`answered with status ${response.status}`);
      }
      const bytes = await readUpTo(response, assetBytes);
      return hideAddress({ type: response.headers.get('content-type') ?? '', bytes }, url);
    } catch (cause) {
      if (cause instanceof PlacetError && cause.code === 'source-unavailable') throw cause;
      if (signal.aborted) throw unavailable(`is over the limit pointerSeconds (${pointerSeconds})`);
      // The cause may name the address, and stays out of the answer.
      throw unavailable('did not deliver it; try again later', cause);
    }
  }
}

const unavailable = (what: string, cause?: unknown) =>
  new PlacetError('source-unavailable', `The server that holds this asset ${what}`, { cause });

export async function readUpTo(response: Response, limit: number): Promise<Buffer> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of (response.body ?? []) as AsyncIterable<Uint8Array>) {
    chunks.push(chunk);
    size += chunk.length;
    if (size > limit) throw unavailable(`sent more than the limit assetBytes (${limit})`);
  }
  return Buffer.concat(chunks);
}
