// Who sent a request, by token or by cookie, and whether their browser meant to send it.
import { timingSafeEqual } from 'node:crypto';
import { unescape } from 'node:querystring';
import type { FastifyRequest } from 'fastify';
import { ANONYMOUS, type Caller } from '../../contract/core/caller.js';
import { invalid } from '../../errors.js';
import type { PlacetNode } from '../../service/node.js';
import { hashOfSecret } from '../../service/sign-in/handles.js';
import type { SignIn } from '../../service/sign-in/sign-ins.js';
import { baseUrlOf, type SiteOptions } from '../site.js';
import { signInCookie } from './cookies.js';

export interface Identity {
  readonly caller: Caller;
  /** The token that was sent, or what the sign-in was made with. */
  readonly credential?: string;
  readonly signIn?: SignIn;
  /** Set for a program. */
  readonly scopes?: readonly string[];
}

declare module 'fastify' {
  interface FastifyRequest {
    identity: Identity;
  }
}

export function identify(node: PlacetNode, request: FastifyRequest, site: SiteOptions): Identity {
  const [, token] = /^Bearer +(\S+)$/i.exec(request.headers.authorization ?? '') ?? [];
  if (token !== undefined) return node.bearerOf(token);
  const basic = basicIn(request);
  const program = basic && node.programs.bySecret(...basic);
  if (program) return program;
  // A proxy in front of the portal may have a Basic of its own.
  const cookie = signInCookie.read(request, site);
  const signIn = cookie === undefined ? undefined : node.signIns.find(cookie);
  if (!signIn) return { caller: ANONYMOUS };
  return { caller: signIn.account, credential: signIn.credential, signIn };
}

/** A client's id and secret. OAuth has them percent-encoded. */
export function basicIn({ headers }: FastifyRequest): [id: string, secret: string] | undefined {
  const [, encoded] = /^Basic +(\S+)$/i.exec(headers.authorization ?? '') ?? [];
  if (encoded === undefined) return undefined;
  const [id = '', ...rest] = Buffer.from(encoded, 'base64')
    .toString()
    .split(':')
    .map((one) => unescape(one));
  return [id, rest.join(':')];
}

/**
 * Refuses what another origin's page made a browser send. SameSite alone would let in the
 * institution's other hosts, and even a GET here can release data.
 */
export function checkOrigin(request: FastifyRequest, site: SiteOptions): void {
  const { origin, 'sec-fetch-site': relation } = request.headers;
  const own =
    relation === undefined
      ? origin === undefined || `${baseUrlOf(request, site)}/`.startsWith(`${origin}/`)
      : relation === 'same-origin' || relation === 'none';
  if (!own) throw invalid('Origin', "only the node's own pages may send this", 'csrf');
}

export function checkCsrfToken({ headers }: FastifyRequest, { csrfToken }: SignIn): void {
  const digest = (text: string) => Buffer.from(hashOfSecret(text));
  if (timingSafeEqual(digest(String(headers['x-csrf-token'])), digest(csrfToken))) return;
  throw invalid('X-CSRF-Token', 'must be the csrfToken of this sign-in', 'csrf');
}
