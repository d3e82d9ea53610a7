import { randomUUID } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { useConsortium } from '../support/consortium.js';
import { bundle, DEPRESSION, files, ndjson } from '../support/fhir-records.js';
import { verdict } from '../support/scene.js';
import {
  assetNamed,
  deletion,
  named,
  result,
  Source,
  valuesFor,
  version,
} from '../support/source.js';

const world = useConsortium();

/** Ann and Bea consent, and the doctor has fetched Ann's result `o`, whose value is 1. */
async function ward(more = version(1), member = world.north) {
  const ehr = new Source(member);
  const [ann, bea] = [ehr.patient(), ehr.patient(named('Bea', 'Lind'))];
  const first = result('o', ann, 1, more);
  await ehr.send(ann, bea, first);
  const [hers, doctor] = await Promise.all([
    ehr.consenting(ann),
    world.south.enrolProcessor(),
    ehr.consenting(bea),
  ]);
  expect(await valuesFor(doctor, ann)).toEqual([1]);
  const asset = (await hers.all('/assets')).find(({ dataType }) => dataType !== 'identity');
  const seen = async () => [await valuesFor(doctor, ann), await valuesFor(doctor, bea)];
  return { ehr, ann, bea, first, hers, doctor, asset, seen };
}

const STRUCK = { status: 'entered-in-error' };

describe('a record is retracted, and no old export brings it back', () => {
  it.each([
    ['moved', version(1), ({ bea }) => [result('o', bea, 2, version(2))], [2]],
    ['moved', {}, ({ bea }) => [result('o', bea, 1)], [1]],
    ['moved', version(1), () => [result('o', { id: 'nobody' }, 2, version(2))], []],
    ['deleted', version(1), () => [deletion('Observation/o')], []],
    [
      'deleted',
      {},
      ({ first }) => [first, deletion('https://ehr.example/fhir/Observation/o/_history/2')],
      [],
    ],
    [
      'deleted',
      { identifier: [{ system: 'urn:r', value: '7' }] },
      () => [deletion('Observation?identifier=urn:r|7')],
      [],
    ],
    [
      'entered-in-error',
      version(1),
      ({ ann }) => [result('o', ann, 1, { ...version(2), ...STRUCK })],
      [],
    ],
    ['entered-in-error', {}, ({ ann }) => [result('o', ann, 1, STRUCK)], []],
    [
      'entered-in-error',
      {},
      () => [{ resourceType: 'Observation', id: 'o', ...STRUCK, code: { text: 'x' } }],
      [],
    ],
  ])('when it is %s (%#)', async (answer, more, change, beas) => {
    const cast = await ward(more);
    const { ehr, first, hers, doctor, asset, seen } = cast;
    const access = await doctor.request(hers);
    expect(await ehr.send(...change(cast))).toMatchObject({ retracted: 1 });
    expect(await ehr.send(first)).toMatchObject({ stored: 0, retracted: 0, outdated: 1 });
    expect(await ehr.send(...change(cast))).toMatchObject({ stored: 0, retracted: 0 });
    expect(await seen()).toEqual([[], beas]);

    expect(await doctor.all('/obligations')).toMatchObject([
      { reason: 'retracted', assets: [{ record: 'Observation/o' }] },
    ]);
    const { url } = access.assets.find(({ dataType }) => dataType !== 'identity');
    const calls = [doctor.call('GET', url), hers.call('GET', `/assets/${asset.id}?version=1`)];
    expect(await Promise.all(calls.map(verdict))).toEqual(['403 access-denied', '404 not-found']);
    const everything = await hers.get('/export');
    expect(everything.audit).toContainEqual(
      expect.objectContaining({ action: 'retractAssets', answer }),
    );
    expect(JSON.stringify(everything)).not.toMatch(/Sodium|Bea|Observation/);
  });

  it.each([
    ['a deletion', () => deletion('Observation/o')],
    ['a version that is struck out', (ann) => result('o', ann, 1, { ...version(2), ...STRUCK })],
    ['a move to someone unknown', () => result('o', { id: 'nobody' }, 1, version(2))],
  ])('when %s has come before it', async (_, later) => {
    const ehr = new Source(world.north);
    const [ann, bea] = [ehr.patient(), ehr.patient()];
    await ehr.send(ann, bea, later(ann));
    expect(await ehr.send(result('o', ann, 1, version(1)))).toMatchObject({
      stored: 0,
      outdated: 1,
    });
  });

  it('in any order within one upload, with hundreds of others', async () => {
    const { ehr, ann, bea, doctor } = await ward();
    const many = (who, number) =>
      Array.from({ length: 300 }, (_, at) => result(`m${at}`, who, 10 + at, version(number)));
    await ehr.send(...many(ann, 1));
    expect(await valuesFor(doctor, ann)).toHaveLength(301);
    expect(await ehr.send(...many(bea, 3), ...many(ann, 2))).toMatchObject({
      stored: 300,
      retracted: 300,
      outdated: 300,
    });
    expect([await valuesFor(doctor, ann), (await valuesFor(doctor, bea)).length]).toEqual([
      [1],
      300,
    ]);
    expect((await doctor.all('/obligations')).flatMap(({ assets }) => assets)).toHaveLength(300);
    expect(await ehr.send(result('tie', ann, 5), result('tie', bea, 5))).toMatchObject({
      rejected: 2,
    });
  });

  it('by hand, until that is lifted; it then has her block again', async () => {
    const { ehr, ann, hers, asset, seen } = await ward();
    const block = await hers.block({ asset: asset.id });
    const retract = (member, body) => verdict(member.call('DELETE', `/assets/${asset.id}`, body));
    const reason = "It is Bea Lind's";
    expect([
      await retract(world.north),
      await retract(world.east, { reason }),
      await retract(world.north, { reason }),
    ]).toEqual(['400 invalid-input', '404 not-found', '200']);
    expect(JSON.stringify(await hers.get('/export'))).not.toContain('Bea');
    const search = (member) =>
      member.post('/assets/search', { patient: ann.number, record: 'Observation' });
    expect([(await search(world.north)).items, (await search(world.east)).items]).toMatchObject([
      [{ id: asset.id, state: 'retracted', reason }],
      [],
    ]);
    const touched = result('o', ann, 1, version(2));
    expect(await ehr.send(touched)).toMatchObject({ stored: 0, notes: [{}] });

    await world.north.post(`/assets/${asset.id}/lift`, { patient: ann.number });
    expect([(await ehr.send(touched)).stored, await seen()]).toEqual([1, [[], []]]);
    await hers.delete(`/consents/${block.id}`);
    expect(await seen()).toEqual([[1], []]);
  });

  it('unless its source makes it again, or moves it back', async () => {
    const { ehr, ann, bea, seen } = await ward();
    const deleted = deletion('Observation/o', {
      response: { lastModified: version(2).meta.lastUpdated },
    });
    await ehr.send(deleted);
    await ehr.send(result('o', bea, 3, version(3)));
    await ehr.send(deleted);
    expect(await seen()).toEqual([[], [3]]);
    await ehr.send(result('o', ann, 4, version(4)));
    expect(await seen()).toEqual([[4], []]);
  });
});

describe("another patient's record with the same id", () => {
  it('is left alone where each has a Bundle of her own, or another source or member sends it', async () => {
    const ehr = new Source(world.north);
    const people = [ehr.patient(), ehr.patient(), ehr.patient()];
    const none = (who) => ({
      resourceType: 'AllergyIntolerance',
      id: '1',
      patient: { reference: `Patient/${who.id}` },
    });
    const own = (who, at) => bundle(who, result('1', who, at), none(who));
    for (const [at, who] of people.entries())
      await world.north.post(`/imports?source=${ehr.name}`, own(who, at));
    const again = files(Object.fromEntries(people.map((who, at) => [`${at}.json`, own(who, at)])));
    expect(await world.north.post(`/imports?source=${ehr.name}`, again)).toMatchObject({
      unchanged: 9,
      retracted: 0,
      setAside: 0,
    });
    expect(await ehr.send(deletion('Observation/1'))).toMatchObject({ rejected: 1, retracted: 0 });

    const { ehr: first, seen } = await ward();
    for (const other of [new Source(world.north), new Source(world.east, first.name)]) {
      expect(await other.send(deletion('Observation/o'))).toMatchObject({ retracted: 0 });
    }
    expect(await seen()).toEqual([[1], []]);
  });

  it.each([
    ['same-person', [1]],
    ['another-person', []],
  ])('is set aside in doubt, until the answer %s', async (answer, anns) => {
    const { ehr, bea, first, asset, seen } = await ward({});
    const both = async () => [await ehr.send(first), await ehr.send(result('o', bea, 2))];
    expect(await both()).toMatchObject([{ unchanged: 1 }, { stored: 1, setAside: 1 }]);
    await both();
    expect(await seen()).toEqual([[], [2]]);
    const review = (await world.north.all('/reviews')).find(
      ({ records }) => records?.[0].id === asset.id,
    );
    expect(review).toMatchObject({
      conflict: 'same-id',
      patients: [{ name: 'Greta Holm' }, { name: 'Bea Lind' }],
    });
    await ehr.answer(review, answer);
    await both();
    expect(await seen()).toEqual([anns, [2]]);
  });
});

describe('the same record stays one, under her block', () => {
  const ORDER = { identifier: [{ system: 'urn:example:orders', value: 'A-1' }] };
  const anonymous = (resource, request?) => ({
    fullUrl: `urn:uuid:${randomUUID()}`,
    resource: { ...resource, id: undefined },
    request,
  });
  const at = (resource) => ({
    fullUrl: `https://ehr.example/fhir/Observation/${resource.id}`,
    resource,
  });

  it.each([
    ['without an id', (ann, value) => anonymous(result('', ann, value, ORDER)), 'same'],
    [
      'without an id, at another time',
      (ann, value) =>
        anonymous(result('', ann, value, { ...ORDER, effectiveDateTime: `2024-01-0${value}` })),
      'same',
    ],
    [
      'on condition, with another code',
      (ann, value) =>
        anonymous(result('', ann, value, { ...ORDER, code: { text: `T${value}` } }), {
          method: 'POST',
          ifNoneExist: 'identifier=A-1',
        }),
      'same',
    ],
    ['with neither id nor identifier', (ann) => anonymous(result('', ann, 1)), 'same'],
    [
      'first with an id and then without',
      (ann, value) =>
        value === 1 ? result('o', ann, 1, ORDER) : anonymous(result('', ann, 2, ORDER)),
      'same',
    ],
    [
      'from its server under another source',
      (ann, value) => at(result('o', ann, value, { code: { text: `T${value}` } })),
      'other',
    ],
    ['under another source, without its server', (ann, value) => result('o', ann, value), 'other'],
  ])('when it comes %s', async (_, make, which) => {
    const ehr = new Source(world.north);
    const ann = ehr.patient();
    await ehr.send(ann, make(ann, 1));
    const [hers, doctor] = [await ehr.consenting(ann), await world.south.enrolProcessor()];
    const { id } = (await hers.all('/assets')).find(({ dataType }) => dataType !== 'identity');
    await hers.post(`/assets/${id}/mark`, { dataType: 'genetic' });
    await hers.block({ asset: id });
    const source = which === 'same' ? ehr : new Source(world.north);
    expect(await source.send(ann, make(ann, 1))).toMatchObject({ unchanged: 2 });
    await source.send(ann, make(ann, 2));
    await ehr.send(ann, make(ann, 1));
    expect(await valuesFor(doctor, ann)).toEqual([]);
    const assets = await hers.all('/assets');
    expect([assets.length, assets.find((one) => one.id === id).mark]).toEqual([2, 'genetic']);
  });

  it('but the results of one order, and of two systems, stay apart', async () => {
    const ehr = new Source(world.north);
    const ann = ehr.patient();
    const test = (text, value) => anonymous(result('', ann, value, { ...ORDER, code: { text } }));
    await ehr.send(ann, test('Sodium', 1), test('Sodium', 2), result('o', ann, 3));
    await ehr.send(ann, test('Potassium', 4));
    expect(await ehr.send(ann, test('Sodium', 1), test('Sodium', 2))).toMatchObject({
      unchanged: 3,
    });
    await new Source(world.north).send(ann, result('o', ann, 5, { code: { text: 'Weight' } }));
    await ehr.consenting(ann);
    expect(await valuesFor(await world.south.enrolProcessor(), ann)).toEqual([1, 2, 3, 4, 5]);
  });

  it('and is deleted under either source', async () => {
    const { ann, first, seen } = await ward();
    const archive = new Source(world.north);
    await archive.send(ann, first);
    await archive.send(deletion('Observation/o'));
    expect(await seen()).toEqual([[], []]);
  });

  it.each([[[9, 10]], [[10, 9]]])(
    'at the higher of the versions %j with one time',
    async (numbers) => {
      for (const isOneUpload of [true, false]) {
        const { ehr, ann, seen } = await ward();
        const versions = numbers.map((number) => result('o', ann, number, version(number, 5)));
        for (const some of isOneUpload ? [versions] : versions.map((one) => [one])) {
          expect(await ehr.send(...some)).toMatchObject({ rejected: 0 });
        }
        expect(await seen()).toEqual([[10], []]);
      }
    },
  );

  it('and keeps its label when an undated version comes again', async () => {
    const { ehr, ann, first, hers, seen } = await ward({});
    await hers.block({ dataType: 'sensitive' });
    await world.north.post(
      `/imports?source=${ehr.name}`,
      ndjson(result('o', ann, 2, { code: DEPRESSION })),
    );
    expect(await ehr.send(first)).toMatchObject({ outdated: 1, notes: [{}] });
    expect(await seen()).toEqual([[], []]);
  });
});

describe('a request for a correction', () => {
  const openAt = async (member, { id }) =>
    (await member.all('/corrections?state=open')).find((one) => one.id === id);

  it('withholds the record, through new versions and a merge, until its holder answers', async () => {
    const { ehr, ann, bea, hers, doctor, asset } = await ward();
    const asked = await hers.post(`/assets/${asset.id}/corrections`, {
      reason: 'It was 7',
      withhold: true,
    });
    expect(await openAt(world.north, asked)).toMatchObject({
      reason: 'It was 7',
      record: 'Observation/o',
      patient: { name: 'Greta Holm' },
    });
    expect([await openAt(world.east, asked), await valuesFor(doctor, ann)]).toEqual([
      undefined,
      [],
    ]);
    expect(await doctor.all('/obligations')).toMatchObject([{ reason: 'consent-ended' }]);
    expect(await hers.get(asset.url)).toMatchObject({ valueInteger: 1 });

    const answer = (member, body) =>
      verdict(member.call('POST', `/corrections/${asked.id}/answer`, body));
    const CORRECTED = { answer: 'corrected' };
    expect([
      await answer(world.east, CORRECTED),
      await answer(world.north, CORRECTED),
      await answer(world.north, { answer: 'declined' }),
    ]).toEqual(['404 not-found', '409 conflict', '400 invalid-input']);
    await ehr.send(result('o', ann, 7, version(2)));
    await world.north.post('/merges', { from: ann.number, into: bea.number });
    expect(await valuesFor(doctor, ann)).toEqual([]);
    expect([await answer(world.north, CORRECTED), await valuesFor(doctor, ann)]).toEqual([
      '200',
      [7],
    ]);
    expect(await hers.all('/corrections')).toMatchObject([{ state: 'corrected' }]);
    expect((await hers.all('/messages?news=true')).map(({ action }) => action)).toContain(
      'answerCorrection',
    );
  });

  it("is hers to take back and not her proxy's, ends with a retraction, and goes with her", async () => {
    const { hers, asset, seen } = await ward();
    const proxy = await world.east.enrolPatient();
    const { id, code } = await hers.post('/delegations', { name: 'P', to: '2090' });
    await proxy.post('/delegations/accept', { code });
    const ask = (who) =>
      who.post(`/assets/${asset.id}/corrections`, { reason: 'Not mine', withhold: true });
    const [own, theirs] = [await ask(hers), await ask(proxy.under(id))];
    await expect(proxy.under(id).delete(`/corrections/${own.id}`)).rejects.toThrow(
      'Only the patient',
    );
    await proxy.under(id).delete(`/corrections/${theirs.id}`);
    expect([await seen(), (await assetNamed(hers, 'Observation/o')).withheld]).toEqual([
      [[], []],
      true,
    ]);
    await hers.delete(`/corrections/${own.id}`);
    expect(await seen()).toEqual([[1], []]);

    const last = await ask(hers);
    await world.north.delete(`/assets/${asset.id}?reason=Misfiled`);
    expect((await hers.all('/corrections')).find((one) => one.id === last.id).state).toBe(
      'retracted',
    );
    await hers.post('/erasure', { confirm: true });
    expect(JSON.stringify(await world.north.all('/corrections'))).not.toContain('Not mine');
  });
});
