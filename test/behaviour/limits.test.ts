import { setTimeout as pause } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { afterAll, describe, expect, it } from 'vitest';
import { useConsortium } from '../support/consortium.js';
import { bundle, ndjson, person } from '../support/fhir-records.js';
import { scene, times } from '../support/scene.js';
import { answering, sourceServer } from '../support/source-server.js';
import { PATIENTLY } from '../support/waiting.js';

const source = await sourceServer();
afterAll(() => source.close());

const forType = (code) => [{ system: 'http://hl7.org/fhir/resource-types', code }];
const world = useConsortium({
  hierarchies: {
    institution: [
      { id: 'hospitals', parent: 'any' },
      ...['north', 'south'].map((id) => ({ id, parent: 'hospitals' })),
    ],
    dataType: [
      { id: 'document', parent: 'any', codes: forType('DocumentReference') },
      { id: 'findings', parent: 'any', codes: forType('Condition') },
      { id: 'diagnosis', parent: 'findings' },
      { id: 'rest', parent: 'any', codes: forType('Resource') },
    ],
  },
  consortiumLimits: { liveRules: 3, treeNodes: 40, treeDepth: 5, invitationSeconds: 8 },
  limits: {
    ...{ bodyBytes: 4_000, assetBytes: 20_000, bundleBytes: 60_000, jsonDepth: 12 },
    ...{ requestsPerSecond: 150, queuedCommands: 20, pointerSeconds: 1, listedRejections: 2 },
  },
  pointerOrigins: [{ institution: 'east', origin: source.origin }],
});

const naming = (status, limit) => ({ status, detail: expect.stringContaining(limit) });
const bodyOf = async (call) => (await call).body;
const nested = (depth) => JSON.parse('['.repeat(depth) + ']'.repeat(depth));

describe("a consortium's own trees", () => {
  it('replace the defaults, keep the required data types, and group the members', async () => {
    const { patient, doctor, nurse, seenBy } = await scene(world);
    const ids = (await patient.get('/hierarchies')).dataType.map(({ id }) => id);
    expect(ids).toEqual(expect.arrayContaining(['diagnosis', 'identity', 'mental-health']));
    expect(ids).not.toContain('clinical');
    await patient.grant({ institution: 'hospitals' });
    expect([await seenBy(doctor), await seenBy(nurse)]).toEqual([['note'], []]);
  });

  it('never file a resource outside the group that stands for its type', async () => {
    const her = person();
    const records = ['DocumentReference', 'Flag', 'Condition'].map((type) => her.has(type));
    const report = await world.north.post('/imports', bundle(her.resource, ...records));
    expect(report.storedByDataType).toEqual({ identity: 1, document: 1, rest: 1 });
    expect(report.rejections).toMatchObject([{ place: 'entry 4' }]);
  });
});

describe('a refusal names its limit:', () => {
  it('bodyBytes', async () => {
    const send = (size) => world.south.call('POST', '/processors', '{"name":"A"}'.padEnd(size));
    expect((await send(4_000)).status).toBe(201);
    expect((await send(4_001)).body).toMatchObject(naming(413, 'bodyBytes (4000)'));
  });

  it('assetBytes and jsonDepth, for an asset', async () => {
    const { patient, nurse } = await scene(world, {});
    const asset = { patient: patient.identifier, dataType: 'document' };
    const add = (content) => bodyOf(nurse.call('POST', '/assets', { ...asset, content }));
    await Promise.all([add('x'.repeat(19_998)), add(nested(11))]);
    expect(await add('x'.repeat(19_999))).toMatchObject(naming(413, 'assetBytes (20000)'));
    expect(await add('x'.repeat(50_000))).toMatchObject(naming(413, 'assetBytes (20000)'));
    expect(await add(nested(12))).toMatchObject(naming(400, 'jsonDepth'));
    expect(await patient.all('/assets')).toHaveLength(2);
  });

  it('bundleBytes, also under gzip, while NDJSON may have any length', async () => {
    const her = person();
    const padded = () => her.has('Flag', { text: { div: 'x'.repeat(10_000) } });
    const all = [her.resource, ...Array.from({ length: 9 }, padded)];
    for (const body of [bundle(...all), gzipSync(JSON.stringify(bundle(...all)))]) {
      const answer = await world.north.call('POST', '/imports', body);
      expect(answer.body).toMatchObject(naming(413, 'bundleBytes'));
    }
    const report = await world.north.post('/imports', ndjson(...all));
    expect(report).toMatchObject({ stored: 10, patientsEnrolled: 1 });
  });

  it('assetBytes and jsonDepth in an import, which lists up to listedRejections', async () => {
    const her = person();
    const excess = ['x'.repeat(20_000), nested(12), nested(99)].map((x) => her.has('Flag', { x }));
    expect(await world.east.post('/imports', ndjson(her.resource, ...excess))).toMatchObject({
      stored: 1,
      rejected: 3,
      rejections: [/assetBytes/, /jsonDepth/].map((r) => ({ reason: expect.stringMatching(r) })),
    });
  });

  it('liveRules, until one is deleted', async () => {
    const patient = await world.north.enrolPatient();
    const [first] = await times(3, () => patient.grant());
    await expect(patient.grant()).rejects.toThrow('liveRules (3)');
    await patient.delete(`/consents/${first.id}`);
    expect((await patient.block()).status).toBe('active');
  });

  it('treeNodes and treeDepth', async () => {
    const propose = (length, parentOf) => {
      const nodes = Array.from({ length }, (_, i) => ({ id: `n${i}`, parent: parentOf(i) }));
      return bodyOf(world.south.call('POST', '/hierarchies/role', { nodes }));
    };
    const chained = (i) => (i === 0 ? 'any' : `n${i - 1}`);
    expect(await propose(40, () => 'any')).toMatchObject(naming(409, 'treeNodes (40)'));
    expect(await propose(6, chained)).toMatchObject(naming(409, 'treeDepth (5)'));
    expect(await propose(5, chained)).toMatchObject({ approvals: ['south'] });
  });

  it('assetBytes and pointerSeconds, for what a pointer leads to', async () => {
    const { patient, nurse } = await scene(world, {});
    for (const [handler, limit] of [
      [answering('1'.repeat(20_001)), 'assetBytes (20000)'],
      [() => {}, 'pointerSeconds (1)'],
      [(response) => response.write('['), 'pointerSeconds (1)'],
    ]) {
      const pointer = source.serve(handler);
      const { id } = await nurse.add(patient, 'document', undefined, { pointer });
      expect(await bodyOf(patient.call('GET', `/assets/${id}`))).toMatchObject(naming(502, limit));
    }
  });

  /** Sends bursts until the node turns one call away. */
  async function refusalUnder(size, status, call) {
    let refusal;
    const burst = async () =>
      (refusal = (await times(size, call)).find((a) => a.status === status));
    await expect.poll(burst, { ...PATIENTLY, interval: 1_100 }).toBeDefined();
    return { ...refusal.body, retryAfter: refusal.headers.get('retry-after') };
  }

  it('requestsPerSecond, for that caller alone', async () => {
    const [hasty, calm] = await times(2, () => world.east.enrolPatient());
    expect(await refusalUnder(500, 429, () => hasty.call('GET', '/me'))).toMatchObject({
      ...naming(429, 'requestsPerSecond (150)'),
      retryAfter: '1',
    });
    expect((await calm.get('/me')).id).toBe(calm.id);
  });

  it('queuedCommands', async () => {
    const patient = await world.south.enrolPatient();
    expect(await refusalUnder(100, 503, () => patient.call('GET', '/assets/x'))).toMatchObject({
      ...naming(503, 'queuedCommands (20)'),
      retryAfter: '1',
    });
  });
});

it('lets an invitation lapse after invitationSeconds', async () => {
  const { invitation, expiresAt } = await world.north.post('/processors', { name: 'Late' });
  const left = Date.parse(expiresAt) - Date.now();
  expect(left).toBeLessThanOrEqual(8_000);
  await pause(left + 500);
  await expect(world.north.redeem(invitation)).rejects.toThrow('invalid-invitation');
});
