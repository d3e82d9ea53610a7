import { afterAll, describe, expect, it } from 'vitest';
import { bindingOf } from '../../src/contract/governance/key-request.js';
import * as routes from '../../src/http/routes.js';
import { Identity } from '../../src/sealing/identity.js';
import { membershipFrom } from '../../src/service/keys/membership.js';
import { Authenticator } from '../support/authenticator.js';
import { certify } from '../support/certificates.js';
import { useConsortium } from '../support/consortium.js';
import { onPaper, STROKES } from '../support/desk.js';
import { bundle, person } from '../support/fhir-records.js';
import { mailServer, webhookReceiver } from '../support/receivers.js';
import { newIdentifier, scene } from '../support/scene.js';
import { fileKey, signatureOf } from '../support/signer.js';
import { simulatedChip } from '../support/snp.js';
import { assetNamed, result, Source } from '../support/source.js';
import { EDITION } from '../support/studies.js';
import { visitingPatient, Visitor } from '../support/visitor.js';

const [hooks, post] = await Promise.all([webhookReceiver(), mailServer()]);
const webhookOrigins = [{ institution: 'south', origin: hooks.origin }];
const world = useConsortium({ webhookOrigins, mail: post.settings });
afterAll(() => [hooks, post].forEach((server) => server.close()));

async function checkDailyLife(check) {
  const { north, south, east } = world;
  const { patient, doctor } = await scene(world);
  const about = { patient: patient.identifier };
  const capacity = { role: 'doctor', institution: 'south' };
  await check(patient, 'setMail', { address: 'a@patients.example' });
  await check(doctor, 'setWebhook', { url: hooks.origin });
  await check(patient, 'addOwnAsset', {
    dataType: 'document',
    file: { name: 'a', type: 'a/b', base64: 'AA==' },
  });
  const ask = () => check(doctor, 'askConsent', { ...about, ...doctor.terms(), reason: 'Why' });
  await check(patient, 'acceptRequest', {}, (await ask()).id);
  await check(patient, 'declineRequest', {}, (await ask()).id);
  await check(patient, 'muteProcessor', { processor: doctor.id });
  await check(patient, 'listMutes');
  await check(patient, 'unmuteProcessor', undefined, doctor.id);

  const draft = { ...EDITION, id: 's', parent: 'research', title: 'S', team: [doctor.id] };
  const { proposal } = await check(south, 'proposeStudy', draft);
  await check(north, 'approveProposal', undefined, proposal);
  await check(south, 'reviseStudy', EDITION, 's');
  await check(south, 'setStudyTeam', { team: [doctor.id] }, 's');
  await check(patient, 'joinStudy', { version: 2 }, 's');
  await check(doctor, 'openFeed', capacity, 's');
  await check(doctor, 'getEnrolment', undefined, 's');
  for (const name of ['getStudy', 'leaveStudy']) await check(patient, name, undefined, 's');
  await check(south, 'closeStudy', undefined, 's');
  const count = await check(
    doctor,
    'countPatients',
    doctor.terms({ criteria: [{ codes: [{ code: 'x' }] }] }),
  );
  await check(doctor, 'getCohort', undefined, count.id);

  const other = await east.enrolPatient();
  const { id, code } = await check(patient, 'createDelegation', { name: 'P', to: '2090' });
  await check(other, 'acceptDelegation', { code });
  await other.under(id).block({ dataType: 'genetic' });
  await check(other, 'endDelegation', undefined, id);
  await check(north, 'createDelegation', {
    ...about,
    guardian: other.identifier,
    birthDate: '2025-01-01',
  });

  for (const member of [north, south]) {
    await check(member, 'proposeEmergencyPolicy', { roles: ['doctor'], dataTypes: ['any'] });
  }
  const emergency = await check(doctor, 'requestEmergencyAccess', {
    ...about,
    ...capacity,
    reason: 'Found unconscious',
  });
  await doctor.download(emergency);
  await check(south, 'closeEmergencyReview', { finding: 'justified', note: 'N' }, emergency.id);
  await check(patient, 'setEmergencyChoice', { optOut: true });

  const identifier = newIdentifier();
  await check(north, 'addIdentifier', { ...about, identifier });
  await check(north, 'retireIdentifier', { identifier });
  const merge = () =>
    check(north, 'mergePatients', { from: other.identifier, into: patient.identifier });
  await check(east, 'dropMerge', undefined, (await merge()).id);
  const waiting = await merge();
  await check(east, 'listMerges');
  await check(east, 'approveMerge', undefined, waiting.id);

  for (const [party, names] of [
    [patient, 'listConsentRequests listStudies listDelegations listEmergencies getEmergencyPolicy'],
    [patient, 'listConsents listMessages listDeletions searchStaff getMail stopMail'],
    [doctor, 'listConsentRequests listMessages listObligations getWebhook stopWebhook'],
    [south, 'listEmergencyReviews listMessages'],
  ]) {
    for (const name of names.split(' ')) await check(party, name);
  }
}

/** The answers of reviews, retractions and corrections. */
async function checkCorrections(check) {
  const { north } = world;
  const ehr = new Source(north);
  const [her, twin] = [ehr.patient(), ehr.patient()];
  await ehr.send(her, twin, result('o', her, 1));
  await ehr.send({ ...her, id: 'other', birthDate: '1901-02-03' });
  const patient = await ehr.consenting(her);
  const { id } = await assetNamed(patient, 'Observation/o');
  const ask = () => check(patient, 'requestCorrection', { reason: 'Wrong', withhold: true }, id);
  await check(patient, 'dropCorrection', undefined, (await ask()).id);
  await check(north, 'answerCorrection', { answer: 'declined', note: 'Right' }, (await ask()).id);
  await check(north, 'retractAsset', { reason: 'Wrong after all' }, id);
  await check(north, 'searchHeldAssets', { patient: her.number });
  await check(north, 'liftRetraction', { patient: her.number }, id);
  const merge = await north.post('/merges', { from: twin.number, into: her.number });
  await ehr.send(result('since', her, 2));
  await check(north, 'dropMerge', undefined, merge.id);
  const { items } = await check(north, 'listReviews');
  const review = items.find(({ kind }) => kind === 'patient');
  await check(north, 'answerReview', { answer: 'same-person' }, review.id);
  await check(north, 'reopenReview', undefined, review.id);
  await check(north, 'proposeNumbering', { aliases: [['urn:a', 'urn:b']] });
  await check(north, 'noteErasure', { identifiers: [ehr.patient().number] });
  for (const name of ['getNumbering', 'listCorrections', 'listAudit']) await check(north, name);
  for (const name of ['listCorrections', 'listMessages', 'whoAmI']) await check(patient, name);
}

async function checkDesk(check) {
  const { north } = world;
  const { patient, doctor } = await scene(world);
  const about = { patient: patient.identifier };
  const clerk = await north.enrolAdministrator('full');
  await check(north, 'setDuty', { duty: 'clerk' }, clerk.name);
  const { items } = await check(north, 'listExampleForms');
  for (const form of items) await check(north, 'publishForm', form);
  for (const name of ['getForm', 'getSheet']) await check(patient, name, undefined, 'care');
  const signing = { version: 1, parts: ['records'], signature: STROKES };
  await check(patient, 'signForm', signing, 'care');
  const signer = { name: 'A', relation: 'Mother' };
  const paper = onPaper({ version: 1, parts: ['data'], signer, until: '2090' });
  const { id } = await check(north, 'takeForm', { ...about, ...paper }, 'research');
  await check(clerk, 'listWaitingForms');
  await check(clerk, 'checkForm', { finding: 'passed' }, id);
  await check(clerk, 'invalidateForm', { note: 'Not hers' }, id);
  await check(clerk, 'correctForm', { note: 'Hers after all' }, id);
  await check(clerk, 'getSignedForm', undefined, id);
  await check(clerk, 'getFormStatus', about, 'care');
  await check(clerk, 'searchPatients', { search: patient.identifier.value });
  await doctor.download(await doctor.request(patient, { to: undefined }));
  for (const name of ['stopSharing', 'viewPatient']) await check(clerk, name, about);
  await check(clerk, 'resumeSharing', { ...about, reason: 'She asks' });
  const [obligation] = await doctor.all('/obligations');
  const until = String(new Date().getFullYear() + 5);
  await check(doctor, 'keepOnLegalGround', { ground: 'The law', until }, obligation.id);
  await check(north, 'retireForm', undefined, 'care');
  for (const name of ['listForms', 'listSignedForms', 'listMessages', 'listDeletions']) {
    await check(patient, name);
  }
  for (const name of ['listReads', 'listStaffDeletions', 'getFigures']) {
    await check(world.south, name);
  }
}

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
    // These need a key file, a demo or a provider, and have their own tests.
    const checked = [
      'issueInstitutionToken',
      'signInAsPersona',
      'beginOidcSignIn',
      'repeatErasure',
    ];
    async function check(party, name, body?, ...params) {
      const { method, path, answer, status = 200 } = routes[name];
      const given = await party.call(
        method,
        path
          .replace(/:\w+/g, () => params.shift())
          .replace('directory', '$&?institution=south&name=Pro'),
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
    const content = Buffer.from('name,role\nE,nurse').toString('base64');
    await check(north, 'importTable', { content }, 'staff');
    await check(north, 'importConsents', { files: [{ name: 'no FHIR', content }] });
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
    const [asset] = await patient.all('/assets');
    await check(patient, 'markAsset', { dataType: 'genetic' }, asset.id);
    await check(patient, 'previewChange', { delete: rule.id });
    await check(patient, 'getGrid', { purpose: 'any', roles: ['any'], dataTypes: ['any'] });
    await check(patient, 'getConsentReceipt', undefined, rule.id);
    await check(patient, 'listContacts');
    await check(doctor, 'listCohorts');
    await check(north, 'getLedgerHealth');
    await check(patient, 'deleteConsent', undefined, rule.id);
    const { items } = await check(doctor, 'listObligations');
    await check(doctor, 'confirmDeletion', undefined, items[0].id);
    for (const name of ['listOwnAssets', 'listDeletions', 'getHierarchies'])
      await check(patient, name);
    for (const name of ['listProcessors', 'listProposals', 'listMembers']) await check(north, name);
    for (const name of ['whoAmI', 'listAudit', 'listMessages']) {
      for (const party of [patient, doctor, north]) await check(party, name);
    }

    const visitor = new Visitor(north);
    const staff = { invitation: (await north.post('/invitations', { staff: 'C' })).invitation };
    await check(visitor, 'inspectInvitation', staff);
    const made = visitor.passkey.create(await check(visitor, 'beginInvitedPasskey', staff));
    await check(visitor, 'redeemWithPasskey', { ...staff, response: made });
    const signed = visitor.passkey.get(await check(visitor, 'beginPasskeySignIn'));
    await check(visitor, 'signInWithPasskey', { response: signed });
    const spare = new Authenticator(visitor.origin).create(await check(visitor, 'beginPasskey'));
    await check(visitor, 'addPasskey', { response: spare, name: 'Spare' });
    const token = await check(visitor, 'createToken', { name: 'Script', to: '2099' });
    for (const name of ['getSignIn', 'listCredentials', 'whoAmI']) await check(visitor, name);
    await check(visitor, 'revokeCredential', undefined, token.id);
    await check(visitor, 'listAudit');
    await new Visitor(north).signIn(visitor.passkey);
    await check(visitor, 'endSignIn', undefined, (await check(visitor, 'listSignIns')).items[0].id);
    await check(visitor, 'signOut');

    const node = new Identity();
    await check(north, 'setAuthorities', { certificates: (await certify('D', { ca: true })).pem });
    const chip = await simulatedChip();
    for (const member of [north, south]) {
      await check(member, 'proposeMotion', { kind: 'admit-code', code: chip.code });
    }
    const { challenge } = await check(north, 'getKeyChallenge');
    const asked = { member: 'north', challenge, publicKey: node.publicKey };
    const membership = membershipFrom(await world.credentialOf('north'), bindingOf(asked));
    const evidence = chip.evidence(bindingOf(asked));
    await check(north, 'releaseKeys', { ...asked, evidence, membership });
    for (const name of ['rotateKeys', 'getTrust']) await check(north, name);
    await check(north, 'checkRoots', { batches: [{ time: 0, root: '0'.repeat(64) }] });
    const signing = await visitingPatient(north);
    for (const signer of [fileKey(), fileKey()]) {
      const proof = await signatureOf(signing, signer, 'bindSigningKey', signer.key);
      await check(signing, 'bindSigningKey', { key: signer.key, proof });
    }
    for (const name of ['getSigningKey', 'listBindablePasskeys', 'listAudit'])
      await check(signing, name);
    await check(signing, 'cancelKeyReplacement');

    await check(north, 'issueInvitation', { staff: 'Jo' });
    for (const name of ['listAdministrators', 'listOutdatedForms']) await check(north, name);
    await check(north, 'shutOutAdministrator', undefined, 'Jo');
    await check(north, 'shutOutProcessor', undefined, (await north.enrolProcessor()).id);

    await check(north, 'registerProgram', { name: 'App', role: 'doctor' });
    await check(north, 'listPrograms');

    await checkDailyLife(check);
    await checkCorrections(check);
    await checkDesk(check);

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
