// An institution's programs. `DELETE /processors/{id}` revokes one.
import { createPublicKey } from 'node:crypto';
import { z } from 'zod';
import { identifier } from '../../contract/core/inputs.js';
import type { Rows } from '../../contract/core/table.js';
import { credentials } from '../../contract/credentials/tables.js';
import { programLists, programs } from '../../contract/programs/tables.js';
import { processorById } from '../../contract/staff/roles.js';
import * as transactions from '../../contract/transactions.js';
import { invalid } from '../../errors.js';
import { isScope } from '../../fhir/search/scopes.js';
import { algorithmOf } from '../../service/oauth/access-tokens.js';
import { urlAtOrigin } from '../../service/origins.js';
import { listOf, listPage, pageQuery } from '../paging.js';
import { route } from '../route.js';
import { instant, iso, isoIfSet } from '../views/time.js';

const programView = z
  .object({
    id: z.string().describe('Its `client_id`, and its id as a processor'),
    name: z.string(),
    state: z.enum(['active', 'revoked']),
    proof: z.enum(['keys', 'key-set-url', 'secret']),
    keySetUrl: z.string().optional(),
    role: z.string().optional(),
    purpose: z.string().optional(),
    scopes: z.array(z.string()).readonly(),
    actors: z.array(identifier).readonly().optional(),
    registeredAt: instant,
    registeredBy: z.string().optional(),
    expiresAt: instant.optional().describe('If what registered it expires'),
  })
  .meta({ id: 'Program' });

function viewProgram(rows: Rows, now: number, id: string): z.output<typeof programView> {
  const program = rows.get(programs, id);
  const { keys, keySetUrl, actors, registeredAt = 0, registeredBy } = program ?? {};
  const credential = rows.get(credentials, id, program?.credential);
  const { terms, scopes = [], expiresAt } = credential ?? {};
  return {
    ...{ id, name: processorById(rows, id).name, keySetUrl, scopes, actors, registeredBy },
    state: credential && (expiresAt ?? Infinity) > now ? 'active' : 'revoked',
    proof: keys ? 'keys' : keySetUrl === undefined ? 'secret' : 'key-set-url',
    ...{ role: terms?.role, purpose: terms?.purpose },
    ...{ registeredAt: iso(registeredAt), expiresAt: isoIfSet(expiresAt) },
  };
}

const scope = z.string().refine(isScope, 'must be like system/*.rs or system/Observation.read');
const jwk = z.looseObject({ kty: z.string(), kid: z.string().max(256).optional() });

export const registerProgram = route({
  method: 'POST',
  path: '/programs',
  summary: 'Register a program that reads `/fhir` in a role at your institution',
  description: 'Give `keySet` or `keySetUrl`. With neither, it gets a client secret.',
  callers: ['institution'],
  body: transactions.registerProgram.input
    .omit({ keys: true, token: true, madeWith: true })
    .extend({
      scopes: z.array(scope).min(1).max(200).default(['system/*.rs']),
      keySet: z
        .looseObject({ keys: z.array(jwk).min(1).max(8) })
        .optional()
        .describe('Its public keys as a JWK Set: RSA, or EC on P-384'),
    }),
  status: 201,
  answer: z.object({
    ...programView.shape,
    secret: z.string().optional().describe('Shown only here'),
  }),
  async handle({ node, me, identity, submit }, { body: { keySet, ...given } }) {
    const { handles, mirror, settings } = node;
    if (given.keySetUrl !== undefined) {
      if (keySet) throw invalid('keySet', 'give either that or keySetUrl');
      urlAtOrigin(settings.keySetOrigins, me.id, 'keySetUrl', given.keySetUrl);
    }
    const { id, sealedToken } = await submit('registerProgram', {
      ...given,
      keys: keySet?.keys.map((key, at) => publicPartOf(key, `keySet.keys[${at}]`)),
      token: handles.newToken(),
      madeWith: identity.credential,
    });
    const view = viewProgram(mirror, mirror.now(), id);
    return { ...view, secret: view.proof === 'secret' ? handles.reveal(sealedToken) : undefined };
  },
});

const LEAST_RSA_BITS = 2_048;

function publicPartOf(given: z.output<typeof jwk>, field: string): Record<string, string> {
  if ('d' in given) throw invalid(field, 'is a private key; give only its public part');
  let key;
  try {
    key = createPublicKey({ key: given, format: 'jwk' });
  } catch {
    throw invalid(field, 'is not a public key as a JWK');
  }
  const { modulusLength = LEAST_RSA_BITS } = key.asymmetricKeyDetails ?? {};
  if (!algorithmOf(key) || modulusLength < LEAST_RSA_BITS) {
    throw invalid(field, `must be RSA of ${LEAST_RSA_BITS} bits or more, or EC on P-384`);
  }
  const { kid } = given;
  return { ...(key.export({ format: 'jwk' }) as Record<string, string>), ...(kid && { kid }) };
}

export const listPrograms = route({
  method: 'GET',
  path: '/programs',
  summary: 'The programs that you have registered, oldest first',
  callers: ['institution'],
  query: pageQuery,
  answer: listOf(programView),
  handle(call, { query }) {
    const { mirror } = call.node;
    return listPage(call, query, {
      path: '/programs',
      table: programLists,
      view: (id) => viewProgram(mirror, mirror.now(), id),
    });
  },
});
