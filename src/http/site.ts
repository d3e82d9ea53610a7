import type { FastifyRequest } from 'fastify';
import type { Account } from '../contract/core/caller.js';
import type { Identifier } from '../contract/core/inputs.js';

export interface Persona {
  readonly account: Account;
  /** A patient's, so that a visitor can look her up as a clinician. */
  readonly identifier?: Identifier;
}

/** How a node shows itself to the outside. */
export interface SiteOptions {
  /** What URLs in answers begin with. By default, the address that the request was sent to. */
  readonly publicUrl?: string;
  /** A certificate chain and its key, in PEM. */
  readonly tls?: { readonly cert: Buffer; readonly key: Buffer };
  /** The addresses of proxies whose X-Forwarded headers are believed. */
  readonly trustProxy?: readonly string[];
  /** The origins of pages that may call `/fhir` and CDS Hooks. */
  readonly corsOrigins?: readonly string[];
  /** What the portal's forms offer, so that staff need not type a system's URI. */
  readonly identifierSystems?: readonly { readonly system: string; readonly label: string }[];
  /** What Prometheus must send. Without it, only this host gets the metrics. */
  readonly metricsToken?: string;
  /** The folder of the built portal. */
  readonly portal?: string;
  /** Whom anyone may sign in as, by name. Refused unless the consortium was founded as a demo. */
  readonly personas?: ReadonlyMap<string, Persona>;
}

/** The node's address as the caller knows it, with no slash at its end. */
export const baseUrlOf = (request: FastifyRequest, { publicUrl }: SiteOptions) =>
  publicUrl ?? `${request.protocol}://${request.host}`;
