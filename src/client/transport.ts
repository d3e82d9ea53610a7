// HTTP to one node. It uses node:http, since `fetch` gives up on an answer after five minutes,
// which a large import outlasts, and refuses some ports.
import { request as http, type ClientRequest, type IncomingMessage } from 'node:http';
import { request as https } from 'node:https';
import { getSystemErrorMap } from 'node:util';
import type { Signature } from '../contract/signing/inputs.js';
import { invalid, PlacetError } from '../errors.js';
import type { Problem } from '../http/problem.js';
import { Content } from './content.js';

export interface ClientOptions {
  /** Where the node is, such as `http://127.0.0.1:8470`. */
  readonly url: string;
  readonly token?: string;
  /** For a proxy or guardian: the delegation under which every call acts for its patient. */
  readonly delegation?: string;
}

export interface CallOptions {
  readonly signal?: AbortSignal;
  /** A write that is repeated with the same key takes effect once. */
  readonly idempotencyKey?: string;
  /** A patient's, from `sign`. */
  readonly signature?: Signature;
}

export interface Payload {
  readonly type: string;
  readonly bytes: Uint8Array | AsyncIterable<Uint8Array>;
}

export class Transport {
  readonly #url: URL;
  readonly #token: string;
  readonly #delegation: string | undefined;

  constructor({ url, token = '', delegation }: ClientOptions) {
    const parsed = /^https?:\/\//i.test(url) && URL.canParse(url) ? new URL(url) : undefined;
    if (parsed?.search !== '' || parsed.username + parsed.password !== '') {
      throw invalid('url', 'must be like http://127.0.0.1:8470, with no user name or query');
    }
    this.#url = parsed;
    this.#token = headerText('token', token.trim());
    // An empty one, as from a variable that is not set, must not mean acting for oneself.
    if (delegation === '') throw invalid('delegation', 'must not be empty');
    this.#delegation = delegation && headerText('delegation', delegation);
  }

  /** Sends to a path under `/v1`, always at this node: no redirect is followed. */
  async send(method: string, path: string, payload?: Payload, options: CallOptions = {}) {
    const { signal, idempotencyKey: key, signature } = options;
    const request = (this.#url.protocol === 'https:' ? https : http)(this.#url, {
      method,
      path: `${this.#url.pathname.replace(/\/+$/, '')}/v1${path}`,
      signal,
      headers: {
        ...(this.#token && { authorization: `Bearer ${this.#token}` }),
        ...(this.#delegation && { 'placet-delegation': this.#delegation }),
        ...(key !== undefined && { 'idempotency-key': headerText('Idempotency-Key', key) }),
        ...(signature && { 'placet-signature': JSON.stringify(signature) }),
        ...(payload && { 'content-type': payload.type }),
        // Node works the length out by itself for a POST, but not for a DELETE.
        ...(payload?.bytes instanceof Uint8Array && { 'content-length': payload.bytes.length }),
      },
    });
    const response = await new Promise<IncomingMessage>((resolve, reject) => {
      request.on('response', resolve).on('error', (cause) => {
        reject(this.#failure('no answer from', cause, signal));
      });
      upload(request, payload?.bytes).catch(reject);
    });

    const type = response.headers['content-type'] ?? 'application/octet-stream';
    const content = new Content(type, this.#read(response, signal));
    const status = response.statusCode ?? 0;
    if (status >= 200 && status < 300) return content;
    const problem = (await content.json().catch(() => undefined)) as Partial<Problem> | undefined;
    if (problem?.code && problem.detail) throw new PlacetError(problem.code, problem.detail);
    const cause = `${this.#url.origin} answered with HTTP status ${status}, and not as a node does`;
    throw invalid('url', cause, 'unavailable');
  }

  async *#read(response: IncomingMessage, signal?: AbortSignal): AsyncGenerator<Buffer> {
    try {
      yield* response as AsyncIterable<Buffer>;
    } catch (cause) {
      throw this.#failure('an unfinished answer from', cause as Error, signal);
    }
  }

  #failure(what: string, cause: NodeJS.ErrnoException, signal?: AbortSignal): Error {
    if (signal?.aborted) return signal.reason as Error;
    // A name with several addresses fails once for each.
    const first = (cause as { errors?: NodeJS.ErrnoException[] }).errors?.[0] ?? cause;
    const why =
      first.code === 'EPROTO'
        ? 'TLS failed; it may speak plain http'
        : (getSystemErrorMap().get(first.errno ?? 0)?.[1] ?? first.message);
    return new PlacetError('unavailable', `url: ${what} ${this.#url.origin}: ${why}`, { cause });
  }
}

/** The path under `/v1` of a URL that a node gave out. Its origin must never get the token. */
export function pathOf(url: string): string {
  const { pathname = '', search = '' } = URL.canParse(url) ? new URL(url) : {};
  // Behind a proxy, a node's own URLs may have a prefix that this client's address lacks.
  const start = pathname.lastIndexOf('/v1/');
  if (start === -1) throw invalid('url', 'is not one that a node gave out');
  return pathname.slice(start + '/v1'.length) + search;
}

function headerText(field: string, text: string): string {
  if (/[^ -~]/.test(text)) throw invalid(field, 'must be one line of ASCII text');
  return text;
}

/** Takes a chunk only when the last has left, and stops if the node answers early to refuse. */
async function upload(request: ClientRequest, bytes: Payload['bytes'] | undefined): Promise<void> {
  if (bytes === undefined || bytes instanceof Uint8Array) {
    request.end(bytes);
    return;
  }
  const progress = { over: false, resume: (): void => undefined };
  const stop = () => {
    progress.over = true;
    progress.resume();
  };
  request.on('close', stop).on('response', (response) => {
    stop();
    if (!request.writableEnded) response.on('close', () => request.destroy());
  });
  try {
    for await (const chunk of bytes) {
      if (progress.over) return;
      await new Promise<void>((resolve) => {
        progress.resume = resolve;
        request.write(chunk, () => {
          resolve();
        });
      });
    }
    request.end();
  } catch (error) {
    // Breaking off tells the node that the upload is incomplete, so that it keeps nothing.
    request.destroy();
    throw error;
  }
}
