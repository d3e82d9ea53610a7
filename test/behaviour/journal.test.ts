import { describe, expect, it, onTestFinished } from 'vitest';
import { useConsortium } from '../support/consortium.js';
import { scene, times } from '../support/scene.js';
import { PATIENTLY } from '../support/waiting.js';

const world = useConsortium({ limits: { streamsPerAccount: 2 } });

/** Reads a stream of server-sent events in the background. */
async function listen({ origin, token }, headers = {}) {
  const stop = new AbortController();
  onTestFinished(() => stop.abort());
  const response = await fetch(`${origin}/v1/messages/stream?news=true`, {
    headers: { authorization: `Bearer ${token}`, ...headers },
    signal: stop.signal,
  });
  let text = '';
  const read = async () => {
    for await (const chunk of response.body.pipeThrough(new TextDecoderStream())) text += chunk;
    return text;
  };
  return {
    status: response.status,
    ended: read().catch(() => text),
    close: () => stop.abort(),
    kinds: () => Array.from(text.matchAll(/^data: (.+)$/gm), ([, json]) => JSON.parse(json).kind),
    lastId: () => Array.from(text.matchAll(/^id: (.+)$/gm)).at(-1)[1],
  };
}

describe('the audit trail', () => {
  it('is filtered by topic, outcome, person, purpose and date', async () => {
    const { patient, doctor, nurse } = await scene(world);
    await patient.grant({ role: 'doctor' });
    await doctor.request(patient);
    await nurse.request(patient);
    await doctor.request(patient, { purpose: 'clinical-trial' });
    const found = async (query) =>
      (await patient.all(`/audit?limit=1&${query}`)).map((one) => `${one.role} ${one.outcome}`);
    expect(await found('topic=access')).toEqual([
      'doctor refused',
      'nurse refused',
      'doctor allowed',
    ]);
    expect(await found('topic=access&outcome=allowed')).toEqual(['doctor allowed']);
    expect(await found(`topic=access&processor=${nurse.id}`)).toEqual(['nurse refused']);
    expect(await found('purpose=research')).toEqual(['doctor refused']);
    expect(await found('topic=consent&from=2020&to=2099')).toEqual(['doctor allowed']);
    expect([await found('to=2020'), await found('from=2099')]).toEqual([[], []]);
    expect((await patient.call('GET', '/audit?from=soon')).body.detail).toMatch(/^from: /);
  });

  it('reads a bounded part for each page, and still finds an old entry', async () => {
    const { patient, doctor } = await scene(world);
    await patient.block();
    for (let round = 0; round < 21; round++) await times(100, () => doctor.request(patient));
    expect(await patient.get('/audit?topic=consent')).toEqual({
      items: [],
      next: expect.any(String),
    });
    expect(await patient.all('/audit?topic=consent')).toMatchObject([{ effect: 'block' }]);
  });
});

describe('the stream of messages', () => {
  it('brings her own news, goes on where it left off, and ends with her token', async () => {
    const { patient, doctor, nurse } = await scene(world);
    const first = await listen(patient);
    await patient.grant();
    await doctor.request(await world.north.enrolPatient());
    await doctor.request(patient);
    await expect.poll(first.kinds, PATIENTLY).toEqual(['access-requested']);
    first.close();

    await nurse.add(patient, 'document', {});
    const second = await listen(patient, { 'last-event-id': first.lastId() });
    await expect.poll(second.kinds, PATIENTLY).toEqual(['data-added']);
    await patient.post('/erasure', { confirm: true });
    expect(await second.ended).toMatch(/event: signed-out\ndata:\n\n$/);
  });

  it('is open only so many times for one account', async () => {
    const patient = await world.north.enrolPatient();
    const [first] = await times(2, () => listen(patient));
    expect((await listen(patient)).status).toBe(429);
    first.close();
    await expect.poll(async () => (await listen(patient)).status, PATIENTLY).toBe(200);
  });
});

it("lists a processor's own cohorts, with how many each took in", async () => {
  const { patient } = await scene(world);
  const [researcher, other] = await times(2, () => world.east.enrolProcessor('researcher'));
  await patient.grant({ purpose: 'research', processor: researcher.id });
  const { id } = await researcher.cohort({ purpose: 'cancer-research' });
  expect(await researcher.all('/cohorts')).toMatchObject([{ id, state: 'done', patients: 1 }]);
  expect(await other.all('/cohorts')).toEqual([]);
});

it("shows an institution its ledger's height as it grows", async () => {
  const before = await world.north.get('/ledger');
  await world.north.enrolProcessor();
  expect((await world.north.get('/ledger')).height).toBeGreaterThan(before.height);
});
