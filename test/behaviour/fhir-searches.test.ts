// What stock clients send beside a plain search.
import { randomUUID } from 'node:crypto';
import { beforeAll, describe, expect, it } from 'vitest';
import { useConsortium } from '../support/consortium.js';
import { fhirClientOf, pagesOf, resourcesIn, tokenOf } from '../support/fhir-client.js';
import { ASTHMA, bundle, DEPRESSION, person } from '../support/fhir-records.js';
import { expectValid } from '../support/fhir-validator.js';

const world = useConsortium();
const ref = ({ resourceType, id }) => ({ reference: `${resourceType}/${id}` });
const LENIENT = { headers: { prefer: 'handling=lenient' } };

let her;
beforeAll(async () => {
  const { resource, has, identifier } = person();
  const [ward, clinic] = ['IMP', 'AMB'].map((code) =>
    has('Encounter', { status: 'finished', class: { code } }),
  );
  const weights = [2020, undefined, 2018, 2022, 2019].map((year) =>
    has('Observation', {
      ...{ status: 'final', code: { text: 'Weight' }, valueString: `${year}` },
      ...{
        effectiveDateTime: year && `${year}-06-01`,
        encounter: ref(year > 2019 ? ward : clinic),
      },
    }),
  );
  const drug = { resourceType: 'Medication', id: randomUUID(), code: { text: 'Salbutamol' } };
  const [asthma, depression] = [ASTHMA, DEPRESSION].map((code) => has('Condition', { code }));
  const order = has('MedicationRequest', {
    ...{ status: 'active', intent: 'order' },
    ...{ medicationReference: ref(drug), reasonReference: [ref(asthma)] },
  });
  const records = [ward, clinic, ...weights, drug, order, asthma, depression];
  await world.north.post('/imports', bundle(resource, ...records));
  const patient = await world.north.invitePatient(identifier);
  await patient.grant({ except: [{ dataType: 'sensitive' }] });
  const doctor = await world.south.enrolProcessor();
  const client = fhirClientOf(doctor);
  const search = (resourceType, more = {}, options?) =>
    client.search({
      ...{ resourceType, options },
      searchParams: { 'patient:identifier': tokenOf(identifier), ...more },
    });
  her = { patient, doctor, client, search, identifier };
});

const valuesIn = (page) => resourcesIn(page).map(({ valueString }) => valueString);
const modesIn = ({ entry }) =>
  entry.map(({ search, resource }) => `${search.mode} ${resource.resourceType}`).sort();

describe('a search', () => {
  it('is sorted across its pages, with what has no date last', async () => {
    const pages = (_sort) => pagesOf(her.client, her.search('Observation', { _sort, _count: 2 }));
    expect((await pages('-date')).map(valuesIn).join('|')).toBe('2022,2020|2019,2018|undefined');
    expect((await pages('date')).flatMap(valuesIn).join()).toBe('2018,2019,2020,2022,undefined');
    await her.doctor.afterCall();
    const { items } = await her.patient.get('/audit?limit=1');
    expect(items).toMatchObject([{ action: 'searchResources', count: 1 }]);
  });

  it('goes by class, encounter, id and the time of storing', async () => {
    const [ward, other] = resourcesIn(await her.search('Encounter', { class: 'IMP' }));
    expect([ward.class.code, other]).toEqual(['IMP', undefined]);
    const there = await her.search('Observation', { encounter: `Encounter/${ward.id}` });
    expect(valuesIn(there).sort()).toEqual(['2020', '2022']);
    const _id = resourcesIn(there).map(({ id }) => id);
    expect(valuesIn((await her.client.raw(`Observation?_id=unknown,${_id}`)).body)).toEqual(
      valuesIn(there),
    );
    for (const [more, total] of [
      [{ encounter: 'unknown' }, 0],
      [{ _id: 'unknown' }, 0],
      [{ _lastUpdated: 'gt2020' }, 5],
      [{ _lastUpdated: 'lt2020' }, 0],
    ]) {
      expect((await her.search('Observation', more)).total, JSON.stringify(more)).toBe(total);
    }
  });

  it('is not for the resources of two patients at once', async () => {
    const { resource, has, identifier } = person();
    await world.north.post('/imports', bundle(resource, has('Condition', { code: ASTHMA })));
    await (await world.north.invitePatient(identifier)).grant();
    const other = await her.search('Condition', { 'patient:identifier': tokenOf(identifier) });
    const ids = [other, await her.search('Condition')].flatMap(resourcesIn).map(({ id }) => id);
    expect((await her.client.raw(`Condition?_id=${ids}`)).text).toContain('these are of several');
  });

  it('includes what a match leads to, if that is allowed', async () => {
    const including = async (_include) =>
      modesIn(expectValid(await her.search('MedicationRequest', { _include })));
    const match = 'match MedicationRequest';
    expect(await including('MedicationRequest:medication')).toEqual(['include Medication', match]);
    expect(await including('Observation:subject')).toEqual([match]);
    const [reason, ...others] = ['Condition', 'Medication', 'Patient'].map(
      (one) => `include ${one}`,
    );
    expect(await including('*')).toEqual([reason, ...others, match]);

    const block = await her.patient.block({ dataType: 'condition' });
    expect(await including('*')).toEqual([...others, match]);
    await her.patient.delete(`/consents/${block.id}`);
  });

  it('can be posted, and then keeps her number out of its links', async () => {
    const first = her.client.search({
      resourceType: 'Observation',
      searchParams: { 'patient:identifier': tokenOf(her.identifier), _count: 3 },
      options: { postSearch: true },
    });
    const pages = await pagesOf(her.client, first);
    expect(pages.map((page) => resourcesIn(page).length)).toEqual([3, 2]);
    const links = pages.flatMap(({ link }) => link.map(({ url }) => url));
    expect(links.join()).not.toContain(her.identifier.value);
    const colleague = fhirClientOf(await world.south.enrolProcessor());
    expect((await colleague.raw(links[0])).status).toBe(400);
  });

  it('passes over what it does not know only if asked to, and says so', async () => {
    const path = `Condition?patient:identifier=${tokenOf(her.identifier)}&_sort=code&colour=red`;
    expect((await her.client.raw(path)).status).toBe(400);
    const { body } = await her.client.raw(path, LENIENT);
    expect(modesIn(expectValid(body))).toEqual(['match Condition', 'outcome OperationOutcome']);
    expect(JSON.stringify(body.entry.at(-1))).toMatch(/colour.*_sort/);
    expect(body.link[0].url).not.toMatch(/colour|_sort/);
    expect((await her.client.raw('Condition?colour=red', LENIENT)).status).toBe(400);
  });
});

it('an operation can be posted as Parameters', async () => {
  const { body: found } = await her.client.raw(`Patient?identifier=${tokenOf(her.identifier)}`);
  const post = (body) =>
    her.client.raw(`Patient/${resourcesIn(found)[0].id}/$everything`, {
      ...{ method: 'POST', body: JSON.stringify(body) },
      headers: { 'content-type': 'application/fhir+json' },
    });
  const parameter = [{ name: '_type', valueCode: 'Encounter' }];
  expect((await post({ resourceType: 'Parameters', parameter })).body.total).toBe(2);
  expect((await post({ resourceType: 'Parameters', parameter: [{}] })).status).toBe(400);
  expect((await post({ resourceType: 'Patient' })).status).toBe(400);
});
