// Registered programs: SMART Backend Services, client secrets, and scopes.
import { generateKeyPairSync, randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { SignJWT, UnsecuredJWT } from 'jose';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { useConsortium } from '../support/consortium.js';
import { fhirClientOf, resourcesIn, tokenOf } from '../support/fhir-client.js';
import { ASTHMA, bundle, DEPRESSION, person } from '../support/fhir-records.js';
import { Party } from '../support/party.js';
import { verdict } from '../support/scene.js';
import { PATIENTLY } from '../support/waiting.js';

const PAIRS = {
  RS384: generateKeyPairSync('rsa', { modulusLength: 2_048 }),
  ES384: generateKeyPairSync('ec', { namedCurve: 'P-384' }),
};
const jwkOf = (key, kid?) => ({ ...key.export({ format: 'jwk' }), kid });
const keySet = { keys: Object.entries(PAIRS).map(([kid, pair]) => jwkOf(pair.publicKey, kid)) };

const fetched = [];
const publisher = createServer(({ url }, response) => {
  fetched.push(url);
  response.end(JSON.stringify(keySet));
});
await once(publisher.listen(0, '127.0.0.1'), 'listening');
const origin = `http://127.0.0.1:${publisher.address().port}`;
afterAll(() => publisher.close().closeAllConnections());

const world = useConsortium({
  keySetOrigins: [{ institution: 'south', origin }],
  limits: { failedSignInsPerMinute: 1_000 },
});

const APP = { name: 'App', role: 'doctor', purpose: 'treatment' };
const register = (more = {}) => world.south.post('/programs', { ...APP, ...more });
const basic = ({ id, secret }) => `Basic ${Buffer.from(`${id}:${secret}`).toString('base64')}`;

let tokenUrl, patient, hers;
beforeAll(async () => {
  const discovery = await fetch(`${world.south.origin}/fhir/.well-known/smart-configuration`);
  tokenUrl = (await discovery.json()).token_endpoint;
  const { resource, has, identifier } = person();
  const conditions = [ASTHMA, DEPRESSION].map((code) => has('Condition', { code }));
  await world.north.post('/imports', bundle(resource, ...conditions));
  patient = await world.north.invitePatient(identifier);
  await patient.grant({ purpose: 'any', except: [{ dataType: 'sensitive' }] });
  hers = `Condition?patient:identifier=${tokenOf(identifier)}`;
});

function assertionOf({ id }, { alg = 'ES384', key = PAIRS[alg].privateKey, header, ...more } = {}) {
  const exp = Math.floor(Date.now() / 1000) + 290;
  return new SignJWT({ iss: id, sub: id, aud: tokenUrl, exp, jti: randomUUID(), ...more })
    .setProtectedHeader({ alg, kid: alg, typ: 'JWT', ...header })
    .sign(key);
}

async function exchange(form, headers?, url = tokenUrl) {
  const body = new URLSearchParams({ grant_type: 'client_credentials', ...form });
  const answer = await fetch(url, { method: 'POST', body, headers });
  return { status: answer.status, ...(await answer.json()) };
}

const TYPE = 'urn:ietf:params:oauth:client-assertion-type:jwt-bearer';
const present = async (jwt, more = {}) =>
  exchange({ client_assertion_type: TYPE, client_assertion: await jwt, ...more });
const clientWith = (token) => fhirClientOf({ ...world.south, token }, '');

describe('a program with a key', () => {
  it.for(Object.keys(PAIRS))('reads what she allows by an assertion in %s', async (alg) => {
    const program = await register({ keySet, name: `App ${alg}` });
    expect(program.secret).toBeUndefined();
    const answer = await present(assertionOf(program, { alg }), { scope: 'system/*.read' });
    expect(answer).toMatchObject({ token_type: 'bearer', expires_in: 300, scope: 'system/*.read' });
    const { body } = await clientWith(answer.access_token).raw(hers);
    expect(resourcesIn(body).map(({ code }) => code)).toEqual([ASTHMA]);
    expect((await patient.get('/audit?limit=1')).items).toMatchObject([
      { processor: { name: `App ${alg}` }, role: 'doctor', purpose: 'treatment', count: 1 },
    ]);
  });

  it('can use an assertion once, even at the same moment', async () => {
    const jwt = await assertionOf(await register({ keySet }));
    const answers = await Promise.all([jwt, jwt, jwt].map((one) => present(one)));
    expect(
      answers
        .map(({ error = 'none' }) => error)
        .sort()
        .join(),
    ).toBe('invalid_client,invalid_client,none');
  });

  it("gets OAuth's own error for an assertion that is wrong in any way", async () => {
    const [program, other, bySecret] = [
      await register({ keySet }),
      await register({ keySet }),
      await register(),
    ];
    const now = Math.floor(Date.now() / 1000);
    const stranger = generateKeyPairSync('ec', { namedCurve: 'P-384' }).privateKey;
    const wrong = [
      ...[{ exp: now - 60 }, { exp: now + 3_600 }, { exp: undefined }, { jti: undefined }],
      ...[{ aud: 'https://other.invalid/token' }, { sub: other.id }, { iss: 'pat_1' }],
      ...[{ key: stranger }, { header: { jku: `${origin}/other` } }],
      { alg: 'RS256', key: PAIRS.RS384.privateKey, header: { kid: 'RS384' } },
    ].map((more) => assertionOf(program, more));
    const unsigned = new UnsecuredJWT({ iss: program.id, sub: program.id, aud: tokenUrl }).encode();
    for (const [at, jwt] of [...wrong, unsigned, 'nonsense', assertionOf(bySecret)].entries()) {
      expect(await present(jwt), `${at}`).toMatchObject({ status: 401, error: 'invalid_client' });
    }
    expect(fetched).not.toContain('/other');
    for (const [more, error] of [
      [{ client_id: other.id }, 'invalid_client'],
      [{ grant_type: 'password' }, 'unsupported_grant_type'],
      [{ scope: 'patient/*.rs system/*.write' }, 'invalid_scope'],
      [{ client_assertion_type: 'other' }, 'invalid_request'],
    ]) {
      expect((await present(assertionOf(program), more)).error).toBe(error);
    }
  });

  it('may publish its keys, at an origin that the operator has listed for its institution', async () => {
    const keySetUrl = `${origin}/keys`;
    const program = await register({ keySetUrl });
    expect((await present(assertionOf(program, { header: { jku: keySetUrl } }))).status).toBe(200);
    expect(fetched).toContain('/keys');
    const elsewhere = world.north.call('POST', '/programs', { ...APP, keySetUrl });
    expect(await verdict(elsewhere)).toBe('400 origin-not-allowed');
  });

  it.for([
    ['a private key', () => ({ keySet: { keys: [jwkOf(PAIRS.ES384.privateKey)] } })],
    [
      'another curve',
      () => ({ keySet: { keys: [jwkOf(generateKeyPairSync('ed25519').publicKey)] } }),
    ],
    ['a shared key', () => ({ keySet: { keys: [{ kty: 'oct', k: 'AAAA' }] } })],
    ['a scope that gives nothing', () => ({ scopes: ['user/*.rs'] })],
  ])('is not registered with %s', async ([, more]) => {
    const call = world.south.call('POST', '/programs', { ...APP, ...more() });
    expect(await verdict(call)).toBe('400 invalid-input');
  });
});

describe('a program with a secret', () => {
  it('gets a token by Basic or a form, or reads by Basic alone', async () => {
    const program = await register();
    const { id: client_id, secret: client_secret } = program;
    expect((await exchange({ client_id, client_secret })).scope).toBe('system/*.rs');
    expect((await exchange({}, { authorization: basic(program) })).status).toBe(200);
    const by = async (one) =>
      (await clientWith('').raw(hers, { headers: { authorization: basic(one) } })).status;
    expect([await by(program), await by({ ...program, secret: 'wrong' })]).toEqual([200, 401]);
    expect((await exchange({ client_id, client_secret: 'wrong' })).error).toBe('invalid_client');
  });

  it('loses it and every token when it is revoked, and its institution must delete', async () => {
    const program = await register();
    const { access_token: token } = await exchange({}, { authorization: basic(program) });
    expect((await clientWith(token).raw(hers)).body.total).toBe(1);
    await world.south.delete(`/processors/${program.id}`);
    await world.south.post('/invitations', { processor: program.id });
    for (const one of [token, program.secret])
      expect((await clientWith(one).raw(hers)).status).toBe(401);
    expect((await exchange({}, { authorization: basic(program) })).error).toBe('invalid_client');
    expect((await world.south.all('/programs')).at(-1)).toMatchObject({
      id: program.id,
      state: 'revoked',
    });
    expect(await world.south.all('/obligations')).toMatchObject([
      { processor: { id: program.id } },
    ]);
    expect(await world.north.all('/programs')).toEqual([]);
  });

  it('ends with the expiring token that registered it', async () => {
    const { token, expiresAt } = await world.south.post('/tokens', { name: 'Short', to: '2090' });
    expect(await new Party(world.south.origin, token).post('/programs', APP)).toMatchObject({
      expiresAt,
    });
  });
});

describe("a program's scopes and purpose", () => {
  it('narrow each way of reading, with a token and with the secret itself', async () => {
    const narrow = await register({ scopes: ['system/Condition.rs'] });
    const wide = await register();
    const asked = await exchange({ scope: 'system/Condition.rs' }, { authorization: basic(wide) });
    for (const token of [narrow.secret, asked.access_token]) {
      const client = clientWith(token);
      const typesAt = async (path) => {
        const { status, body } = await client.raw(path);
        return status === 200 ? resourcesIn(body).map(({ resourceType }) => resourceType) : status;
      };
      const [{ subject }] = resourcesIn((await client.raw(hers)).body);
      const everything = `${subject.reference}/$everything`;
      expect(await typesAt(`${hers}&_include=*`)).toEqual(['Condition']);
      expect(await typesAt(everything)).toEqual(['Condition']);
      for (const path of [
        subject.reference,
        `${everything}?_type=Patient`,
        hers.replace('Condition', 'Goal'),
      ]) {
        expect(await typesAt(path), path).toBe(403);
      }

      const started = await client.raw('$export', { headers: { prefer: 'respond-async' } });
      const location = started.headers.get('content-location');
      await expect.poll(async () => (await client.raw(location)).status, PATIENTLY).toBe(200);
      expect((await client.raw(location)).body.output).toMatchObject([{ type: 'Condition' }]);
      expect((await client.raw(`${location}/Patient`)).status).toBe(403);
      expect((await client.raw(hers, { headers: { 'placet-purpose': 'CLINTRCH' } })).status).toBe(
        403,
      );
    }
  });

  it('cannot be got round through the API, where it can only see to its obligations', async () => {
    const program = new Party(world.south.origin, (await register()).secret);
    const terms = {
      patient: patient.identifier,
      role: 'doctor',
      institution: 'south',
      purpose: 'treatment',
    };
    expect(await verdict(program.call('POST', '/access/patient', terms))).toBe('403 forbidden');
    expect(await verdict(program.call('POST', '/tokens', { name: 'Mine' }))).toBe('403 forbidden');
    expect(await program.all('/obligations')).toEqual([]);
    expect(await verdict(program.call('POST', '/obligations/x/confirm'))).toBe('404 not-found');
  });
});

it('CDS Hooks knows a program by the names that were registered for it, and no others', async () => {
  const actor = { system: 'urn:example:organisations', value: '17' };
  const program = new Party(world.south.origin, (await register({ actors: [actor] })).secret);
  const hook = 'patient-consent-consult';
  const as = (one) =>
    program.call('POST', `${program.origin}/cds-services/${hook}`, {
      ...{ hook, hookInstance: '1' },
      context: { patientId: [patient.identifier], actor: [one] },
    });
  expect(await verdict(as(actor))).toBe('200');
  expect(await verdict(as({ ...actor, value: '18' }))).toBe('403 forbidden');
});
