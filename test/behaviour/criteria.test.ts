import { randomUUID } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { useConsortium } from '../support/consortium.js';
import { bundle, DEPRESSION, person } from '../support/fhir-records.js';
import { times, verdict } from '../support/scene.js';

const world = useConsortium({ consortiumLimits: { smallestCount: 4 } });
const PURPOSE = { purpose: 'cancer-research' };
const LAB = {
  category: [
    {
      coding: [
        {
          system: 'http://terminology.hl7.org/CodeSystem/observation-category',
          code: 'laboratory',
        },
      ],
    },
  ],
};

async function setting() {
  const researcher = await world.south.enrolProcessor('researcher');
  const coding = { system: 'urn:example:diagnosis', code: randomUUID() };
  const terms = (more = {}) => ({
    ...PURPOSE,
    dataType: 'lab-result',
    criteria: [{ codes: [coding] }],
    ...more,
  });
  return {
    researcher,
    coding,
    terms,
    /** North holds her lab result, which has the value `name`, and east her diagnosis. */
    async patient(name, diagnosis = {}, scope = {}) {
      const { identifier, resource, has } = person();
      await world.north.post(
        '/imports',
        bundle(resource, has('Observation', { ...LAB, valueString: name })),
      );
      await world.east.post(
        '/imports',
        bundle(resource, has('Condition', { code: { coding: [coding] }, ...diagnosis })),
      );
      const patient = await world.north.invitePatient(identifier);
      if (scope) await patient.grant({ ...PURPOSE, processor: researcher.id, ...scope });
      return patient;
    },
    async values(more?) {
      const lines = await researcher.download(await researcher.cohort(terms(more)));
      return lines.map(({ valueString }) => valueString).sort();
    },
    async count(more?) {
      const { id } = await researcher.post('/access/count', researcher.terms(terms(more)));
      return researcher.untilDone(id);
    },
  };
}

describe('a cohort with criteria', () => {
  it('has the lab results of those with the diagnosis, where that is shared too', async () => {
    const { patient, values } = await setting();
    const [matching, hiding, other] = await Promise.all([
      patient('match'),
      patient('hidden', {}, { except: [{ dataType: 'condition' }] }),
      patient('other', { code: { coding: [{ code: 'other' }] } }),
      patient('refuted', { verificationStatus: { coding: [{ code: 'refuted' }] } }),
      patient('no consent', {}, null),
      patient('no labs', {}, { dataType: 'condition' }),
    ]);
    expect(await values()).toEqual(['match']);
    const trail = async (one) =>
      (await one.all('/audit?topic=access'))
        .map(({ action, reason }) => reason ?? action)
        .reverse();
    expect((await trail(matching)).slice(0, 2)).toEqual([
      'testCriteria',
      'requestAccessByDataType',
    ]);
    expect([await trail(hiding), await trail(other)]).toEqual([
      ['no-match'],
      ['testCriteria', 'no-match'],
    ]);
  });

  it('finds a sensitive diagnosis only where sensitive records are shared', async () => {
    const { patient, values } = await setting();
    await patient('open', { code: DEPRESSION });
    await patient('closed', { code: DEPRESSION }, { except: [{ dataType: 'sensitive' }] });
    expect(await values({ criteria: [{ codes: [{ code: '35489007' }] }] })).toEqual(['open']);
  });

  it('needs all of them, in their periods, and does not count what she added herself', async () => {
    const { patient, values, coding } = await setting();
    await patient('old', { onsetDateTime: '2010-05-01' });
    await patient('new', { onsetDateTime: '2024-05-01' });
    const own = await patient('own', { code: { text: 'Something else' } });
    const content = { resourceType: 'Condition', code: { coding: [coding] } };
    await own.post('/assets/own', { dataType: 'condition', content });
    const codes = [coding];
    expect(await values()).toEqual(['new', 'old']);
    expect(await values({ criteria: [{ codes, dataFrom: '2020' }] })).toEqual(['new']);
    expect(await values({ criteria: [{ codes }, { codes, resourceType: 'Procedure' }] })).toEqual(
      [],
    );
  });

  it('drops her when she stops sharing the record that matched', async () => {
    const { patient, researcher, terms } = await setting();
    const one = await patient('match');
    const cohort = await researcher.cohort(terms());
    await one.revoke({ dataType: 'condition' });
    expect(await verdict(researcher.call('GET', cohort.assets[0].url))).toBe('403 access-denied');
    expect(await researcher.download(cohort)).toEqual([]);
  });

  it.each([
    [{ criteria: [] }, 'criteria'],
    [{ criteria: [{ codes: [{ system: 'x' }] }] }, 'criteria[0].codes[0].code'],
    [
      { criteria: [{ codes: [{ code: 'x' }], resourceType: 'Diagnosis' }] },
      'criteria[0].resourceType',
    ],
    [{ criteria: [{ codes: [{ code: 'x' }], dataTo: 'soon' }] }, 'criteria[0].dataTo'],
    [{ from: '2090' }, 'from'],
  ])('with %j is refused', async (more, field) => {
    const { researcher, terms } = await setting();
    const { status, body } = await researcher.call(
      'POST',
      '/access/cohort',
      researcher.terms(terms(more)),
    );
    expect([status, body.detail.split(':')[0]]).toEqual([400, field]);
  });
});

describe('a count', () => {
  it('hides none and few alike, rounds the rest, is audited, and leads to no data', async () => {
    const { patient, researcher, count, coding } = await setting();
    const sizeOf = ({ patients, fewerThan }) => ({ patients, fewerThan });
    expect(sizeOf(await count())).toEqual({ fewerThan: 4 });
    const [first] = await times(3, (n) => patient(`${n}`));
    expect(sizeOf(await count())).toEqual({ fewerThan: 4 });
    await times(2, (n) => patient(`more ${n}`));
    const counted = await count();
    expect(counted).toMatchObject({
      kind: 'count',
      patients: 4,
      criteria: [{ codes: [`${coding.system}|${coding.code}`] }],
    });

    expect((await researcher.get(`/access/${counted.id}`)).assets).toEqual([]);
    expect(await researcher.download(counted)).toEqual([]);
    expect((await first.all('/audit'))[0]).toMatchObject({
      action: 'countPatients',
      access: counted.id,
    });
    const trail = (await researcher.all('/audit')).filter(({ access }) => access === counted.id);
    expect(trail.at(-1).action).toBe('countPatients');
    expect(trail.flatMap((entry) => entry.count ?? [])).toEqual([]);
    const colleague = await world.south.enrolProcessor('researcher');
    expect(await verdict(colleague.call('GET', `/cohorts/${counted.id}`))).toBe('404 not-found');
  });
});
