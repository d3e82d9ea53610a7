import { beforeAll, describe, expect, it } from 'vitest';
import * as routes from '../../src/http/routes.js';
import { useConsortium } from '../support/consortium.js';
import { bundle, person } from '../support/fhir-records.js';
import { Party } from '../support/party.js';
import { newIdentifier, scene, verdict } from '../support/scene.js';

const world = useConsortium();

const MAY_CALL = {
  'patient processor institution': `GET /me, GET /hierarchies, GET /members, GET /audit,
    GET /messages`,
  patient: `POST /consents, GET /consents, DELETE /consents/:id, GET /assets, GET /assets/:id,
    GET /deletions, POST /erasure`,
  processor: `POST /assets, POST /access/patient, POST /access/cohort, GET /access/:id,
    GET /access/:id/data, GET /access/:id/assets/:handle, GET /obligations,
    POST /obligations/:id/confirm`,
  institution: `POST /patients, POST /processors, GET /processors, POST /invitations, POST /roles,
    DELETE /roles/:processor/:role, POST /imports, POST /hierarchies/:tree, POST /members,
    GET /proposals, POST /proposals/:id/approve`,
  operator: 'POST /institution-tokens',
};
const OPEN = 'POST /invitations/redeem';
const GUARDED = Object.entries(MAY_CALL).flatMap(([kinds, list]) =>
  list.split(/,\s+/).map((route) => [route, kinds.split(' ')]),
);
const nameOf = ({ method, path }) => `${method} ${path}`;

describe('every route', () => {
  let accounts;
  let strangers;
  beforeAll(async () => {
    const { patient, doctor } = await scene(world);
    const erased = await world.north.enrolPatient();
    await erased.post('/erasure', { confirm: true });
    accounts = { patient, processor: doctor, institution: world.east };
    const tokens = [undefined, 'plt_wrong', patient.token.slice(0, -1), patient.id];
    strangers = [erased, ...tokens.map((token) => new Party(patient.origin, token))];
  });

  it('is in the table of who may call it', () => {
    const listed = [OPEN, ...GUARDED.map(([route]) => route)];
    expect(Object.values(routes).map(nameOf).sort()).toEqual(listed.sort());
  });

  it.each(GUARDED)('%s is for %j only', async (route, kinds) => {
    const [method, path] = route.replace(/:\w+/g, 'x').split(' ');
    const call = (party) => verdict(party.call(method, path, method === 'POST' ? {} : undefined));
    expect(await Promise.all(strangers.map(call))).toEqual(Array(5).fill('401 unauthenticated'));
    const wrong = Object.keys(accounts).filter((kind) => !kinds.includes(kind));
    const check = async ([kind, party]) =>
      expect(await call(party)).toMatch(wrong.includes(kind) ? /^403 forbidden$/ : /^(200|40[04])/);
    await Promise.all(Object.entries(accounts).map(check));
  });

  it('records a wrong kind of caller in its own audit trail', async () => {
    await accounts.processor.call('GET', '/consents');
    expect((await accounts.processor.get('/audit?limit=1')).items).toMatchObject([
      { action: 'listConsents', outcome: 'refused', reason: 'forbidden' },
    ]);
  });
});

describe('another party of the right kind', () => {
  it("gets nothing from a processor's access, URL, cursor or obligation", async () => {
    const { patient, doctor, nurse } = await scene(world, { a: 'document', b: 'allergy' });
    const colleague = await world.south.enrolProcessor('doctor');
    await patient.grant();
    const access = await doctor.request(patient);
    const { url } = access.assets.find(({ dataType }) => dataType === 'document');
    const { next } = await doctor.get(`/access/${access.id}?limit=1`);
    await doctor.download(access);
    await patient.block({ dataType: 'allergy' });
    const [obligation] = await doctor.all('/obligations');
    const auditCursor = (await doctor.get('/audit?limit=1')).next;

    for (const other of [colleague, nurse]) {
      const own = await other.request(patient);
      const answers = await Promise.all(
        [
          other.call('GET', `/access/${access.id}`),
          other.call('GET', `/access/${access.id}/data`),
          other.call('GET', url),
          other.call('GET', url.replace(access.id, own.id)),
          other.call('POST', `/obligations/${obligation.id}/confirm`),
          other.call('GET', next),
          other.call('GET', next.replace(access.id, own.id)),
          other.call('GET', auditCursor),
        ].map(verdict),
      );
      expect(answers).toEqual([
        ...Array(5).fill('404 not-found'),
        ...Array(3).fill('400 invalid-input'),
      ]);
    }
    expect(await doctor.all('/obligations')).toEqual([obligation]);
    const narrow = await doctor.request(patient, { dataType: 'billing' });
    expect((await doctor.call('GET', url.replace(access.id, narrow.id))).status).toBe(404);
  });

  it("can neither read, delete nor name a patient's rule or asset", async () => {
    const { patient, ids } = await scene(world);
    const block = await patient.block();
    const { next } = await patient.get('/audit?limit=1');
    for (const other of [await world.north.enrolPatient(), await world.east.enrolPatient()]) {
      const grant = { effect: 'grant', purpose: 'any', to: '2099', asset: ids.note };
      const answers = [
        other.call('GET', `/assets/${ids.note}`),
        other.call('GET', `/assets/${ids.note}?version=1`),
        other.call('DELETE', `/consents/${block.id}`),
        other.call('POST', '/consents', grant),
        other.call('GET', next),
      ];
      const statuses = (await Promise.all(answers)).map(({ status }) => status);
      expect(statuses).toEqual([404, 404, 404, 400, 400]);
      expect([await other.all('/assets'), await other.all('/consents')]).toEqual([[], []]);
    }
    expect(await patient.all('/consents')).toEqual([block]);
  });

  it("does not see another institution's staff, or their roles elsewhere", async () => {
    const doctor = await world.south.enrolProcessor('doctor');
    const entry = async () =>
      (await world.north.all('/processors')).find((p) => p.id === doctor.id);
    expect(await entry()).toBeUndefined();
    await world.north.post('/roles', { processor: doctor.id, role: 'nurse' });
    expect((await entry()).roles).toEqual(['nurse']);
  });
});

describe('the description of the API', () => {
  const load = (path) => fetch(world.north.origin + path);

  it('has every route with its parameters, and no reference that leads nowhere', async () => {
    const text = await (await load('/openapi.json')).text();
    const api = JSON.parse(text);
    expect(api.openapi).toBe('3.1.0');
    for (const [operationId, { method, path }] of Object.entries(routes)) {
      const operation = api.paths[`/v1${path.replace(/:(\w+)/g, '{$1}')}`][method.toLowerCase()];
      expect(operation).toMatchObject({ operationId, responses: { default: {} } });
      const inPath = operation.parameters?.filter((parameter) => parameter.in === 'path') ?? [];
      expect(inPath.map(({ name }) => `:${name}`)).toEqual(path.match(/:\w+/g) ?? []);
    }
    const references = [...text.matchAll(/"\$ref":"#\/([^"]+)"/g)].map(([, path]) => path);
    expect(references.length).toBeGreaterThan(0);
    const resolve = (path) => path.split('/').reduce((node, key) => node?.[key], api);
    expect(references.filter((path) => !resolve(path))).toEqual([]);
  });

  it('gives the schema of every answer, with no field left out', async () => {
    const { north, south } = world;
    const { patient, doctor, nurse } = await scene(world, {
      a: { dataType: 'allergy', date: '2020' },
    });
    const checked = ['issueInstitutionToken'];
    async function check(party, name, body?, ...params) {
      const { method, path, answer, status = 200 } = routes[name];
      const given = await party.call(
        method,
        path.replace(/:\w+/g, () => params.shift()),
        body,
      );
      expect([name, given.status]).toEqual([name, status]);
      expect(answer.parse(given.body)).toEqual(given.body);
      checked.push(name);
      return given.body;
    }
    const about = { patient: patient.identifier };
    await check(north, 'enrolPatient', { identifiers: [newIdentifier()], name: 'A' });
    await check(north, 'enrolProcessor', { name: 'B' });
    const { invitation } = await check(north, 'issueInvitation', about);
    await check(north, 'redeemInvitation', { invitation });
    await check(north, 'importRecords', bundle(person().resource, { resourceType: 'Claim' }));
    await check(north, 'assignRole', { processor: doctor.id, role: 'nurse' });
    await check(north, 'revokeRole', undefined, doctor.id, 'nurse');
    await check(north, 'admitMember', { id: 'west' });
    const proposal = await check(north, 'extendHierarchy', { nodes: [{ id: 'porter' }] }, 'role');
    await check(south, 'approveProposal', undefined, proposal.id);
    await check(nurse, 'addDataAsset', { ...about, dataType: 'document', content: 1 });
    const grant = { effect: 'grant', purpose: 'any', to: '2099', except: [{ role: 'nurse' }] };
    const rule = await check(patient, 'updateConsent', grant);
    await check(patient, 'listConsents');
    const access = await check(doctor, 'requestAccessByPatientId', { ...about, ...doctor.terms() });
    await check(doctor, 'requestAccessByDataType', doctor.terms());
    await check(doctor, 'listAssets', undefined, access.id);
    await doctor.download(access);
    await check(patient, 'deleteConsent', undefined, rule.id);
    const { items } = await check(doctor, 'listObligations');
    await check(doctor, 'confirmDeletion', undefined, items[0].id);
    for (const name of ['listOwnAssets', 'listDeletions', 'getHierarchies'])
      await check(patient, name);
    for (const name of ['listProcessors', 'listProposals', 'listMembers']) await check(north, name);
    for (const name of ['whoAmI', 'listAudit', 'listMessages']) {
      for (const party of [patient, doctor, north]) await check(party, name);
    }
    await check(patient, 'erasePatient', { confirm: true });
    const withSchema = Object.keys(routes).filter((name) => routes[name].answer);
    expect(withSchema.filter((name) => !checked.includes(name))).toEqual([]);
  });

  it('has a reference page that may load nothing from other origins', async () => {
    const page = await load('/docs');
    const policy = page.headers.get('content-security-policy');
    expect(policy).toContain("default-src 'self'");
    expect(policy).not.toMatch(/https?:|\*|\w\.\w/);
    const links = [...(await page.text()).matchAll(/(?:src|href)="([^"]+)"/g)];
    expect(links.length).toBeGreaterThan(0);
    for (const url of links.map(([, link]) => new URL(link, page.url))) {
      expect(url.origin).toBe(world.north.origin);
      expect((await fetch(url)).status).toBe(200);
    }
  });
});
