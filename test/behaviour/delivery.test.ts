import { once } from 'node:events';
import { get } from 'node:http';
import { text } from 'node:stream/consumers';
import { setTimeout as pause } from 'node:timers/promises';
import { afterAll, describe, expect, it } from 'vitest';
import { useConsortium } from '../support/consortium.js';
import { bundle, crowd, person } from '../support/fhir-records.js';
import { scene, times, verdict } from '../support/scene.js';
import { answering, sourceServer } from '../support/source-server.js';
import { PATIENTLY } from '../support/waiting.js';

const [source, elsewhere] = await Promise.all([sourceServer(), sourceServer()]);
afterAll(() => [source, elsewhere].forEach((server) => server.close()));
const world = useConsortium({ pointerOrigins: [{ institution: 'east', origin: source.origin }] });

describe("one patient's access", () => {
  it('delivers content as it was written, singly and as NDJSON', async () => {
    const { patient, doctor, nurse } = await scene(world, {});
    const content = '{"dose":1.50,"id":12345678901234567890,"text":"a\\nb \u{1F48A}"}';
    const fields = JSON.stringify({ patient: patient.identifier, dataType: 'medication' });
    const { id } = await nurse.post('/assets', `${fields.slice(0, -1)},"content":${content}}`);
    await patient.grant();
    const access = await doctor.request(patient);
    const single = await doctor.call('GET', access.assets[0].url);
    expect([single.text, single.headers.get('cache-control')]).toEqual([content, 'no-store']);
    expect((await doctor.call('GET', `/access/${access.id}/data`)).text).toBe(`${content}\n`);
    expect((await patient.call('GET', `/assets/${id}`)).text).toBe(content);
  });

  it('pages a long list, and decides each later page afresh', async () => {
    const [patient] = await crowd(world.north, 1, 1_004);
    const doctor = await world.south.enrolProcessor();
    await patient.grant();
    const first = await doctor.request(patient);
    const second = await doctor.get(first.next);
    expect([first.assets.length, second.assets.length, second.next]).toEqual([1_000, 5, undefined]);
    expect(new Set((await doctor.download(first)).map(({ id }) => id)).size).toBe(1_005);
    await patient.revoke();
    expect(await doctor.get(first.next)).toEqual({ id: first.id, state: 'done', assets: [] });
  });

  it('gives no `next` that would hint at withheld assets', async () => {
    const hidden = Object.fromEntries([...'abcdefgh'].map((name) => [name, 'genetic']));
    const { patient, doctor } = await scene(world, { note: 'document', ...hidden });
    await patient.grant({ dataType: 'clinical' });
    const access = await doctor.request(patient);
    expect(await doctor.get(`/access/${access.id}?limit=1`)).toEqual(access);
    expect(access).not.toHaveProperty('next');
  });

  it('stops a long download to a slow reader at a revoke', async () => {
    const { patient, doctor, nurse } = await scene(world, {});
    await times(40, () => nurse.add(patient, 'imaging', 'x'.repeat(2 ** 20)));
    await patient.grant();
    const { id } = await doctor.request(patient);
    const headers = { authorization: `Bearer ${doctor.token}` };
    const request = get(`${doctor.origin}/v1/access/${id}/data`, { headers, agent: false });
    const [unread] = await once(request, 'response');
    await pause(2_000);
    await patient.revoke();
    const received = (await text(unread)).split('\n').length - 1;

    const audit = await patient.all('/audit');
    const revoked = audit.findIndex(({ effect }) => effect === 'revoke');
    const released = (entries) =>
      entries.flatMap((entry) => (entry.action === 'downloadAssets' && entry.assets) || []);
    expect(received).toBeGreaterThan(0);
    expect(received).toBeLessThan(40);
    expect(released(audit.slice(revoked))).toHaveLength(received);
    expect(released(audit.slice(0, revoked))).toEqual([]);
    expect((await doctor.all('/obligations'))[0].assets).toHaveLength(received);
  });
});

describe('a slow download', () => {
  it('is decided anew after she has revoked and shared again, so that its copies count', async () => {
    const { patient, doctor, nurse } = await scene(world, {});
    await times(24, () => nurse.add(patient, 'imaging', 'x'.repeat(2 ** 20)));
    await patient.grant();
    const { id } = await doctor.request(patient);
    const headers = { authorization: `Bearer ${doctor.token}` };
    const request = get(`${doctor.origin}/v1/access/${id}/data`, { headers, agent: false });
    const [unread] = await once(request, 'response');
    await pause(500);
    await patient.revoke();
    await patient.grant();
    expect((await text(unread)).split('\n')).toHaveLength(24 + 1);
    await patient.revoke();
    const counts = (await doctor.all('/obligations')).map(({ assets }) => assets.length);
    expect([counts.length, counts[0] + counts[1]]).toEqual([2, 24]);
  });
});

describe('a cohort', () => {
  const STUDY = { purpose: 'clinical-trial', dataType: 'condition' };
  const membersOf = (assets) => [...new Set(assets.map(({ patient }) => patient))];
  const consent = (patients, { id }) =>
    Promise.all(patients.map((patient) => patient.grant({ purpose: 'research', processor: id })));

  it('names a patient by a pseudonym that differs between processors and purposes', async () => {
    const her = person();
    const note = [{ text: `Ottoline Zwartkruis (${her.identifier.value}) wheezes` }];
    const condition = her.has('Condition', { note, contained: [her.has('Observation')] });
    await world.north.post('/imports', bundle(her.resource, condition));
    const patient = await world.north.invitePatient(her.identifier);
    const [one, other] = await times(2, () => world.east.enrolProcessor('researcher'));
    await Promise.all([consent([patient], one), consent([patient], other)]);
    const cohorts = await Promise.all([
      one.cohort({ ...STUDY, dataType: 'any' }),
      one.cohort(STUDY),
      one.cohort({ ...STUDY, purpose: 'cancer-research' }),
      other.cohort(STUDY),
    ]);
    const [name, again, ...rest] = cohorts.flatMap(({ assets }) => membersOf(assets));
    expect(again).toBe(name);
    expect(new Set([name, ...rest]).size).toBe(3);

    const single = await one.get(cohorts[1].assets[0].url);
    expect(single.subject.reference).toBe(`Patient/${name}`);
    const all = await one.download(cohorts[0]);
    await patient.revoke({ processor: one.id });
    const obligations = await one.all('/obligations');
    expect(obligations).toMatchObject([{ pseudonym: name }]);
    expect(obligations[0].assets.map(({ record }) => record).sort()).toEqual(
      all.map(({ resourceType, id }) => `${resourceType}/${id}`).sort(),
    );
    const seen = JSON.stringify([single, all, obligations, await one.all('/messages')]);
    const known = ['Ottoline', 'Zwartkruis', her.identifier.value, her.resource.id, condition.id];
    expect(known.filter((value) => seen.includes(value))).toEqual([]);
  });

  it('hides what was learnt of her since its last download', async () => {
    const her = person();
    await world.north.post('/imports', bundle(her.resource, her.has('Condition')));
    const researcher = await world.east.enrolProcessor('researcher');
    await consent([await world.north.invitePatient(her.identifier)], researcher);
    const cohort = await researcher.cohort(STUDY);
    expect(await researcher.download(cohort)).toHaveLength(1);

    const moved = { ...her.resource, address: [{ city: 'Appingedam' }] };
    const note = [{ text: 'Has moved to Appingedam' }];
    await world.north.post('/imports', bundle(moved, her.has('Condition', { note })));
    const notes = (await researcher.download(cohort)).flatMap((one) => one.note ?? []);
    expect(notes).toEqual([{ text: `Has moved to ${membersOf(cohort.assets)[0]}` }]);
  });

  it('has all who consent, over many pages, and no trace of the others', async () => {
    const { north, south, east } = world;
    const patients = (await Promise.all([crowd(north, 65), crowd(south, 65)])).flat();
    const researcher = await east.enrolProcessor('researcher');
    await consent(patients.slice(3), researcher);
    await Promise.all(patients.slice(3, 10).map((one) => one.block({ dataType: 'condition' })));
    await consent(patients.slice(-5), researcher);

    const cohort = await researcher.cohort(STUDY);
    expect([cohort.assets.length, membersOf(cohort.assets).length]).toEqual([120, 120]);
    expect(await researcher.download(cohort)).toHaveLength(120);
    const entries = (await researcher.all('/audit')).filter(({ access }) => access === cohort.id);
    expect(entries.filter(({ outcome, patient }) => outcome !== 'allowed' || patient)).toEqual([]);
    expect(entries.find(({ action }) => action === 'completeCohort')).not.toHaveProperty('count');

    const asked = async (patient) =>
      (await patient.all('/audit')).filter(({ action }) => action === 'requestAccessByDataType');
    expect(await Promise.all([0, 3, 129].map((index) => asked(patients[index])))).toMatchObject([
      [],
      [{ outcome: 'refused' }],
      [{ outcome: 'allowed', cohort: true, actor: { id: researcher.id } }],
    ]);
  });

  it('drops members who revoke or are erased between pages', async () => {
    const patients = await crowd(world.north, 6, 2);
    const researcher = await world.east.enrolProcessor('researcher');
    await consent(patients, researcher);
    const cohort = await researcher.cohort(STUDY);
    const first = await researcher.get(`/access/${cohort.id}?limit=1`);
    await Promise.all([
      ...patients.slice(0, 2).map((patient) => patient.revoke()),
      ...patients.slice(2, 4).map((patient) => patient.post('/erasure', { confirm: true })),
    ]);
    const fetched = cohort.assets.map(({ url }) => verdict(researcher.call('GET', url)));
    const answers = await Promise.all(fetched);
    expect(answers.toSorted()).toEqual([
      ...Array(4).fill('200'),
      ...Array(8).fill('403 access-denied'),
    ]);
    expect(await researcher.all(first.next, 'assets')).toEqual(
      cohort.assets.filter((_, index) => index > 0 && answers[index] === '200'),
    );
    expect(await researcher.download(cohort)).toHaveLength(4);
  });
});

describe("a pointer into an institution's own server", () => {
  const address = source.origin.slice('http://'.length);

  async function pointing(handler) {
    const { patient, doctor, nurse } = await scene(world, {});
    const pointer = source.serve(handler);
    const { id } = await nurse.add(patient, 'imaging', undefined, { pointer });
    await patient.grant({ purpose: 'any', processor: doctor.id });
    const access = await doctor.request(patient);
    const fetch = () => doctor.call('GET', access.assets[0].url);
    return { patient, doctor, pointer, id, access, fetch };
  }

  it('is followed by the node at each allowed fetch, and its address never shows', async () => {
    const served = JSON.stringify({ scan: 7, self: `${source.origin}/scans`, host: address });
    const type = `application/json; profile="${source.origin}/profile"`;
    const { patient, doctor, pointer, id, access, fetch } = await pointing(answering(served, type));
    expect(source.requestsFor(pointer)).toEqual([]);
    const answers = [await fetch(), await patient.call('GET', `/assets/${id}`)];
    const lines = await doctor.download(access);
    expect([...answers.map(({ body }) => body), ...lines]).toMatchObject(
      Array(3).fill({ scan: 7 }),
    );
    const lists = [access, await patient.all('/assets'), await patient.all('/audit')];
    const shown = answers.map(({ text, headers }) => [text, [...headers]]);
    expect(JSON.stringify([shown, lines, lists])).not.toContain(address);

    await patient.revoke();
    expect(await verdict(fetch())).toBe('403 access-denied');
    const sent = source.requestsFor(pointer).map(({ headers }) => headers.authorization);
    expect(sent).toEqual([undefined, undefined, undefined]);
  });

  it("must lead to an origin of the processor's own institution", async () => {
    const { patient, doctor, nurse } = await scene(world, {});
    const add = (processor, pointer) => {
      const asset = { patient: patient.identifier, dataType: 'imaging', pointer };
      return verdict(processor.call('POST', '/assets', asset));
    };
    const answers = await Promise.all([
      add(doctor, `${source.origin}/records/0`),
      add(nurse, `${elsewhere.origin}/records/0`),
      add(nurse, `https://${address}/records/0`),
      add(nurse, `http://user:secret@${address}/records/0`),
      add(nurse, `${source.origin}@${elsewhere.origin.slice('http://'.length)}/`),
      add(nurse, `blob:${source.origin}/0`),
      add(nurse, 'data:application/json,1'),
    ]);
    expect(answers).toEqual(Array(7).fill('400 origin-not-allowed'));
    expect(await add(nurse, '/records/0')).toBe('400 invalid-input');
    expect(await patient.all('/assets')).toEqual([]);
  });

  const decoy = elsewhere.serve(answering('{}'));
  it.each([
    ['a redirect', (response) => response.writeHead(302, { location: decoy }).end()],
    ['a 404', answering(`${source.origin} has none`, 'text/plain', 404)],
    ['a 204', answering('', 'application/json', 204)],
    ['a part of the content', answering('[1', 'application/json', 206)],
    ['a dropped connection', (response) => response.destroy()],
    ['a body that breaks off', (response) => response.write('[1', () => response.destroy())],
  ])('fails openly on %s, and never looks like no data', async (_, handler) => {
    const { doctor, access, fetch } = await pointing(handler);
    const answer = await fetch();
    expect(await verdict(answer)).toBe('502 source-unavailable');
    const lines = await doctor.download(access);
    expect(lines).toMatchObject([{ resourceType: 'OperationOutcome' }]);
    expect(answer.text + JSON.stringify(lines)).not.toContain('127.0.0.1');
    expect(elsewhere.requestsFor(decoy)).toEqual([]);
  });

  it('gives what is not JSON as a Binary in a download, and never to a cohort', async () => {
    const { doctor, access, fetch } = await pointing(answering('%PDF', 'application/pdf'));
    expect((await fetch()).text).toBe('%PDF');
    expect(await doctor.download(access)).toEqual([
      { resourceType: 'Binary', contentType: 'application/pdf', data: btoa('%PDF') },
    ]);
    const cohort = await doctor.cohort({ purpose: 'clinical-trial' });
    expect(await verdict(doctor.call('GET', cohort.assets[0].url))).toBe('422 cannot-pseudonymise');
    expect(await doctor.download(cohort)).toMatchObject([{ resourceType: 'OperationOutcome' }]);
  });

  it('gives nothing if the patient revokes while that server is still answering', async () => {
    const waiting = [];
    const { patient, doctor, access, fetch } = await pointing((response) => waiting.push(response));
    const answers = [fetch(), doctor.call('GET', `/access/${access.id}/data`)];
    await expect.poll(() => waiting.length, PATIENTLY).toBe(2);
    await patient.revoke();
    waiting.forEach(answering('{"scan":7}'));
    const [single, download] = await Promise.all(answers);
    expect([await verdict(single), download.text]).toEqual(['403 access-denied', '']);
  });
});
