import swagger from '@fastify/swagger';
import swaggerUi from '@fastify/swagger-ui';
import type { FastifyInstance } from 'fastify';
import { jsonSchemaTransform, jsonSchemaTransformObject } from 'fastify-type-provider-zod';
import { VERSION } from '../version.js';

const UPLOAD = { schema: { type: 'string', format: 'binary' } };
const FILES = { type: 'object', properties: { file: { type: 'array', items: UPLOAD.schema } } };

/** `/openapi.json`, and a reference page at `/docs` that loads nothing from elsewhere. */
export async function describeApi(app: FastifyInstance): Promise<void> {
  await app.register(swagger, {
    openapi: {
      openapi: '3.1.0',
      info: {
        title: 'Placet',
        version: VERSION,
        description: 'Patient consent for medical data sharing.',
      },
      components: {
        securitySchemes: {
          bearer: { type: 'http', scheme: 'bearer' },
          cookie: {
            type: 'apiKey',
            in: 'cookie',
            name: '__Host-placet',
            description: 'Set by a sign-in. A POST or DELETE also needs the header X-CSRF-Token.',
          },
        },
      },
    },
    transform: jsonSchemaTransform,
    transformObject(document) {
      const api = jsonSchemaTransformObject(document);
      // The one body that is streamed, and so has no schema that parses it.
      const content = {
        'application/fhir+json': UPLOAD,
        'application/fhir+ndjson': UPLOAD,
        'multipart/form-data': { schema: FILES },
      };
      Object.assign(api.paths?.['/v1/imports']?.post ?? {}, { requestBody: { content } });
      return api;
    },
  });
  await app.register(swaggerUi, {
    routePrefix: '/docs',
    staticCSP: true,
    transformStaticCSP: (header) =>
      header.replace(/ (https:|validator\.swagger\.io)|upgrade-insecure-requests;/g, ''),
    uiConfig: { layout: 'BaseLayout', validatorUrl: null },
    theme: { title: 'Placet API' },
  });
  app.get('/openapi.json', { schema: { hide: true } }, () => app.swagger());
}
