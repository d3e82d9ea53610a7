import { describe, expect, it } from 'vitest';
import { useConsortium } from '../support/consortium.js';
import { linesOf } from '../support/party.js';
import { newIdentifier, scene, times, verdict } from '../support/scene.js';

const world = useConsortium();
const RECORDS = { note: 'document', lab: 'lab-result' };

/**
 * A patient of north with one imported Observation, and a function that imports its next version.
 */
async function imported() {
  const identifier = newIdentifier();
  const id = identifier.value;
  const send = (more = {}) => {
    const resources = [
      { resourceType: 'Patient', id, identifier: [identifier] },
      { resourceType: 'Observation', id, subject: { reference: `Patient/${id}` }, ...more },
    ];
    const body = resources.map((one) => JSON.stringify(one)).join('\n');
    return world.north.post('/imports', body, { 'content-type': 'application/fhir+ndjson' });
  };
  await send();
  const patient = await world.north.invitePatient(identifier);
  const find = async () =>
    (await patient.all('/assets')).find((one) => one.dataType !== 'identity');
  return { patient, send, find };
}

describe("a patient's mark", () => {
  it('brings a record under her block, obliges who has it, and can be taken off', async () => {
    const { patient, doctor, ids, seenBy } = await scene(world, RECORDS);
    await patient.grant();
    await patient.block({ dataType: 'sensitive' });
    expect(await seenBy(doctor)).toEqual(['lab', 'note']);
    await patient.post(`/assets/${ids.lab}/mark`, { dataType: 'genetic' });
    expect(await seenBy(doctor)).toEqual(['note']);
    expect(await doctor.all('/obligations')).toMatchObject([{ reason: 'consent-ended' }]);
    await patient.post(`/assets/${ids.lab}/mark`, { dataType: null });
    expect(await seenBy(doctor)).toEqual(['lab', 'note']);
  });

  it('never shows a record to anyone who could not see it before', async () => {
    const { patient, doctor, ids, seenBy } = await scene(world, RECORDS);
    await patient.grant({ dataType: 'genetic' });
    await patient.post(`/assets/${ids.lab}/mark`, { dataType: 'genetic' });
    expect(await seenBy(doctor)).toEqual([]);
  });

  it("stays through imports and new versions, and leaves the holder's labels alone", async () => {
    const { patient, send, find } = await imported();
    const { id } = await find();
    await patient.post(`/assets/${id}/mark`, { dataType: 'genetic' });
    expect(await send()).toMatchObject({ stored: 0, relabelled: 0 });
    await send({ valueInteger: 2 });
    expect(await find()).toMatchObject({ version: 2, dataTypes: ['genetic', 'observation'] });
    await send({ code: { text: 'Major depression' } });
    const unmarked = await patient.post(`/assets/${id}/mark`, { dataType: null });
    expect(unmarked.dataTypes).toEqual(['mental-health']);
  });

  it('must be a sensitive leaf, on an asset of her own', async () => {
    const { patient, ids } = await scene(world, RECORDS);
    const other = await world.north.enrolPatient();
    const mark = (who, dataType) =>
      verdict(who.call('POST', `/assets/${ids.lab}/mark`, { dataType }));
    expect(await mark(patient, 'document')).toBe('400 invalid-input');
    expect(await mark(patient, 'sensitive')).toBe('400 not-a-leaf');
    expect(await mark(other, 'genetic')).toBe('404 not-found');
  });
});

describe('several records at once', () => {
  it('come under one audit entry, to herself alone', async () => {
    const { patient, ids } = await scene(world, RECORDS);
    const assets = [{ id: ids.note }, { id: ids.lab }];
    expect(linesOf((await patient.call('POST', '/assets/contents', { assets })).text)).toEqual([
      { id: ids.note, version: 1, dataTypes: ['document'], content: { name: 'note' } },
      { id: ids.lab, version: 1, dataTypes: ['lab-result'], content: { name: 'lab' } },
    ]);
    expect((await patient.all('/audit'))[0]).toMatchObject({ assets: [ids.note, ids.lab] });
    const other = await world.north.enrolPatient();
    expect(await verdict(other.call('POST', '/assets/contents', { assets }))).toBe('404 not-found');
  });

  it('come with their data types to a processor who asks for that', async () => {
    const { patient, doctor } = await scene(world);
    await patient.grant();
    const { id } = await doctor.request(patient);
    expect(linesOf((await doctor.call('GET', `/access/${id}/data?described=true`)).text)).toEqual([
      { dataTypes: ['document'], content: { name: 'note' } },
    ]);
  });
});

describe('the export', () => {
  it('has her account, rules, trail, deletions and every version of every record', async () => {
    const { patient, send } = await imported();
    for (const valueInteger of [2, 3]) await send({ valueInteger });
    const doctor = await world.south.enrolProcessor();
    await times(120, (number) => doctor.add(patient, 'lab-result', { number }));
    const { id } = await patient.grant();
    await doctor.download(await doctor.request(patient));
    await patient.delete(`/consents/${id}`);

    // A table of one row has to end too.
    await patient.post('/emergency-choice', { optOut: true });
    const { body, headers } = await patient.call('GET', '/export');
    expect(headers.get('content-disposition')).toMatch(/^attachment/);
    expect(body).toMatchObject({
      account: { identifiers: [patient.identifier] },
      credentials: [{ kind: 'token' }],
      rules: [{ id, status: 'withdrawn' }],
      deletions: [{ state: 'open' }],
    });
    expect([body.assets.length, body.earlierVersions.length]).toEqual([122, 2]);
    expect(new Set(body.contents.map(({ content }) => JSON.stringify(content))).size).toBe(124);
    expect(body.audit).toEqual((await patient.all('/audit')).reverse());
    const viewed = body.audit.filter(({ action }) => action === 'viewDataAssets');
    expect(viewed.reduce((sum, { count }) => sum + count, 0)).toBe(124);
  });
});
