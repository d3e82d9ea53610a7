import { describe, expect, it } from 'vitest';
import { useConsortium } from '../support/consortium.js';
import { DEPRESSION, ndjson } from '../support/fhir-records.js';
import { verdict } from '../support/scene.js';
import { assetNamed, deletion, named, result, Source, version } from '../support/source.js';

const world = useConsortium();

const drug = (id, text, more = {}) => ({ resourceType: 'Medication', id, code: { text }, ...more });

const order = (id, who, reference, more = {}) => ({
  resourceType: 'MedicationRequest',
  id,
  status: 'active',
  intent: 'order',
  subject: { reference: `Patient/${who.id}` },
  medicationReference: { reference },
  authoredOn: '2024-01-01',
  ...more,
});

const letter = (id, who, url) => ({
  resourceType: 'DocumentReference',
  id,
  status: 'current',
  subject: { reference: `Patient/${who.id}` },
  content: [{ attachment: { contentType: 'text/plain', url } }],
});

const binary = (id, text) => ({
  resourceType: 'Binary',
  id,
  contentType: 'text/plain',
  data: Buffer.from(text).toString('base64'),
});

const provenance = (id, ...targets) => ({
  resourceType: 'Provenance',
  id,
  target: targets.map((reference) => ({ reference })),
  recorded: '2024-01-01T00:00:00Z',
  agent: [{ who: { display: 'Ward 3' } }],
});

/** Ann and Bea consent to everything. `got` gives the ids in a doctor's download, less the Patient. */
async function ward() {
  const ehr = new Source(world.north);
  const [ann, bea] = [ehr.patient(), ehr.patient(named('Bea', 'Lind'))];
  await ehr.send(ann, bea);
  const [hers, beas, doctor] = await Promise.all([
    ehr.consenting(ann),
    ehr.consenting(bea),
    world.south.enrolProcessor(),
  ]);
  const lines = async (patient = hers, terms?) =>
    (await doctor.download(await doctor.request(patient, terms))).filter(
      ({ resourceType }) => resourceType !== 'Patient',
    );
  const got = async (patient?, terms?) => (await lines(patient, terms)).map(({ id }) => id).sort();
  return { ehr, ann, bea, hers, beas, doctor, lines, got };
}

describe('what her records refer to', () => {
  it('comes with them, however many steps away, and with nothing else', async () => {
    const { ehr, ann, bea, hers, beas, got } = await ward();
    const all = [
      order('rx', ann, 'Medication/m'),
      result('o', ann, 1),
      result('other', bea, 2),
      drug('m', 'Amoxicillin', { manufacturer: { reference: 'Organization/maker' } }),
      drug('unused', 'Paracetamol'),
      { resourceType: 'Organization', id: 'maker', name: 'Acme' },
      provenance('about-o', 'Observation/o'),
    ];
    expect(await ehr.send(...all)).toMatchObject({ stored: 3, companions: 3, rejected: 0 });
    expect(await ehr.send(...all)).toMatchObject({ stored: 0, companions: 0 });
    expect(await got()).toEqual(['about-o', 'm', 'maker', 'o', 'rx']);
    expect(await got(beas)).toEqual(['other']);
    expect(await got(hers, { dataType: 'medication' })).toEqual(['m', 'maker', 'rx']);
    await hers.block({ dataType: 'medication' });
    expect(await got()).toEqual(['about-o', 'o']);
  });

  it('is refused at a URL that was given out, once she refuses the record', async () => {
    const { ehr, ann, hers, doctor } = await ward();
    await ehr.send(letter('d', ann, 'Binary/b'), binary('b', 'Dear colleague'));
    const { url } = (await doctor.request(hers)).assets.find(({ companion }) => companion);
    expect(await doctor.get(url)).toMatchObject({ id: 'b' });
    await hers.revoke({ asset: (await assetNamed(hers, 'DocumentReference/d')).id });
    expect(await verdict(doctor.call('GET', url))).toBe('403 access-denied');
  });

  it.each([
    ['before', [[drug('m', 'Sertraline')], []]],
    ['after', [[], [drug('m', 'Sertraline')]]],
    [
      'changed after',
      [[drug('m', 'Amoxicillin', version(1))], [drug('m', 'Sertraline', version(2))]],
    ],
  ])('lends its labels, if it is sent %s them', async (_, [early, late]) => {
    const { ehr, ann, bea, hers, beas, got } = await ward();
    await hers.block({ dataType: 'mental-health' });
    await ehr.send(ann, ...early);
    await ehr.send(order('a', ann, 'Medication/m'), order('b', bea, 'Medication/m'));
    await ehr.send(ann, ...late);
    expect([await got(), await got(beas)]).toEqual([[], ['b', 'm']]);
  });

  it('obliges a doctor who fetched the record before its drug was known', async () => {
    const { ehr, ann, hers, doctor, got } = await ward();
    await hers.block({ dataType: 'mental-health' });
    await ehr.send(order('rx', ann, 'Medication/m'));
    expect(await got()).toEqual(['rx']);
    await ehr.send(drug('m', 'Sertraline'));
    expect(await doctor.all('/obligations')).toMatchObject([
      { assets: [{ record: 'MedicationRequest/rx' }] },
    ]);
  });

  it('is not labelled by one record for another that shares it', async () => {
    const { ehr, ann, hers, got } = await ward();
    const requester = { reference: 'Practitioner/gp' };
    await ehr.send(
      order('a', ann, 'Medication/mood', { requester }),
      order('b', ann, 'Medication/germs', { requester }),
      drug('mood', 'Sertraline'),
      drug('germs', 'Amoxicillin'),
      { resourceType: 'Practitioner', id: 'gp', ...named('Els', 'Bos') },
    );
    await hers.block({ dataType: 'sensitive' });
    expect(await got()).toEqual(['b', 'germs', 'gp']);
  });

  it('labels a letter by the text of its Binary', async () => {
    const { ehr, ann, hers, got } = await ward();
    await ehr.send(letter('d', ann, 'Binary/b'), binary('b', 'Known with schizophrenia.'));
    await hers.block({ dataType: 'mental-health' });
    expect(await got()).toEqual([]);
  });

  it('goes when the last record that leads to it is retracted, or the source deletes it', async () => {
    const { ehr, ann, hers, got } = await ward();
    await ehr.send(letter('d', ann, 'Binary/b'), binary('b', 'Dear colleague'));
    await ehr.send(order('rx', ann, 'Medication/m'), drug('m', 'Amoxicillin'));
    await ehr.send(deletion('DocumentReference/d'), deletion('Medication/m'));
    expect(await got()).toEqual(['rx']);
    expect((await hers.all('/assets')).filter(({ companion }) => companion)).toEqual([]);
  });

  it('stays with her through a merge and its undoing, and outlasts the erasure of another', async () => {
    const { ehr, ann, bea, hers, beas, got } = await ward();
    await ehr.send(
      order('a', ann, 'Medication/m'),
      order('b', bea, 'Medication/m'),
      drug('m', 'Amoxicillin'),
      letter('d', bea, 'Binary/scan'),
      binary('scan', 'Dear colleague'),
    );
    const { id } = await world.north.post('/merges', { from: bea.number, into: ann.number });
    expect(new Set(await got())).toEqual(new Set(['a', 'b', 'd', 'm', 'scan']));
    await world.north.delete(`/merges/${id}`);
    expect(await got()).toEqual(['a', 'm']);
    expect(await got(beas)).toEqual(['b', 'd', 'm', 'scan']);
    await beas.post('/erasure', { confirm: true });
    expect(await got(hers)).toEqual(['a', 'm']);
  });

  it('is counted for each of many patients who are filed at once', async () => {
    const ehr = new Source(world.north);
    const people = Array.from({ length: 20 }, () => ehr.patient());
    const orders = people.map((who) => order(`rx-${who.id}`, who, 'Medication/m'));
    const report = await ehr.send(...people, ...orders, drug('m', 'Amoxicillin'));
    expect(report).toMatchObject({ stored: 40, companions: 20 });
  });

  it('is whole for hundreds of records', async () => {
    const { ehr, ann, got } = await ward();
    const all = Array.from({ length: 200 }, (_, at) => [
      order(`rx${at}`, ann, `Medication/m${at}`),
      drug(`m${at}`, 'Amoxicillin'),
    ]).flat();
    await ehr.send(...all);
    expect(await got()).toEqual(all.map(({ id }) => id).sort());
  });

  it('is in a cohort under the name by which the record refers to it', async () => {
    const { ehr, ann, hers } = await ward();
    await ehr.send(order('rx', ann, 'Medication/med-4711'), drug('med-4711', 'Amoxicillin'));
    await hers.grant({ purpose: 'cancer-research' });
    const researcher = await world.south.enrolProcessor('researcher');
    const lines = await researcher.download(
      await researcher.cohort({ purpose: 'cancer-research', dataType: 'medication' }),
    );
    const of = (type) => lines.find(({ resourceType }) => resourceType === type);
    const { reference } = of('MedicationRequest').medicationReference;
    expect(reference).toBe(`Medication/${of('Medication').id}`);
    expect(JSON.stringify(lines)).not.toContain('med-4711');
  });

  it("is found by an absolute reference to the source's base, and to no other", async () => {
    const { ehr, ann, got } = await ward();
    const base = 'https://ehr.example/fhir';
    const subject = { reference: `${base}/Patient/${ann.id}` };
    const body = ndjson(
      order('a', ann, `${base}/Medication/here`, { subject }),
      order('b', ann, 'https://other.example/fhir/Medication/there'),
      drug('here', 'Amoxicillin'),
      drug('there', 'Paracetamol'),
    );
    await world.north.post(`/imports?source=${ehr.name}&base=${base}`, body, {
      'content-type': 'application/fhir+ndjson',
    });
    expect(await got()).toEqual(['a', 'b', 'here']);
  });
});

describe('a sensitive record of an ordinary type', () => {
  it.each([
    ['a block', (hers) => hers.block({ dataType: 'medication' })],
    ['a revoke', (hers) => hers.revoke({ dataType: 'medication' })],
    [
      'an exception',
      async (hers) => {
        await hers.revoke();
        await hers.grant({ except: [{ dataType: 'medication' }] });
      },
    ],
  ])('is refused by %s of that type', async (_, refuse) => {
    const { ehr, ann, hers, got } = await ward();
    await ehr.send(order('rx', ann, 'Medication/m'), drug('m', 'Sertraline'), result('o', ann, 1));
    await refuse(hers);
    expect(await got()).toEqual(['o']);
  });

  it('is not shared by a grant of that type', async () => {
    const { ehr, ann, hers, got } = await ward();
    await ehr.send(order('rx', ann, 'Medication/m'), drug('m', 'Sertraline'));
    await hers.revoke();
    await hers.grant({ dataType: 'medication' });
    expect(await got()).toEqual([]);
  });

  it('obliges whoever fetched it, when she refuses that type', async () => {
    const { ehr, ann, hers, doctor, got } = await ward();
    await ehr.send(result('o', ann, 1, { code: DEPRESSION }));
    expect(await got()).toEqual(['o']);
    const [dataType] = (await assetNamed(hers, 'Observation/o')).ordinary;
    await hers.block({ dataType });
    expect(await doctor.all('/obligations')).toMatchObject([
      { assets: [{ record: 'Observation/o' }] },
    ]);
  });
});
