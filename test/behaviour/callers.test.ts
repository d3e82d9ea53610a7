import { beforeAll, describe, expect, it } from 'vitest';
import * as routes from '../../src/http/routes.js';
import { useConsortium } from '../support/consortium.js';
import { Party } from '../support/party.js';
import { scene, verdict } from '../support/scene.js';
import { visitingPatient } from '../support/visitor.js';

const world = useConsortium();

const MAY_CALL = {
  'patient processor institution': `GET /me, GET /hierarchies, GET /members, GET /audit,
    GET /messages, GET /messages/stream, DELETE /sign-in, GET /sign-ins, DELETE /sign-ins/:id,
    GET /credentials, DELETE /credentials/:id, POST /tokens, POST /passkeys/options,
    POST /passkeys, GET /audit/:id/receipt, GET /audit/csv, GET /studies, GET /studies/:id,
    GET /emergency-policy`,
  'patient processor': 'GET /consent-requests',
  'patient institution': `POST /delegations, GET /delegations, DELETE /delegations/:id,
    GET /corrections, GET /forms, GET /forms/:id, GET /forms/:id/sheet, GET /forms/:id/blank,
    GET /forms/signed/:id, GET /forms/signed/:id/copy, GET /forms/signed/:id/scan`,
  'processor institution': `GET /studies/:id/enrolment, GET /webhook, POST /webhook,
    DELETE /webhook, GET /obligations, POST /obligations/:id/confirm, POST /obligations/:id/keep`,
  patient: `POST /consents, GET /consents, DELETE /consents/:id, GET /assets, GET /assets/:id,
    GET /deletions, POST /erasure, POST /consents/grid, POST /consents/preview, GET /contacts,
    GET /consents/:id/receipt, POST /assets/contents, POST /assets/:id/mark, GET /export,
    GET /dossier, GET /signing-key, POST /signing-key, GET /signing-key/passkeys,
    DELETE /signing-key/pending, GET /consents/fhir, GET /audit/fhir, POST /assets/own,
    GET /directory, POST /consent-requests/:id/accept, POST /consent-requests/:id/decline,
    POST /mutes, GET /mutes, DELETE /mutes/:processor, POST /studies/:id/join,
    POST /studies/:id/withdraw, POST /delegations/accept, POST /emergency-choice, GET /emergencies,
    GET /mail, POST /mail, DELETE /mail, POST /assets/:id/corrections, DELETE /corrections/:id,
    POST /forms/:id/sign, GET /forms/signed`,
  processor: `POST /assets, POST /access/patient, POST /access/cohort, GET /access/:id,
    GET /access/:id/data, GET /access/:id/assets/:handle, GET /cohorts,
    POST /consent-requests, POST /access/count, GET /cohorts/:id,
    POST /studies/:id/feed, GET /studies/:id/feed/:feed, POST /access/emergency`,
  institution: `POST /patients, POST /processors, GET /processors, POST /invitations, POST /roles,
    DELETE /roles/:processor/:role, POST /imports, POST /hierarchies/:tree, POST /members,
    GET /ledger, GET /proposals, POST /proposals/:id/approve, POST /proposals, GET /keys,
    POST /keys/rotate, POST /authorities, POST /imports/consents, POST /imports/tables/:kind,
    POST /studies, POST /studies/:id/versions, POST /studies/:id/team, POST /studies/:id/close,
    POST /emergency-policy, GET /emergency-reviews, POST /emergency-reviews/:id/close,
    POST /identifiers, POST /identifiers/retire, POST /merges, GET /merges,
    POST /merges/:id/approve, DELETE /merges/:id, GET /numbering, POST /numbering,
    POST /erased-identifiers, GET /reviews, POST /reviews/:id/answer, DELETE /reviews/:id/answer,
    POST /assets/search, DELETE /assets/:id, POST /assets/:id/lift, POST /corrections/:id/answer,
    DELETE /processors/:id, GET /administrators, DELETE /administrators/:id,
    GET /imports/consents/outdated, POST /forms, GET /forms/examples, DELETE /forms/:id,
    POST /forms/:id/take, POST /forms/:id/status, GET /forms/signed/waiting,
    POST /forms/signed/:id/check, POST /forms/signed/:id/correct, POST /forms/signed/:id/invalidate,
    POST /patients/search, POST /patients/view, POST /patients/stop, POST /patients/resume,
    POST /patients/print, GET /access-log, GET /access-log/csv, GET /access-log/deletions,
    GET /figures, POST /administrators/:id/duty, POST /programs, GET /programs`,
  operator: 'POST /institution-tokens, POST /erasures',
};
const OPEN = `POST /invitations/inspect, POST /invitations/redeem, POST /invitations/passkey,
  POST /invitations/passkey/options, GET /sign-in, POST /sign-in/demo, POST /sign-in/passkey,
  POST /sign-in/passkey/options, POST /sign-in/oidc, GET /sign-in/oidc/callback,
  POST /keys/challenge, POST /keys/release, POST /ledger/roots`.split(/,\s+/);
/** All else that an institution may call takes a full administrator. */
const DUTY_MAY_CALL = {
  'clerk privacy-officer': `GET /me, GET /hierarchies, DELETE /sign-in, GET /sign-ins,
    DELETE /sign-ins/:id, GET /credentials, DELETE /credentials/:id, POST /tokens,
    POST /passkeys/options, POST /passkeys, GET /forms, GET /forms/:id, GET /forms/:id/sheet,
    GET /forms/:id/blank, GET /forms/signed/:id, GET /forms/signed/:id/copy,
    GET /forms/signed/:id/scan, GET /forms/signed/waiting, POST /forms/signed/:id/check,
    POST /forms/:id/status, POST /patients/search, POST /patients/view, POST /patients/stop,
    POST /patients/resume, GET /figures`,
  clerk: `POST /patients, POST /invitations, POST /forms/:id/take, POST /forms/signed/:id/correct,
    POST /forms/signed/:id/invalidate, POST /imports/consents, POST /imports/tables/:kind,
    GET /imports/consents/outdated`,
  'privacy-officer': `POST /patients/print, GET /access-log, GET /access-log/csv,
    GET /access-log/deletions, GET /processors, GET /administrators, GET /audit, GET /audit/csv,
    GET /audit/:id/receipt, GET /messages, GET /messages/stream, GET /emergency-policy,
    GET /emergency-reviews, POST /emergency-reviews/:id/close`,
};
const GUARDED = Object.entries(MAY_CALL).flatMap(([kinds, list]) =>
  list.split(/,\s+/).map((route) => [route, kinds.split(' ')]),
);
const callOf = (route) => (party) => {
  const [method, path] = route.replace(/:\w+/g, 'x').replace('stream', '$&?news=x').split(' ');
  return party.call(method, path, method === 'POST' ? {} : undefined);
};
const nameOf = ({ method, path }) => `${method} ${path}`;

describe('every route', () => {
  let accounts;
  let strangers;
  let signedIn;
  beforeAll(async () => {
    const { patient, doctor } = await scene(world);
    const erased = await world.north.enrolPatient();
    await erased.post('/erasure', { confirm: true });
    accounts = { patient, processor: doctor, institution: world.east };
    signedIn = await visitingPatient(world.north);
    const tokens = [undefined, 'plt_wrong', patient.token.slice(0, -1), patient.id];
    strangers = [erased, ...tokens.map((token) => new Party(patient.origin, token))];
  });

  it('is in the table of who may call it', () => {
    const listed = [...OPEN, ...GUARDED.map(([route]) => route)];
    expect(Object.values(routes).map(nameOf).sort()).toEqual(listed.sort());
  });

  it.each(GUARDED)('%s is for %j only', async (route, kinds) => {
    const [method, path] = route.replace(/:\w+/g, 'x').split(' ');
    const call = (party) => verdict(callOf(route)(party));
    expect(await Promise.all(strangers.map(call))).toEqual(Array(5).fill('401 unauthenticated'));
    const wrong = Object.keys(accounts).filter((kind) => !kinds.includes(kind));
    const check = async ([kind, party]) =>
      expect(await call(party)).toMatch(wrong.includes(kind) ? /^403 forbidden$/ : /^(200|40[04])/);
    await Promise.all(Object.entries(accounts).map(check));

    // A cookie counts only from the node's own pages, and changes nothing without its CSRF token.
    const forgeries = [{ 'sec-fetch-site': 'same-site' }];
    if (method !== 'GET') forgeries.push({ 'x-csrf-token': '' });
    for (const headers of forgeries) {
      expect(await verdict(signedIn.call(method, path, undefined, headers))).toBe('403 csrf');
    }
    if (wrong.includes('patient')) expect(await call(signedIn)).toBe('403 forbidden');
  });

  it.each(['clerk', 'privacy-officer'])('lets a %s through only if listed', async (duty) => {
    const staff = await world.east.enrolAdministrator(duty);
    const through = [];
    for (const [route] of GUARDED) {
      const { body } = await callOf(route)(staff);
      if (!/^This route takes (the duty|a token of kind)/.test(body?.detail)) through.push(route);
    }
    const listed = Object.entries(DUTY_MAY_CALL).flatMap(([duties, list]) =>
      duties.includes(duty) ? list.split(/,\s+/) : [],
    );
    expect(through.sort()).toEqual(listed.sort());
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
