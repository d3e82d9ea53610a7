import { expect, it } from 'vitest';
import { useConsortium } from '../support/consortium.js';
import { ASTHMA, bundle, person } from '../support/fhir-records.js';
import { secretsOf, survivorsIn } from '../support/survivors.js';

const world = useConsortium();

it("a cohort holds none of the source's ids, numbers and UIDs, nor her birth date", async () => {
  const her = person('hT4wq9Lm');
  const birthDate = '1971-03-08';
  const uid = '1.2.826.0.1.3680043.77.5.9';
  const input = [
    { ...her.resource, birthDate },
    her.has('Encounter', {
      id: 'V550917',
      period: { start: `${birthDate}T04:10:00Z`, end: '1972' },
    }),
    her.has('ImagingStudy', { series: [{ uid }], identifier: [{ value: '30481177' }] }),
    her.has('Condition', {
      meta: {
        tag: [{ system: 'https://www.hl7.org/fhir/patient.html', code: 'Patient/hT4wq9Lm' }],
      },
      extension: [{ url: 'urn:example:series', valueOid: `urn:oid:${uid}` }],
      code: ASTHMA,
      encounter: { reference: 'Encounter/V550917' },
      onsetDateTime: birthDate,
      note: [{ text: `Seen at V550917; scan 30481177 (${uid})` }],
    }),
  ];
  await world.north.post('/imports', bundle(...input));
  const researcher = await world.east.enrolProcessor('researcher');
  await (await world.north.invitePatient(her.identifier)).grant({ purpose: 'research' });
  const release = await researcher.download(await researcher.cohort({ purpose: 'clinical-trial' }));

  const secrets = [...secretsOf(input), birthDate];
  expect(survivorsIn(input, secrets).length).toBeGreaterThan(secrets.length);
  expect(survivorsIn(release, secrets)).toEqual([]);
  const ofType = (type) => release.find(({ resourceType }) => resourceType === type);
  expect(ofType('Condition')).toMatchObject({
    code: ASTHMA,
    encounter: { reference: `Encounter/${ofType('Encounter').id}` },
    onsetDateTime: '1971',
  });
});

it('masks a large record, which another process does, just as a small one', async () => {
  const her = person();
  const visit = her.has('Encounter');
  const said = { text: `Ottoline Zwartkruis (${her.identifier.value}) wheezes` };
  const condition = (times) =>
    her.has('Condition', {
      code: ASTHMA,
      encounter: { reference: `Encounter/${visit.id}` },
      note: Array(times).fill(said),
    });
  await world.north.post('/imports', bundle(her.resource, visit, condition(1), condition(5_000)));
  const researcher = await world.east.enrolProcessor('researcher');
  const patient = await world.north.invitePatient(her.identifier);
  await patient.grant({ purpose: 'research', processor: researcher.id });
  const release = await researcher.download(
    await researcher.cohort({ purpose: 'cancer-research' }),
  );

  await patient.revoke();
  const [{ pseudonym }] = await researcher.all('/obligations');
  const hers = release.filter(
    ({ resourceType, subject }) =>
      resourceType === 'Condition' && subject.reference === `Patient/${pseudonym}`,
  );
  const [small, large] = hers.toSorted((a, b) => a.note.length - b.note.length);
  expect(large).toEqual({ ...small, id: large.id, note: Array(5_000).fill(small.note[0]) });
  expect(survivorsIn(hers, ['Zwartkruis', her.identifier.value, visit.id])).toEqual([]);
});
