import { randomUUID } from 'node:crypto';
import { request } from 'node:http';
import { setTimeout as pause } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { useConsortium } from '../support/consortium.js';
import { ASTHMA, bundle, DEPRESSION, files, ndjson, person } from '../support/fhir-records.js';
import { linesOf } from '../support/party.js';
import { newIdentifier, verdict } from '../support/scene.js';

const world = useConsortium();
const importing = (body, query = '') => world.north.post(`/imports${query}`, body);
const signIn = ({ identifier }) => world.north.invitePatient(identifier);
const because = (place, reason) => ({ place, reason: expect.stringMatching(reason) });

/** The data types of a person's records other than her Patient, by id. */
async function recordsOf(who) {
  const assets = await (await signIn(who)).all('/assets');
  const records = assets.filter(({ dataType }) => dataType !== 'identity');
  return Object.fromEntries(records.map((a) => [a.record.split('/')[1], a.dataTypes.join()]));
}

describe('an import', () => {
  it.each([
    ['a Bundle', (all) => bundle(...all)],
    ['NDJSON with a BOM and CRLF', (all) => `\ufeff${ndjson(...all).replaceAll('\n', '\r\n')}`],
    ['NDJSON in UTF-16', (all) => Buffer.from(`\ufeff${ndjson(...all)}`, 'utf16le')],
    ['a gzipped Bundle', (all) => gzipSync(JSON.stringify(bundle(...all)))],
    [
      'files, one of which has bytes after its gzip data',
      ([a, ...rest]) => {
        const padded = Buffer.concat([gzipSync(ndjson(a)), Buffer.alloc(300_000)]);
        return files({ 'a.ndjson.gz': padded, b: bundle(...rest) });
      },
    ],
    [
      'files',
      ([a, b, c]) => files({ 'a.json': a, 'b.ndjson.gz': gzipSync(ndjson(b)), c: bundle(c) }),
    ],
  ])('reads %s in any order, and changes nothing the second time', async (_, pack) => {
    const her = person();
    const all = [her.has('Condition', { id: 'a' }), her.has('Claim', { id: 'b' }), her.resource];
    expect(await importing(pack(all))).toMatchObject({ stored: 3, patientsEnrolled: 1 });
    expect(await importing(pack(all.toReversed()))).toMatchObject({ stored: 0, unchanged: 3 });
    expect(await recordsOf(her)).toEqual({ a: 'condition', b: 'billing' });
  });

  it('accounts for every resource, with a place and a reason for each rejection', async () => {
    const her = person();
    const twice = her.has('Condition');
    const lines = [her.resource, twice, twice, { resourceType: 'Organization' }, '{"a":', '[]'];
    const orphans = [person().has('Condition'), { resourceType: 'Condition' }];
    const nameless = bundle({ resourceType: 'Patient' }, { request: {} });
    const report = await importing(
      files({ 'a.ndjson': ndjson(...lines, ...orphans), b: nameless }),
    );
    expect(report).toMatchObject({
      resources: 10,
      stored: 2,
      unchanged: 1,
      noPatient: 1,
      rejected: 6,
    });
    expect(report.rejections.sort((a, b) => a.place.localeCompare(b.place))).toEqual([
      because('a.ndjson line 5', /column/),
      because('a.ndjson line 6', /resourceType/),
      because('a.ndjson line 7', /neither this import nor an earlier/),
      because('a.ndjson line 8', /names no patient/),
      because('b entry 1', /identifier/),
      because('b entry 2', /no resource/),
    ]);
  });

  it('reports its progress, and then the same report', async () => {
    const her = person();
    const body = bundle(her.resource, her.has('Condition'));
    const { text } = await world.north.call('POST', '/imports?progress=true', body);
    const events = linesOf(text);
    expect(events[0]).toEqual({ progress: { settled: 0, resources: 2 } });
    expect(events.at(-1)).toMatchObject({ report: { stored: 2 } });
  });

  it('stores each resource once when it is run twice at the same time', async () => {
    const her = person();
    const body = bundle(her.resource, her.has('Condition'));
    const [one, other] = await Promise.all([importing(body), importing(body)]);
    expect([one.stored + other.stored, one.unchanged + other.unchanged]).toEqual([2, 2]);
  });

  it.each([[[0, 1]], [[1, 0]]])('spreads a label across imports in the order %j', async (order) => {
    const her = person();
    const parts = [
      her.has('Condition', { id: 'c', code: DEPRESSION }),
      her.has('Procedure', { id: 'p', reasonReference: [{ reference: 'Condition/c' }] }),
    ];
    await importing(bundle(her.resource, her.has('Condition', { id: 'a', code: ASTHMA })));
    for (const index of order) await importing(ndjson(parts[index]));
    expect(await recordsOf(her)).toEqual({
      a: 'condition',
      c: 'mental-health',
      p: 'mental-health',
    });
  });

  it('lets no misspelt type or older category system past a block', async () => {
    const her = person();
    const misspelt = ['CONDITION', 'condition', 'Conditon', 'Conditions', 'Resource'];
    const system = 'http://hl7.org/fhir/observation-category';
    const lab = her.has('Observation', {
      category: [{ coding: [{ system, code: 'Laboratory' }] }],
    });
    const report = await importing(bundle(her.resource, lab, ...misspelt.map((t) => her.has(t))));
    const [patient, doctor] = await Promise.all([signIn(her), world.south.enrolProcessor()]);
    await patient.grant();
    await Promise.all(['condition', 'lab-result'].map((dataType) => patient.block({ dataType })));
    expect(await doctor.download(await doctor.request(patient))).toEqual([her.resource]);
    expect(report.rejections).toEqual(
      misspelt.map((_, i) => because(`entry ${i + 3}`, /resourceType/)),
    );
  });
});

describe('a changed resource', () => {
  it('is a new version, which a block on that one asset still covers', async () => {
    const her = person();
    const [first, second] = ['mild', 'severe'].map((x) => her.has('Condition', { id: 'c', x }));
    await importing(bundle(her.resource, first));
    const [patient, doctor] = await Promise.all([signIn(her), world.south.enrolProcessor()]);
    const { id } = (await patient.all('/assets')).find(({ record }) => record === 'Condition/c');
    await Promise.all([patient.grant(), patient.block({ asset: id })]);
    expect(await importing(ndjson(second))).toMatchObject({ stored: 1, newVersions: 1 });
    expect(await doctor.download(await doctor.request(patient))).toEqual([her.resource]);
    expect(await patient.get(`/assets/${id}`)).toEqual(second);
    expect(await patient.get(`/assets/${id}?version=1`)).toEqual(first);
  });

  it('is not undone, nor its label lost, by importing an older export', async () => {
    const her = person();
    const version = (meta) => her.has('Condition', { id: 'c', meta });
    const newer = version({ lastUpdated: '2024-01-01T00:00:00Z', security: [{ code: 'R' }] });
    const older = version({ lastUpdated: '2023-01-01T00:00:00Z' });
    expect(await importing(bundle(her.resource, newer, older))).toMatchObject({ unchanged: 1 });
    expect(await importing(ndjson(older))).toMatchObject({ unchanged: 1, outdated: 1 });
    expect(await recordsOf(her)).toEqual({ c: 'restricted' });
  });

  it('is not replaced by the resource with the same id on another server', async () => {
    const her = person();
    const at = (server, x) => ({
      fullUrl: `https://${server}.example/Condition/c`,
      resource: her.has('Condition', { id: 'c', x }),
    });
    await importing(bundle(her.resource, at('a', 1)));
    expect(await importing(bundle(at('b', 2)))).toMatchObject({ stored: 1, newVersions: 0 });
    expect(await importing(ndjson(at('a', 3).resource))).toMatchObject({ newVersions: 1 });
    expect(await importing(bundle(at('b', 2), at('a', 3)))).toMatchObject({ unchanged: 2 });
  });

  it('that one upload has several times, undated, is the last of them at every run', async () => {
    const her = person();
    const versions = Array.from({ length: 8 }, (_, x) => her.has('Condition', { id: 'c', x }));
    const upload = ndjson(...versions.map((version) => bundle(her.resource, version)));
    await importing(upload);
    for (let run = 0; run < 3; run++) expect(await importing(upload)).toMatchObject({ stored: 0 });
    const patient = await signIn(her);
    const { url } = (await patient.all('/assets')).find(({ record }) => record === 'Condition/c');
    expect(await patient.get(url)).toEqual(versions.at(-1));
  });
});

describe("nobody gets another's records", () => {
  /** Two people who go by the same reference. */
  const namesakes = (id = randomUUID()) => [person(id), person(id)];
  const condition = (who, id) => who.has('Condition', { id });

  it('when two Bundles use one id: a reference from outside them is ambiguous', async () => {
    const [ann, bea] = namesakes();
    const a = bundle(ann.resource, condition(ann, 'a'));
    const b = bundle(bea.resource, condition(bea, 'b'));
    const report = await importing(files({ a, b, c: condition(ann, 'c') }));
    expect(report.rejections).toEqual([because('c', /Several patients/)]);
    await (await signIn(bea)).post('/erasure', { confirm: true });
    expect(await importing(ndjson(condition(bea, 'd')))).toMatchObject({ rejected: 1 });
    expect(await recordsOf(ann)).toEqual({ a: 'condition' });
  });

  it('when sources or institutions use one id', async () => {
    const [ann, bea] = namesakes();
    await importing(ann.resource, '?source=lab');
    await importing(bea.resource, '?source=ward');
    await importing(condition(ann, 'a'), '?source=lab');
    await importing(condition(bea, 'b'), '?source=ward');
    await world.south.post('/imports?source=lab', condition(bea, 'c'));
    expect([await recordsOf(ann), await recordsOf(bea)]).toEqual([
      { a: 'condition' },
      { b: 'condition' },
    ]);
  });

  it('when servers use one id', async () => {
    const [ann, bea] = namesakes();
    const at = (server, resource) => ({
      fullUrl: `https://${server}.example/fhir/${resource.resourceType}/${resource.id}`,
      resource,
    });
    const records = [at('a', condition(ann, 'a')), at('b', condition(bea, 'b'))];
    expect(await importing(bundle(at('a', ann.resource), ...records))).toMatchObject({
      rejected: 1,
    });
    await importing(bundle(at('b', bea.resource)));
    await importing(bundle(...records));
    expect([await recordsOf(ann), await recordsOf(bea)]).toEqual([
      { a: 'condition' },
      { b: 'condition' },
    ]);
  });

  it.each([
    ['has no identifier', (patient) => JSON.stringify({ ...patient, identifier: [] })],
    ['has a misspelt type', (patient) => JSON.stringify({ ...patient, resourceType: 'patient' })],
    ['cannot be read', (patient) => JSON.stringify(patient).replace('{', '{"name":1,')],
  ])("when a Bundle's own Patient %s", async (_, spoil) => {
    const [ann, bea] = namesakes();
    const b = JSON.stringify(bundle({ resource: 0 }, condition(bea, 'b')));
    const upload = { a: ann.resource, b: b.replace(':0', `:${spoil(bea.resource)}`) };
    expect(await importing(files(upload))).toMatchObject({ stored: 1, rejected: 2 });
    expect(await recordsOf(ann)).toEqual({});
  });

  it('when identifiers, or a reference and its identifier, disagree', async () => {
    const [ann, bea, both, twin] = [person(), person(), person(), person()];
    const passport = { ...newIdentifier(), system: 'urn:passport' };
    ann.resource.identifier.push(passport);
    await importing(bundle(ann.resource, bea.resource));
    both.resource.identifier = [ann.identifier, bea.identifier];
    twin.resource.identifier.push(passport);
    const { subject } = condition(ann, '');
    const named = (id, { identifier }) =>
      ann.has('Condition', { id, subject: { ...subject, identifier } });
    const doubtful = [both, twin].flatMap((who) => [who.resource, condition(who, 'x')]);
    const report = await importing(
      bundle(...doubtful, named('y', bea), named('a', ann), { request: {} }),
    );
    expect(report).toMatchObject({ stored: 1, rejected: 6, patientsEnrolled: 0 });
    expect([await recordsOf(ann), await recordsOf(bea)]).toEqual([{ a: 'condition' }, {}]);
  });
});

describe('a broken upload changes nothing', () => {
  const isEnrolled = async ({ identifier }) =>
    (await world.north.call('POST', '/invitations', { patient: identifier })).status !== 404;
  const FORM = { 'content-type': 'multipart/form-data; boundary=b' };
  const part = (text) =>
    `--b\r\nContent-Disposition: form-data; name="file"; filename="a.ndjson"\r\n\r\n${text}`;

  it.each([
    ['a Bundle cut short', (patient) => [JSON.stringify(bundle(patient, patient)).slice(0, -9)]],
    ['gzip cut short', (patient) => [gzipSync(ndjson(patient, patient)).subarray(0, -6)]],
    ['a good file and a bad one', (patient) => [files({ a: patient, b: '<Bundle/>' })]],
    ['a form cut short in a file', (patient) => [part(ndjson(patient, patient)), FORM]],
    ['a form cut short after a file', (patient) => [`${part(ndjson(patient))}\r\n--b\r\n`, FORM]],
    [
      'a form with no boundary',
      (patient) => [ndjson(patient), { 'content-type': 'multipart/form-data' }],
    ],
  ])('%s', async (_, pack) => {
    const her = person();
    const answer = world.north.call('POST', '/imports', ...pack(her.resource));
    expect(await verdict(answer)).toBe('400 invalid-input');
    expect(await isEnrolled(her)).toBe(false);
  });

  it.each([
    ['NDJSON', (text) => text, {}],
    ['a form', part, FORM],
  ])(
    'connections that drop during %s, which also leave room for the next',
    async (_, pack, type) => {
      const her = person();
      const headers = { authorization: `Bearer ${world.north.token}`, ...type };
      const uploads = Array.from({ length: 5 }, () =>
        request(`${world.north.origin}/v1/imports`, { method: 'POST', headers, agent: false }),
      );
      for (const upload of uploads) upload.on('error', () => {}).write(pack(ndjson(her.resource)));
      await pause(500);
      for (const upload of uploads.toReversed()) upload.destroy();
      await pause(500);
      expect(await importing(files({ a: person().resource }))).toMatchObject({ stored: 1 });
      expect(await isEnrolled(her)).toBe(false);
    },
    30_000,
  );
});
