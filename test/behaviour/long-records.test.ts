import { describe, expect, it } from 'vitest';
import { verifyDocument } from '../../src/evidence/verify.js';
import { useConsortium } from '../support/consortium.js';
import { assetNamed, deletion, result, version } from '../support/source.js';
import { patientWith } from '../support/visits.js';

const world = useConsortium();

async function visited(records = 40) {
  const patient = await patientWith(world.north, records);
  const doctor = await world.south.enrolProcessor();
  const access = await doctor.request({ identifier: patient.who.number });
  const download = () => doctor.download(access);
  const entries = async () =>
    (await patient.all('/audit')).filter(({ action }) => action === 'downloadAssets');
  const given = (await patient.all('/assets')).filter(
    ({ dataTypes }) => `${dataTypes}` === 'observation',
  );
  return { patient, doctor, download, entries, ids: given.map(({ id }) => id).sort() };
}

describe('a download of a whole record', () => {
  it('is one entry, which names the same versions whatever becomes of them', async () => {
    const { patient, download, entries, ids } = await visited(1_300);
    const { ehr, who } = patient;
    expect(await download()).toHaveLength(ids.length);
    const [entry, ...others] = await entries();
    expect([entry.assets.toSorted(), entry.count, others]).toEqual([ids, ids.length, []]);

    await ehr.send(
      result('r0', who, -1, version(2)),
      deletion('Observation/r1'),
      result('n', who, 5),
    );
    const { id } = await assetNamed(patient, 'Observation/r2');
    await patient.post(`/assets/${id}/mark`, { dataType: 'genetic' });
    const other = await patientWith(world.north, 3);
    const merge = await world.north.post('/merges', { from: who.number, into: other.who.number });
    expect(await entries()).toEqual([entry]);
    await world.north.delete(`/merges/${merge.id}`);
    expect(await entries()).toEqual([entry]);
  });

  it('has a receipt that proves which records it was of', async () => {
    const { patient, download, entries, ids } = await visited();
    await download();
    const [{ id }] = await entries();
    const { text } = await patient.call('GET', `/audit/${id}/receipt`);
    expect(verifyDocument(text).proven[0].entry.assets.toSorted()).toEqual(ids);
  });

  it('brings one obligation for each record, however often it was fetched, also after erasure', async () => {
    const { patient, doctor, download, ids } = await visited();
    for (let again = 0; again < 4; again++) await download();
    await patient.block({ asset: ids[0] });
    await download();
    await patient.post('/erasure', { confirm: true });
    const owed = await doctor.all('/obligations');
    expect(owed.map(({ reason, assets }) => [reason, assets.length])).toEqual([
      ['erased', ids.length - 1],
      ['consent-ended', 1],
    ]);
  });
});

describe('one more resource for a long record', () => {
  const sensitive = async (patient) =>
    (await patient.all('/assets'))
      .filter(
        ({ dataTypes, record }) => dataTypes.includes('mental-health') && !/\/r\d/.test(record),
      )
      .map(({ record }) => record)
      .sort();
  const about = (text, more = {}) => ({ code: { text }, ...more });
  const refers = (id) => [{ reference: `Observation/${id}` }];

  const marked = { meta: { security: [{ code: 'PSY' }] } };
  const WAYS = {
    'by hand': async ({ who }, resource) => {
      const nurse = await world.north.enrolProcessor('nurse');
      await nurse.add({ identifier: who.number }, 'observation', resource);
    },
    'in an import': ({ ehr }, resource) => ehr.send(resource),
  };

  it.each(Object.keys(WAYS))('takes and gives labels %s as in a short one', async (way) => {
    const answers = [];
    for (const records of [7, 70]) {
      const patient = await patientWith(world.north, records);
      const { ehr, who } = patient;
      await ehr.send(
        result('scale', who, 1, about('Quokka scale', { ...marked, hasMember: refers('part') })),
        result('old', who, 1, about('Wombat index')),
      );
      // So many at once are a long record themselves, but not hers.
      const many = Array.from({ length: records - 7 }, (_, at) => `many${at}`);
      await ehr.send(...['one', ...many].map((id) => result(id, who, 2, about('Sodium'))));
      for (const [id, more] of Object.entries({
        plain: about('Potassium'),
        repeat: about('Pulse', { note: [{ text: 'After the quokka scale' }] }),
        cites: about('Weight', { derivedFrom: refers('r6') }),
        part: about('Item three'),
        source: about('Wombat index', marked),
        later: about('Height', { note: [{ text: 'See wombat index' }] }),
        last: about('Calcium'),
      })) {
        await WAYS[way](patient, result(id, who, 2, more));
      }
      answers.push(await sensitive(patient));
    }
    const labelled = 'cites later old part repeat scale source'.split(' ');
    expect(answers).toEqual(Array(2).fill(labelled.map((id) => `Observation/${id}`)));
  });

  it('brings what it refers to, and its Provenance, and takes their labels', async () => {
    const patient = await patientWith(world.north, 70);
    const { ehr, who } = patient;
    const place = (id, name) => ({ resourceType: 'Organization', id, name });
    const by = (id, lab) =>
      result(
        id,
        who,
        2,
        about(`Test ${id}`, { performer: [{ reference: `Organization/${lab}` }] }),
      );
    await ehr.send(
      ...[place('lab', 'Main lab'), place('new', 'New lab'), place('ward', 'Psychiatry')],
      { resourceType: 'Provenance', id: 'of', target: refers('traced') },
      ...[by('first', 'lab'), by('first-on-ward', 'ward')],
    );
    for (const [id, lab] of Object.entries({ a: 'lab', b: 'new', c: 'ward', traced: 'lab' })) {
      await ehr.send(by(id, lab));
      const names = (await patient.all('/assets')).map(({ record }) => record);
      expect([names.includes('Organization/new'), names.includes('Provenance/of')]).toEqual([
        id !== 'a',
        id === 'traced',
      ]);
    }
    expect(await sensitive(patient)).toEqual([
      ...['Observation/c', 'Observation/first-on-ward', 'Organization/ward'],
    ]);
    await ehr.send(...['first', 'traced'].map((id) => deletion(`Observation/${id}`)));
    expect(await assetNamed(patient, 'Organization/lab')).toBeDefined();
  });
});
