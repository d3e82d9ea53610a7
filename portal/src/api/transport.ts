import { actUnder, delegation } from './acting.js';
import { ApiError } from './error.js';
import { leave } from './leave.js';
import { claimRenewal } from './presence.js';
import type { Problem } from './types.js';

/** What a delegate does as themself on her pages: sign out, and read what is not hers. */
const OWN_PATHS = ['/v1/sign-in', '/v1/delegations', '/v1/hierarchies'];

let csrfToken: string | undefined;

export function setCsrfToken(token: string | undefined): void {
  csrfToken = token;
}

/** Resolves only with a successful answer. Whatever a URL's origin, it goes to this page's node. */
export async function send(url: string, init: RequestInit = {}): Promise<Response> {
  const headers = new Headers(init.headers);
  if (csrfToken !== undefined) headers.set('x-csrf-token', csrfToken);
  if (!claimRenewal()) headers.set('placet-background', 'true');
  const { pathname, search } = new URL(url, location.origin);
  const isActing = delegation !== undefined && !OWN_PATHS.includes(pathname);
  if (delegation && isActing) headers.set('placet-delegation', delegation);
  const response = await fetch(pathname + search, { ...init, headers }).catch(() => {
    throw new ApiError('offline');
  });
  if (response.ok) return response;

  const error = await errorOf(response);
  // A wrong CSRF token means that another tab has signed in, perhaps as someone else.
  if (error.code === 'unauthenticated' || error.code === 'csrf') leave();
  else if (
    isActing &&
    (error.code === 'delegation-ended' || (pathname === '/v1/me' && error.isRefusal))
  )
    actUnder(undefined);
  throw error;
}

async function errorOf(response: Response): Promise<ApiError> {
  const isProblem = response.headers.get('content-type')?.includes('problem+json');
  if (!isProblem) return new ApiError('unavailable', `HTTP ${response.status}`, response.status);
  return ApiError.of((await response.json()) as Problem);
}

/** The values of an NDJSON answer, as they arrive. */
export async function* linesOf(response: Response): AsyncGenerator {
  const reader = response.body?.pipeThrough(new TextDecoderStream()).getReader();
  let rest = '';
  while (reader) {
    const { value, done } = await reader.read().catch(() => {
      throw new ApiError('offline');
    });
    const lines = (value ?? '\n').split('\n');
    lines[0] = rest + (lines[0] ?? '');
    rest = lines.pop() ?? '';
    for (const line of lines) if (line.trim() !== '') yield JSON.parse(line);
    if (done) return;
  }
}
