import type { FastifyReply, FastifyRequest } from 'fastify';
import { baseUrlOf, type SiteOptions } from '../site.js';

/** A cookie that no script can read and, over TLS, no other host can set. */
export class Cookie {
  constructor(
    private readonly stem: string,
    private readonly sameSite: 'strict' | 'lax',
  ) {}

  read(request: FastifyRequest, site: SiteOptions): string | undefined {
    return request.cookies[this.#describe(request, site).name];
  }

  /** It lasts until the browser closes; what it stands for has its own end on the node. */
  set(reply: FastifyReply, site: SiteOptions, value: string): void {
    const { name, ...attributes } = this.#describe(reply.request, site);
    reply.setCookie(name, value, attributes);
  }

  clear(reply: FastifyReply, site: SiteOptions): void {
    const { name, ...attributes } = this.#describe(reply.request, site);
    reply.clearCookie(name, attributes);
  }

  #describe(request: FastifyRequest, site: SiteOptions) {
    const base = baseUrlOf(request, site);
    const secure = base.startsWith('https:');
    // Browsers share cookies between the ports of a host, so two nodes there need two names.
    const [, port] = /:(\d+)(?:\/|$)/.exec(base) ?? [];
    const name = `${secure ? '__Host-' : ''}${this.stem}${port ? `-${port}` : ''}`;
    return { name, secure, httpOnly: true, sameSite: this.sameSite, path: '/' };
  }
}

export const signInCookie = new Cookie('placet', 'strict');

/** Lax, since it must come along when the provider sends the browser back. */
export const providerCookie = new Cookie('placet-oidc', 'lax');
