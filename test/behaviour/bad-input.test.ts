import { beforeAll, describe, expect, it } from 'vitest';
import * as routes from '../../src/http/routes.js';
import { useConsortium } from '../support/consortium.js';
import { scene, verdict } from '../support/scene.js';

const world = useConsortium();
let cast;
beforeAll(async () => {
  cast = await scene(world, {});
});

function expectProblem({ status, headers, body }, expected, detail = /./) {
  expect({ status, type: headers.get('content-type'), body }).toMatchObject({
    status: expected,
    type: expect.stringContaining('application/problem+json'),
    body: { status, code: expect.any(String), detail: expect.stringMatching(detail) },
  });
}

describe('a rule', () => {
  const grant = (more) => ({ effect: 'grant', purpose: 'treatment', to: '2099', ...more });

  it.each([
    [grant({ datatype: 'allergy' }), /^datatype: unknown field/],
    [grant({ except: [{ rol: 'nurse' }] }), /^except\[0\]\.rol: unknown field/],
    [grant({ except: [{ role: 'nurs' }] }), /^except\[0\]\.role: /],
    [grant({ except: [{ processor: 'nobody' }] }), /^except\[0\]\.processor: /],
    [grant({ except: { role: 'nurse' } }), /^except: /],
    [grant({ purpose: undefined }), /^purpose: /],
    [grant({ to: undefined }), /^to: /],
    [grant({ to: '2099-02-30' }), /^to: /],
    [grant({ to: 2099 }), /^to: /],
    [grant({ from: '2100' }), /^to: /],
    [grant({ dataFrom: '2021', dataTo: '2020' }), /^dataTo: /],
    [grant({ role: null }), /^role: /],
    [grant({ role: '' }), /^role: /],
    [grant({ role: 'constructor' }), /^role: /],
    [grant({ processor: '' }), /^processor: /],
    [grant({ effect: 'allow' }), /^effect: /],
    [{ effect: 'block', asset: 'mistyped' }, /^asset: /],
    ['{"effect":"block","effect":"grant","purpose":"any","to":"2099"}', /"effect"|'effect'/],
    ['{"effect":"block","__proto__":{"role":"nurse"}}', /__proto__/],
    ['{"effect":"block"', /^body: /],
    ['{"effect":"block"}{}', /^body: /],
  ])('%j is refused with its field, and changes nothing', async (rule, detail) => {
    expectProblem(await cast.patient.call('POST', '/consents', rule), 400, detail);
    expect(await cast.patient.all('/consents?history=true')).toEqual([]);
  });
});

describe('a body', () => {
  const json = '{\r\n"name": "Zoë 李"\r\n}';
  const utf16 = (text) => Buffer.from(text, 'utf16le');

  it.each([
    ['UTF-8 with a BOM', Buffer.from(`\ufeff${json}`)],
    ['UTF-16LE with a BOM', utf16(`\ufeff${json}`)],
    ['UTF-16BE without one', utf16(json).swap16()],
  ])('is read as %s', async (_, bytes) => {
    const { id } = await world.east.post('/processors', bytes);
    expect(await world.east.all('/processors')).toContainEqual(
      expect.objectContaining({ id, name: 'Zoë 李' }),
    );
  });

  it('is refused in a code page, or under another media type', async () => {
    const latin1 = Buffer.from('{"name":"Zoë"}', 'latin1');
    expectProblem(await world.east.call('POST', '/processors', latin1), 400, /UTF-8/);
    for (const type of ['text/plain', 'application/x-www-form-urlencoded', 'json', '']) {
      const answer = await world.east.call('POST', '/processors', json, { 'content-type': type });
      expectProblem(answer, 415, /^Content-Type: /);
    }
  });

  it('may have depth 64 and no more', async () => {
    const { nurse, patient } = await scene(world, {});
    const nested = (depth) => JSON.parse('['.repeat(depth) + ']'.repeat(depth));
    await nurse.add(patient, 'document', nested(63));
    await expect(nurse.add(patient, 'document', nested(64))).rejects.toThrow('jsonDepth');
    expectProblem(await nurse.call('POST', '/assets', '['.repeat(200_000)), 400, /jsonDepth/);
  });

  it('may have 1 MB and no more', async () => {
    const send = (size) => world.east.call('POST', '/processors', '{"name":"A"}'.padEnd(size));
    expect((await send(2 ** 20)).status).toBe(201);
    expectProblem(await send(2 ** 20 + 1), 413, /bodyBytes/);
  });
});

describe('an asset', () => {
  it.each([
    [{}, /^content: /],
    [{ content: 1, pointer: 'http://source.invalid/' }, /^content: /],
    [{ content: 1, dataType: 'clinical' }, /^dataType: /],
    [{ content: 1, dataType: [] }, /^dataType: /],
    [{ content: 1, date: 'yesterday' }, /^date: /],
    [{ content: { resourceType: 'patient' } }, /^content\.resourceType: .*Patient/],
    [{ content: { resourceType: 'PATIENT ' } }, /^content\.resourceType: .*Patient/],
  ])('with %j is refused', async (fields, detail) => {
    const asset = { patient: cast.patient.identifier, dataType: 'document', ...fields };
    expectProblem(await cast.nurse.call('POST', '/assets', asset), 400, detail);
    expect(await cast.patient.all('/assets')).toEqual([]);
  });

  it.each([
    [null],
    [''],
    [{ resourceType: 7, constructor: 1, toJSON: 2 }],
    [{ resourceType: 'Observation', id: [], code: 5, contained: [null], effectiveDateTime: {} }],
    [{ isLosslessNumber: true, value: '1' }],
    [{ isLosslessNumber: true, toString: 1 }],
  ])('with the odd content %j comes back the same', async (content) => {
    const patient = await world.north.enrolPatient();
    const { id } = await cast.nurse.add(patient, 'document', content);
    expect(await patient.get(`/assets/${id}`)).toEqual(content);
  });
});

describe('every route', () => {
  const ODD_BODIES = [undefined, 'null', '[]', '"x"', '1e999', '{"x":1}', '\0', '{"a":"\\ud800"'];
  const ODD_IDS = [
    '%00',
    '%ff',
    '%',
    '__proto__',
    'pat_1',
    'registry',
    '%2F',
    'é',
    'x'.repeat(3000),
  ];
  const ODD_QUERIES = ['limit=0', 'limit=1001', 'limit=1.5', 'limit=1&limit=2', 'cursor=', 'x=1'];
  const callable = Object.entries(routes).filter(
    ([, { callers, params, body, query }]) =>
      !callers.includes('operator') && (params ?? body ?? query),
  );

  it.each(callable)('%s refuses odd bodies, ids and queries as a problem', async (_, route) => {
    const { method, path, callers } = route;
    const party = { patient: cast.patient, processor: cast.doctor }[callers[0]] ?? world.south;
    const at = (id) => path.replace(/:\w+/g, id);
    const takesBody = route.body ?? route.takes;
    const answers = await Promise.all([
      ...(takesBody ? ODD_BODIES : []).map((body) => party.call(method, at('role'), body)),
      ...(route.params ? ODD_IDS : []).map((id) => party.call(method, at(id))),
      ...(route.query ? ODD_QUERIES : []).map((query) => party.call(method, `${at('x')}?${query}`)),
    ]);
    expect(answers.length).toBeGreaterThan(0);
    for (const answer of answers) expectProblem(answer, expect.toBeOneOf([400, 404]));
  });

  it('refuses an unknown path or method, and an overlong Idempotency-Key', async () => {
    const { patient } = cast;
    expectProblem(await patient.call('GET', '/nothing'), 404);
    expectProblem(await patient.call('PUT', '/consents', {}), 404);
    const key = { 'idempotency-key': 'k'.repeat(256) };
    expectProblem(await patient.call('POST', '/consents', { effect: 'block' }, key), 400, /key/);
  });

  it('refuses a token under another scheme', async () => {
    const authorization = `Basic ${cast.patient.token}`;
    const answer = await cast.patient.call('GET', '/me', undefined, { authorization });
    expect(await verdict(answer)).toBe('401 unauthenticated');
    expect(answer.headers.get('www-authenticate')).toBe('Bearer');
  });
});
