import { beforeAll, describe, expect, it } from 'vitest';
import { useConsortium } from '../support/consortium.js';
import { bundle, person } from '../support/fhir-records.js';

const world = useConsortium();
const start = '2020-02-20';
const ONGOING = ['drug', 'order', 'stay'];

async function patientInCare() {
  const her = person();
  const has = (type, name, more) => her.has(type, { note: [{ text: name }], ...more });
  const records = [
    has('Encounter', 'ended', { period: { start, end: '2020-02-25' } }),
    has('Encounter', 'stay', { period: { start } }),
    has('MedicationStatement', 'drug', { effectivePeriod: { start } }),
    has('ServiceRequest', 'order', {
      authoredOn: start,
      occurrenceTiming: { repeat: { boundsPeriod: { start } } },
    }),
  ];
  await world.north.post('/imports', bundle(her.resource, ...records));
  const patient = await world.north.invitePatient(her.identifier);
  const doctor = await world.south.enrolProcessor('doctor');
  const seen = async () => namesOf(await doctor.download(await doctor.request(patient)));
  return { patient, doctor, seen };
}

const namesOf = (resources) => resources.flatMap(({ note }) => note?.[0].text ?? []).sort();

describe('a period without an end', () => {
  it.each(['2020-03-01', '2090'])('is withheld by a block of data from %s on', async (dataFrom) => {
    const { patient, seen } = await patientInCare();
    await patient.grant();
    await patient.block({ dataFrom });
    expect(await seen()).toEqual(['ended']);
  });

  it('is outside a grant of data up to a date, and inside one from a date on', async () => {
    const { patient, seen } = await patientInCare();
    await patient.grant({ dataTo: '2020' });
    expect(await seen()).toEqual(['ended']);
    await patient.grant({ dataFrom: '2020' });
    await patient.block({ dataTo: '2019' });
    expect(await seen()).toEqual(['ended', ...ONGOING].sort());
  });

  describe('is shown and searched as open', () => {
    let scene;
    beforeAll(async () => {
      scene = await patientInCare();
      await scene.patient.grant();
    });

    it('in her list of assets', async () => {
      const dates = (await scene.patient.all('/assets')).flatMap(({ date }) => date ?? []);
      expect(dates.map((date) => Object.keys(date).join()).sort()).toEqual([
        ...ONGOING.map(() => 'from'),
        'from,to',
      ]);
    });

    it.each([
      ['ge2021', ['stay']],
      ['lt2021', ['ended', 'stay']],
      ['2020', ['ended']],
      ['eb2021', ['ended']],
    ])('by date=%s', async (date, names) => {
      const { system, value } = scene.patient.identifier;
      const query = new URLSearchParams({ 'patient:identifier': `${system}|${value}`, date });
      const url = `${scene.doctor.origin}/fhir/Encounter?${query}`;
      const found = await scene.doctor.ok('GET', url, undefined, { 'placet-purpose': 'treatment' });
      expect(namesOf(found.entry.map(({ resource }) => resource))).toEqual(names);
    });
  });
});
