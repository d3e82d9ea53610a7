// Bulk exports that are filtered, of a study, or of what has changed.
import { describe, expect, it } from 'vitest';
import { useConsortium } from '../support/consortium.js';
import { fhirClientOf } from '../support/fhir-client.js';
import { bundle, person } from '../support/fhir-records.js';
import { openStudy } from '../support/studies.js';
import { PATIENTLY } from '../support/waiting.js';

const world = useConsortium();
const CATEGORIES = 'http://terminology.hl7.org/CodeSystem/observation-category';

/** Each value is a result, in the laboratory if it is even. */
async function patientWith(...values) {
  const { resource, has, identifier } = person();
  const result = (valueInteger) =>
    has('Observation', {
      ...{ status: 'final', code: { text: 'Sodium' }, valueInteger },
      effectiveDateTime: `${2000 + (valueInteger % 25)}-06-01`,
      category: [
        { coding: [{ system: CATEGORIES, code: valueInteger % 2 ? 'exam' : 'laboratory' }] },
      ],
    });
  const add = (...more) => world.north.post('/imports', bundle(resource, ...more.map(result)));
  await add(...values);
  return Object.assign(await world.north.invitePatient(identifier), { add });
}

async function pipeline(purpose = 'clinical-trial') {
  const researcher = await world.south.enrolProcessor('researcher');
  const client = fhirClientOf(researcher, purpose);
  const linesOf = async (files) => {
    const texts = await Promise.all(files.map(async ({ url }) => (await client.raw(url)).text));
    return texts.flatMap((text) => text.split('\n').filter(Boolean)).map((one) => JSON.parse(one));
  };
  async function run(query = {}, { path = '$export', prefer = 'respond-async' } = {}) {
    const started = await client.raw(`${path}?${new URLSearchParams(query)}`, {
      headers: { prefer },
    });
    if (started.status !== 202) return started;
    const status = () => client.raw(started.headers.get('content-location'));
    await expect.poll(async () => (await status()).status, PATIENTLY).toBe(200);
    const { output, deleted, error, transactionTime } = (await status()).body;
    const resources = await linesOf(output);
    const gone = (await linesOf(deleted)).flatMap(({ entry }) => entry);
    return {
      ...{ resources, errors: await linesOf(error), since: { _since: transactionTime } },
      values: resources.flatMap(({ valueInteger }) => valueInteger ?? []).sort((a, b) => a - b),
      deleted: gone.map(({ request }) => request.url).sort(),
    };
  }
  const share = (patient) => patient.grant({ purpose: 'research', processor: researcher.id });
  return { researcher, run, share };
}

const namesOf = ({ resources }) => resources.map((one) => `${one.resourceType}/${one.id}`).sort();

describe('an export with _since', () => {
  it('has what a new consent opened, and what was stored, and nothing else', async () => {
    const { run, share } = await pipeline();
    const [early, late] = [await patientWith(1), await patientWith(2)];
    await share(early);
    const first = await run();
    await share(late);
    await early.add(3);
    const second = await run(first.since);
    expect([first.values, second.values]).toEqual([[1], [2, 3]]);
    expect((await run(first.since)).values, 'as after one that broke off').toEqual([2, 3]);
    expect((await run((await run(second.since)).since)).resources).toEqual([]);
  });

  it('goes by the time of storing for one who has fetched nothing', async () => {
    const { run, share } = await pipeline();
    const patient = await patientWith(1);
    await share(patient);
    const _since = new Date(Date.now() + 1).toISOString();
    await expect.poll(() => new Date().toISOString() > _since).toBe(true);
    await patient.add(2);
    expect((await run({ _since })).values).toEqual([2]);
  });

  it('lists what must go, unless it is shared again', async () => {
    const { run, share } = await pipeline();
    const patient = await patientWith(1, 2);
    await share(patient);
    const first = await run();
    const block = await patient.block({ dataType: 'lab-result' });
    const { id } = first.resources.find(({ valueInteger }) => valueInteger === 2);
    const second = await run(first.since);
    expect(second).toMatchObject({ values: [], deleted: [`Observation/${id}`] });
    expect((await run({ ...first.since, _type: 'Condition' })).deleted).toEqual([]);

    await patient.delete(`/consents/${block.id}`);
    expect(await run(first.since)).toMatchObject({ values: [2], deleted: [] });
    const last = await run();
    await patient.revoke();
    expect((await run(last.since)).deleted).toEqual(namesOf(first));
  });

  it('names the Patient of someone who is erased', async () => {
    const { run, share } = await pipeline();
    const patient = await patientWith(1);
    await share(patient);
    const first = await run();
    await patient.post('/erasure', { confirm: true });
    expect((await run(first.since)).deleted).toEqual([namesOf(first).at(-1)]);
  });
});

describe('an export with _typeFilter', () => {
  it('releases only what meets one of the filters, over several pages', async () => {
    const { run, share, researcher } = await pipeline();
    const many = Array.from({ length: 1_100 }, (_, at) => at + 10);
    const [long, short] = [await patientWith(...many), await patientWith(1, 2, 3)];
    for (const patient of [long, short]) await share(patient);
    const _typeFilter = 'Observation?category=laboratory,imaging&date=lt2005,Observation?date=2001';
    const isMeant = (value) => (value % 2 === 0 && value % 25 < 5) || value % 25 === 1;
    const { values } = await run({ _type: 'Observation', _typeFilter });
    expect(values).toEqual([1, 2, ...many.filter(isMeant)]);
    await short.revoke();
    expect((await researcher.all('/obligations'))[0].assets).toHaveLength(2);
  });

  it('takes a long list of codes, and says when it is too long', async () => {
    const { run } = await pipeline();
    const withCodes = (length) => {
      const codes = Array.from({ length }, (_, at) => `http://loinc.org|${at}-0`);
      const halves = [codes.slice(0, length / 2), codes.slice(length / 2)];
      return run({ _typeFilter: halves.map((some) => `Observation?code=${some}`).join() });
    };
    expect([(await withCodes(50)).values, (await withCodes(200)).status]).toEqual([[], 413]);
  });

  it('refuses one that could find out who she is, or passes over it and says so', async () => {
    const { run, share } = await pipeline();
    await share(await patientWith(1));
    const query = { _typeFilter: 'Observation?identifier=1' };
    expect((await run(query)).status).toBe(400);
    const { values, errors } = await run(query, { prefer: 'respond-async, handling=lenient' });
    expect([values, JSON.stringify(errors)]).toEqual([[1], expect.stringContaining('identifier')]);
  });
});

it("a Group's export is that of a study, for its team", async () => {
  const [{ run, researcher }, outsider] = [await pipeline(''), await pipeline('')];
  const study = await openStudy(world, [researcher]);
  await (await patientWith(1, 2)).post(`${study.path}/join`, { version: 1, parts: [] });
  const path = `Group/${study.id}/$export`;
  expect((await run({}, { path })).values).toEqual([2]);
  expect((await outsider.run({}, { path })).status).toBe(403);
  expect((await run({}, { path: 'Group/treatment/$export' })).status).toBe(404);
});
