import { randomUUID } from 'node:crypto';
import { setTimeout as pause } from 'node:timers/promises';
import { afterAll, afterEach, beforeAll, describe, expect, it } from 'vitest';
import { useConsortium } from '../support/consortium.js';
import { fhirClientOf, pagesOf, resourcesIn, tokenOf } from '../support/fhir-client.js';
import { ASTHMA, bundle, DEPRESSION, person } from '../support/fhir-records.js';
import { fhirServer } from '../support/fhir-server.js';
import { expectValid } from '../support/fhir-validator.js';

const upstream = await fhirServer(4);
const world = useConsortium({
  guard: { institution: 'north', url: upstream.url },
  limits: { pointerSeconds: 8 },
});
afterEach(() => (upstream.intercept = undefined));
afterAll(() => upstream.close());

const nameOf = ({ resourceType, id }) => `${resourceType}/${id}`;
const ref = (resource) => ({ reference: nameOf(resource) });
const namesIn = (page) => resourcesIn(page).map(nameOf).sort();
const VISIT = { status: 'finished', class: { code: 'AMB' } };

/** Her records are on north's server alone. North's doctor may have all that is not sensitive. */
async function chart() {
  const { resource: herself, has, identifier } = person();
  const clinic = { resourceType: 'Organization', id: randomUUID(), name: 'The clinic' };
  const visit = has('Encounter', { ...VISIT, serviceProvider: ref(clinic) });
  const [asthma, depression] = [ASTHMA, DEPRESSION].map((code) => has('Condition', { code }));
  // Nothing in it is sensitive but its reason.
  const referral = has('Procedure', { status: 'completed', reasonReference: [ref(depression)] });
  const measure = (more) =>
    has('Observation', {
      status: 'final',
      code: { text: 'Weight' },
      encounter: ref(visit),
      ...more,
    });
  const open = [1, 2, 3, 4, 5].map(() => measure({}));
  const meta = {
    security: [{ system: 'http://terminology.hl7.org/CodeSystem/v3-Confidentiality', code: 'R' }],
  };
  const closed = [1, 2, 3, 4, 5, 6].map(() =>
    has('Observation', { status: 'final', code: { text: 'Other' }, meta }),
  );
  await upstream.put(
    herself,
    clinic,
    visit,
    asthma,
    depression,
    referral,
    open[0],
    ...closed.slice(1),
    ...open.slice(1),
    closed[0],
  );

  await world.north.post('/patients', { identifiers: [identifier], name: 'Ada' });
  const [patient, doctor] = [
    await world.north.invitePatient(identifier),
    await world.north.enrolProcessor(),
  ];
  await patient.grant({ except: [{ dataType: 'sensitive' }] });
  const client = fhirClientOf(doctor);
  const search = (resourceType, more = {}) =>
    client.search({ resourceType, searchParams: { patient: herself.id, ...more } });
  return {
    herself,
    has,
    clinic,
    visit,
    asthma,
    depression,
    referral,
    open,
    closed,
    patient,
    doctor,
    client,
    search,
  };
}

describe('the guard', () => {
  let her;
  beforeAll(async () => (her = await chart()));

  it('passes on what is allowed, labelled by her whole record, and records it', async () => {
    const { client, search, patient } = her;
    const found = await client.search({
      resourceType: 'Patient',
      searchParams: { identifier: tokenOf(patient.identifier) },
    });
    expect(namesIn(found)).toEqual([nameOf(her.herself)]);
    const conditions = expectValid(await search('Condition'));
    expect([conditions.total, namesIn(conditions)]).toEqual([1, [nameOf(her.asthma)]]);
    expect((await patient.get('/audit?limit=1')).items).toMatchObject([
      { action: 'releaseGuarded', count: 1, dataTypes: ['condition'] },
    ]);
    expect(namesIn(await search('Procedure'))).toEqual([]);
    expect((await patient.get('/audit?limit=1')).items).toMatchObject([{ reason: 'no-consent' }]);
    expect(await client.read(her.asthma)).toMatchObject({ code: ASTHMA });
  });

  it('answers alike for what is withheld and what is not there', async () => {
    const { client } = her;
    const answers = [her.depression, her.referral, { resourceType: 'Condition', id: 'absent' }]
      .flatMap((one) => [nameOf(one), `${nameOf(one)}/_history`])
      .map((path) => client.raw(path));
    expect(
      new Set((await Promise.all(answers)).map(({ status, text }) => status + text)).size,
    ).toBe(1);
    const stranger = person();
    await upstream.put(stranger.resource, stranger.has('Condition', { code: ASTHMA }));
    for (const id of [stranger.resource.id, 'absent']) {
      expect((await client.raw(`Condition?patient=${id}`)).body).toMatchObject({ total: 0 });
    }
  });

  it('cuts pages whose sizes and links count only what is allowed', async () => {
    const pages = await pagesOf(her.client, her.search('Observation', { _count: 2 }));
    expect(pages.map((page) => [resourcesIn(page).length, page.total])).toEqual([
      [2, undefined],
      [2, undefined],
      [1, undefined],
    ]);
    expect(pages.flatMap(namesIn).sort()).toEqual(her.open.map(nameOf).sort());
    expect((await her.search('Observation', { _count: 5 })).link).toHaveLength(1);
    const { body } = await her.client.raw(`${nameOf(her.herself)}/$everything`);
    expect(namesIn(body)).toEqual(
      [her.herself, her.visit, her.asthma, ...her.open].map(nameOf).sort(),
    );
  });

  it.for([
    'Patient?_has:Condition:patient:code=35489007&_id=ID',
    'Observation?patient=ID&encounter.reason-code=35489007',
    'Observation?patient=ID&_summary=count',
    'Observation?patient=ID&_count=0',
    'Observation?patient=ID&_elements=code',
    'Observation?patient=ID&_total=accurate',
    'Observation?patient=ID&_filter=code eq 1',
    'Observation?patient=ID&_include:iterate=Encounter:diagnosis',
    'Observation?patient=ID&_sort=encounter.date',
    'Observation?code=1',
    'Observation/$lastn?patient=ID',
    'Observation/_history',
    'Patient/ID/Observation',
    '$export',
  ])('refuses %s without asking the server', async (path) => {
    const before = upstream.requests.length;
    const { status, body } = await her.client.raw(path.replace('ID', her.herself.id));
    expect([status, body.issue[0].code, upstream.requests.length]).toEqual([
      400,
      'not-supported',
      before,
    ]);
  });

  it.for([
    [
      'an error',
      () => ({ status: 500, body: { resourceType: 'OperationOutcome', text: upstream.url } }),
    ],
    ['no FHIR', () => ({ status: 200, body: 'hello' })],
    [
      'a link to another origin',
      () => ({
        status: 200,
        body: {
          resourceType: 'Bundle',
          link: [{ relation: 'next', url: `${world.north.origin}/healthz` }],
        },
      }),
    ],
    ['nothing in time', () => pause(8_500)],
  ])('fails closed when the server gives %s', async ([, answer]) => {
    upstream.intercept = ({ url }) => (url.includes('_lastUpdated') ? answer() : undefined);
    const { status, text } = await her.client.raw(
      `Condition?patient=${her.herself.id}&_lastUpdated=gt2000`,
    );
    expect(status).toBe(502);
    expect(text).not.toContain(new URL(upstream.url).host);
  });
});

describe('what comes with a match', () => {
  it('is decided too, and stays out if only a withheld match brought it', async () => {
    const { has, search, visit, open, clinic, closed, patient } = await chart();
    const inclusion = await search('Encounter', { _revinclude: 'Observation:encounter' });
    expect(namesIn(inclusion)).toEqual([visit, ...open].map(nameOf).sort());
    const provided = await search('Encounter', { _include: 'Encounter:service-provider' });
    expect(namesIn(provided)).toEqual([visit, clinic].map(nameOf));

    const other = has('Encounter', VISIT);
    await upstream.put(other, { ...closed[0], encounter: ref(other) });
    const including = () => search('Observation', { _include: 'Observation:encounter' });
    expect(namesIn(await including())).toEqual([visit, ...open].map(nameOf).sort());
    await patient.block({ dataType: 'encounter' });
    expect(namesIn(await including())).toEqual(open.map(nameOf).sort());
  });

  it("is dropped if it is another patient's, whatever the server thinks", async () => {
    const [{ client, herself, asthma }, other] = [await chart(), await chart()];
    const body = { ...bundle(asthma, other.asthma), type: 'searchset' };
    upstream.intercept = ({ url }) =>
      url.includes('_lastUpdated') ? { status: 200, body } : undefined;
    expect(
      namesIn((await client.raw(`Condition?patient=${herself.id}&_lastUpdated=gt2000`)).body),
    ).toEqual([nameOf(asthma)]);
  });

  it('counts when it is contained', async () => {
    const { has, client, patient } = await chart();
    const holding = (code) =>
      has('CarePlan', {
        status: 'active',
        intent: 'plan',
        contained: [{ ...has('Condition', { code }), id: 'c' }],
        addresses: [{ reference: '#c' }],
      });
    const plans = [ASTHMA, DEPRESSION].map(holding);
    await upstream.put(...plans);
    const statuses = () =>
      Promise.all(plans.map(async (plan) => (await client.raw(nameOf(plan))).status));
    expect(await statuses()).toEqual([200, 404]);
    await patient.block({ dataType: 'condition' });
    expect(await statuses()).toEqual([404, 404]);
  });
});

describe('a resource that changes on the server', () => {
  it('has its history passed on, until any version is sensitive', async () => {
    const { client, asthma } = await chart();
    await upstream.put({ ...asthma, note: [{ text: 'Better' }] });
    const history = expectValid(await client.history(asthma));
    const [{ meta }] = resourcesIn(history).filter(({ note }) => !note);
    expect([history.type, history.total]).toEqual(['history', 2]);
    expect((await client.vread({ ...asthma, version: meta.versionId })).note).toBeUndefined();
    await upstream.put({ ...asthma, code: DEPRESSION });
    for (const rest of ['', '/_history', `/_history/${meta.versionId}`]) {
      expect((await client.raw(nameOf(asthma) + rest)).status).toBe(404);
    }
  });

  it('does not show the address of the server', async () => {
    const { client, has, visit } = await chart();
    const note = has('Condition', {
      code: ASTHMA,
      note: [{ text: `See ${upstream.url}/${nameOf(visit)} on ${new URL(upstream.url).host}` }],
    });
    await upstream.put(note);
    expect((await client.read(note)).note[0].text).toBe(
      `See ${world.north.origin}/fhir/${nameOf(visit)} on source.invalid`,
    );
  });

  it('obeys her mark on its imported copy, and must be deleted when she revokes', async () => {
    const { client, herself, asthma, visit, patient, doctor } = await chart();
    const copy = await client.read(visit);
    await world.north.post('/imports', bundle(herself, asthma));
    const { id } = (await patient.all('/assets')).find(
      ({ dataTypes }) => dataTypes[0] === 'condition',
    );
    await patient.post(`/assets/${id}/mark`, { dataType: 'genetic' });
    expect((await client.raw(nameOf(asthma))).status).toBe(404);
    await patient.revoke();
    expect((await client.raw(nameOf(visit))).status).toBe(404);
    expect(await doctor.all('/obligations')).toMatchObject([
      { assets: [{ tag: copy.meta.tag.at(-1).code }] },
    ]);
  });
});
