import type { FastifyInstance, FastifyRequest } from 'fastify';
import type { SiteOptions } from './site.js';

const OF_STANDARDS = /^\/(fhir|cds-services)([/?]|$)/;

/** Lets pages of these origins call `/fhir` and CDS Hooks, with a token and never a cookie. */
export async function allowOrigins(app: FastifyInstance, { corsOrigins = [] }: SiteOptions) {
  if (corsOrigins.length === 0) return;
  const allowed = {
    origin: [...corsOrigins],
    methods: ['GET', 'POST', 'DELETE'],
    exposedHeaders: ['content-location', 'retry-after'],
    maxAge: 600,
  };
  const delegator = ({ url }: FastifyRequest) =>
    Promise.resolve(OF_STANDARDS.test(url) ? allowed : { origin: false });
  await app.register(import('@fastify/cors'), { delegator });
}
