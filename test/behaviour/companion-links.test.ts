import { randomUUID } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { useConsortium } from '../support/consortium.js';
import { fhirClientOf, resourcesIn, tokenOf } from '../support/fhir-client.js';
import { ndjson } from '../support/fhir-records.js';
import { assetNamed, named, result, Source } from '../support/source.js';
import { PATIENTLY } from '../support/waiting.js';

const world = useConsortium();

const to = (reference) => ({ reference });
const drug = (id, text) => ({ resourceType: 'Medication', id, code: { text } });
const hers = (resourceType, id, who, more = {}) => ({
  resourceType,
  id,
  subject: to(`Patient/${who.id}`),
  ...more,
});
const order = (id, who, reference, more = {}) =>
  hers('MedicationRequest', id, who, { medicationReference: to(reference), ...more });
const atUrn = (resource) => ({ fullUrl: `urn:uuid:${randomUUID()}`, resource });
const linesOf = ({ text }) => text.split('\n').flatMap((line) => (line ? JSON.parse(line) : []));
const nameOf = ({ resourceType, id }) => `${resourceType}/${id}`;

async function ward() {
  const ehr = new Source(world.north);
  const ann = ehr.patient();
  await ehr.send(ann);
  const [patient, doctor] = await Promise.all([ehr.consenting(ann), world.south.enrolProcessor()]);
  return { ehr, ann, patient, doctor };
}

describe('the companions beside a record', () => {
  async function ownLines({ patient }) {
    const assets = (await patient.all('/assets')).map(({ id }) => ({ id }));
    const lines = linesOf(await patient.call('POST', '/assets/contents', { assets }));
    return lines.map((line) => ({ ...line, key: line.id }));
  }
  async function doctorsLines({ patient, doctor }) {
    const { id } = await doctor.request(patient);
    return linesOf(await doctor.call('GET', `/access/${id}/data?described=true`));
  }

  /** By the id of each prescription: the drug that its line leads to. */
  function drugsIn(lines) {
    const orders = lines.filter(({ content }) => content.medicationReference);
    return Object.fromEntries(
      orders.map(({ content, companions = {} }) => {
        const key = companions[content.medicationReference.reference];
        const target = key && lines.find((line) => line.key === key);
        return [content.id, target?.content.code.text ?? key ?? 'none'];
      }),
    );
  }

  it.each([
    ['her', ownLines],
    ['a doctor', doctorsLines],
  ])('are those of its own source and server, for %s', async (_, read) => {
    const scene = await ward();
    const { ehr, ann } = scene;
    const [pharmacy, lab] = [new Source(world.north), new Source(world.north)];
    const byUrn = atUrn(drug('not-its-urn', 'Ibuprofen'));
    const at = (server, resource) => ({
      fullUrl: `https://${server}.example/${nameOf(resource)}`,
      resource,
    });
    await ehr.send(ann, order('a', ann, 'Medication/1'), drug('1', 'Amoxicillin'));
    await ehr.send(ann, order('b', ann, byUrn.fullUrl), byUrn);
    await pharmacy.send(ann, order('c', ann, 'Medication/1'));
    await lab.send(
      ...['east', 'west', 'south'].flatMap((server) => [
        at(server, ann),
        at(server, order(server, ann, 'Medication/1')),
        ...(server === 'south' ? [] : [at(server, drug('1', `Saline ${server}`))]),
      ]),
    );
    expect(drugsIn(await read(scene))).toEqual({
      a: 'Amoxicillin',
      b: 'Ibuprofen',
      c: 'none',
      east: 'Saline east',
      west: 'Saline west',
      south: 'none',
    });
  });

  it("tell a doctor neither her assets' ids, nor of one that is withheld", async () => {
    const scene = await ward();
    const { ehr, ann, patient } = scene;
    await ehr.send(order('a', ann, 'Medication/1'), drug('1', 'Amoxicillin'));
    const { id } = await assetNamed(patient, 'Medication/1');
    expect(JSON.stringify(await doctorsLines(scene))).not.toContain(id);
    await patient.block({ asset: id });
    expect(drugsIn(await doctorsLines(scene))).toEqual({ a: 'none' });
  });
});

describe('a reference between two of her records', () => {
  it('leads to its target in a cohort, as a URN or a search, also without an id', async () => {
    const { ehr, ann, patient } = await ward();
    const visit = (id, code, more?) => hers('Encounter', id, ann, { class: { code }, ...more });
    const [first, second] = [atUrn(visit('v1', 'AMB')), atUrn(visit(undefined, 'EMER'))];
    const identifier = [{ system: 'urn:example:visits', value: '77120' }];
    const unnamed = atUrn(drug(undefined, 'Amoxicillin'));
    const seenAt = (value, reference) =>
      result(`o${value}`, ann, value, { encounter: to(reference) });
    await ehr.send(
      ann,
      first,
      second,
      visit('v3', 'IMP', { identifier }),
      seenAt(1, first.fullUrl),
      seenAt(2, second.fullUrl),
      seenAt(3, 'Encounter?identifier=urn:example:visits|77120'),
      seenAt(4, 'Encounter?identifier=urn:example:other|77120'),
      order('rx', ann, unnamed.fullUrl),
      unnamed,
    );
    await patient.grant({ purpose: 'cancer-research' });
    const researcher = await world.south.enrolProcessor('researcher');
    const lines = await researcher.download(
      await researcher.cohort({ purpose: 'cancer-research' }),
    );
    const target = ({ reference }) => lines.find((line) => nameOf(line) === reference);
    const results = lines.filter(({ valueInteger }) => valueInteger);
    const visits = results.map((one) => [one.valueInteger, target(one.encounter)?.class.code]);
    expect(Object.fromEntries(visits)).toEqual({ 1: 'AMB', 2: 'EMER', 3: 'IMP' });
    const { medicationReference } = lines.find((line) => line.medicationReference);
    expect(target(medicationReference).code.text).toBe('Amoxicillin');
    const ids = (await patient.all('/assets')).map(({ id }) => id);
    expect(JSON.stringify(lines)).not.toMatch(new RegExp([...ids, '77120'].join('|')));
  });

  it("leads on /fhir to its own source's, also by that source's address", async () => {
    const { ehr, ann, doctor } = await ward();
    const base = 'https://ehr.example/fhir';
    const subject = to(`${base}/Patient/${ann.id}`);
    const body = ndjson(
      hers('Encounter', '1', ann),
      result('here', ann, 1, { subject, encounter: to(`${base}/Encounter/1`) }),
      result('foreign', ann, 2, { encounter: to('https://other.example/fhir/Encounter/1') }),
    );
    await world.north.post(`/imports?source=${ehr.name}&base=${base}`, body, {
      'content-type': 'application/fhir+ndjson',
    });
    await new Source(world.north).send(
      ann,
      result('lab', ann, 3, { encounter: to('Encounter/1') }),
    );
    const search = async (type) =>
      resourcesIn((await fhirClientOf(doctor).raw(`${type}?${naming(ann)}`)).body);
    const [visit] = await search('Encounter');
    const results = await search('Observation');
    expect(Object.fromEntries(results.map((one) => [one.valueInteger, one.encounter]))).toEqual({
      1: to(nameOf(visit)),
      2: to('https://other.example/fhir/Encounter/1'),
      3: to('Encounter/1'),
    });
  });
});

const naming = (who) => `patient:identifier=${encodeURIComponent(tokenOf(who.number))}`;

describe('companions on /fhir', () => {
  async function chart() {
    const scene = await ward();
    const { ehr, ann, doctor } = scene;
    const gp = { system: 'urn:example:npi', value: '4410' };
    const pill = atUrn(drug('m', 'Amoxicillin'));
    await ehr.send(
      ann,
      order('rx', ann, pill.fullUrl, { requester: to(`Practitioner?identifier=${tokenOf(gp)}`) }),
      pill,
      { resourceType: 'Practitioner', id: 'gp', identifier: [gp], ...named('Els', 'Boswijk') },
      hers('DocumentReference', 'd', ann, { content: [{ attachment: { url: 'Binary/b' } }] }),
      { resourceType: 'Binary', id: 'b', contentType: 'text/plain', data: btoa('Dear colleague') },
      { resourceType: 'Provenance', id: 'p', target: [to('MedicationRequest/rx')] },
    );
    const { raw } = fhirClientOf(doctor);
    const search = async (type) => resourcesIn((await raw(`${type}?${naming(ann)}`)).body);
    const [[rx], [letter]] = [await search('MedicationRequest'), await search('DocumentReference')];
    return { ...scene, raw, search, rx, letter };
  }
  const typesOf = (resources) => resources.map(({ resourceType }) => resourceType).sort();

  it('are read by the references of a record, while she allows that record', async () => {
    const { patient, raw, search, rx, letter } = await chart();
    const { url } = letter.content[0].attachment;
    const paths = [rx.medicationReference.reference, rx.requester.reference, url];
    const read = () => Promise.all(paths.map((path) => raw(path)));
    expect((await read()).map(({ body }) => body)).toMatchObject([
      { code: { text: 'Amoxicillin' } },
      named('Els', 'Boswijk'),
      { data: btoa('Dear colleague') },
    ]);
    expect((await search('Medication')).map(nameOf)).toEqual([paths[0]]);
    expect(await search('Provenance')).toMatchObject([{ target: [to(nameOf(rx))] }]);
    const other = fhirClientOf(await world.south.enrolProcessor());
    expect((await other.raw(paths[0])).status).toBe(404);

    await patient.block({ dataType: 'medication' });
    expect((await read()).map(({ status }) => status)).toEqual([404, 404, 200]);
    expect([await search('Medication'), await search('Provenance')]).toEqual([[], []]);
  });

  it('are among the capabilities', async () => {
    const { body } = await fhirClientOf(await world.south.enrolProcessor()).raw('metadata');
    const medication = body.rest[0].resource.find(({ type }) => type === 'Medication');
    expect(medication?.interaction).toEqual([{ code: 'read' }]);
  });

  it('come in $everything, where no reference dangles', async () => {
    const { patient, raw, rx } = await chart();
    const everything = async () =>
      resourcesIn((await raw(`${rx.subject.reference}/$everything`)).body);
    const all = await everything();
    const kept = ['Binary', 'DocumentReference', 'Patient'];
    const withOrder = ['Medication', 'MedicationRequest', 'Practitioner', 'Provenance'];
    expect(typesOf(all)).toEqual([...kept, ...withOrder].sort());
    const references = [...JSON.stringify(all).matchAll(/"(?:reference|url)":"([^"]+)"/g)];
    expect(all.map(nameOf)).toEqual(expect.arrayContaining(references.map(([, text]) => text)));
    await patient.block({ dataType: 'medication' });
    expect(typesOf(await everything())).toEqual(kept);
  });

  it('have files in an export, under the ids that its records name', async () => {
    const { patient } = await chart();
    await patient.grant({ purpose: 'clinical-trial' });
    const { raw } = fhirClientOf(await world.east.enrolProcessor('researcher'), 'CLINTRCH');
    const started = await raw('$export', { headers: { prefer: 'respond-async' } });
    const location = started.headers.get('content-location');
    await expect.poll(async () => (await raw(location)).status, PATIENTLY).toBe(200);
    const { output } = (await raw(location)).body;
    const files = async () =>
      (await Promise.all(output.map(({ url }) => raw(url)))).flatMap(linesOf);
    const all = await files();
    const of = (type) => all.find(({ resourceType }) => resourceType === type);
    expect(of('MedicationRequest')).toMatchObject({
      medicationReference: to(nameOf(of('Medication'))),
      requester: to(nameOf(of('Practitioner'))),
    });
    expect(of('DocumentReference').content[0].attachment.url).toBe(nameOf(of('Binary')));
    expect(of('Provenance').target).toEqual([to(nameOf(of('MedicationRequest')))]);
    expect(JSON.stringify(all)).not.toMatch(new RegExp(`Boswijk|"4410"|${btoa('Dear colleague')}`));
    await patient.block({ dataType: 'medication' });
    expect(typesOf(await files())).toEqual(['Binary', 'DocumentReference', 'Patient']);
  });
});
