import { describe, expect, it, vi } from 'vitest';
import { hour, MemoryLedger, NORTH, OPERATOR, SOUTH } from '../../test/support/memory-ledger.js';
import { ForeignCaller } from './core/context.js';
import { versions } from './core/tables.js';
import { execute } from './execute.js';
import { findPatient } from './patients/patients.js';
import { assets } from './records/tables.js';
import { liveRules } from './rules/tables.js';
import * as transactions from './transactions.js';

const GRANT = { effect: 'grant', purpose: 'treatment', to: hour(9) };
const codes = ({ outcomes }) => outcomes.map((outcome) => outcome.error?.code ?? 'ok');

function setting() {
  const ledger = new MemoryLedger();
  const patient = ledger.patient({ dataTypes: ['condition'] });
  const doctor = ledger.processor();
  const request = [doctor, 'requestAccessByPatientId', ledger.terms(patient)];
  const enrol = (...identifiers) => [
    NORTH,
    'enrolPatient',
    { identifiers, name: 'New', secret: ledger.secret() },
  ];
  return { ledger, patient, doctor, request, enrol };
}

describe('a batch', () => {
  it('gives the same execution at any time, and other ids under another seed', () => {
    const { ledger, patient, request, enrol } = setting();
    const commands = [[patient, 'updateConsent', GRANT], request, enrol(ledger.identifier())];
    const batch = ledger.batch(commands);
    const first = execute(ledger, batch);
    expect(codes(first)).toEqual(['ok', 'ok', 'ok']);
    vi.setSystemTime('2077-07-07');
    const second = execute(ledger, structuredClone(batch));
    vi.useRealTimers();
    expect(second).toEqual(first);
    const reseeded = execute(ledger, ledger.batch(commands));
    expect(reseeded.outcomes[0].result.id).not.toBe(first.outcomes[0].result.id);
  });

  it('takes effect in its own order', () => {
    const { ledger, patient, request } = setting();
    const [grant, revoke] = [GRANT, { effect: 'revoke' }].map((r) => [patient, 'updateConsent', r]);
    const { outcomes } = ledger.commit([request, grant, request, revoke, request, grant, request]);
    expect(outcomes.flatMap(({ result }) => result.assets?.length ?? [])).toEqual([0, 1, 0, 1]);
  });

  it('undoes what a refused command wrote, records the refusal, and keeps the others', () => {
    const { ledger, patient, enrol } = setting();
    const [free, other] = [ledger.identifier(), ledger.identifier()];
    const taken = ledger.terms(patient).patient;
    const added = ['allergy', 'clinical'].map((t) => ({ dataTypes: [t], blob: 'b', size: 1 }));
    const execution = ledger.commit([
      enrol(free, taken),
      [NORTH, 'importAssets', { patient: patient.id, assets: added, relabelled: [] }],
      enrol(other),
    ]);
    expect(codes(execution)).toEqual(['identifier-taken', 'not-a-leaf', 'ok']);
    expect(findPatient(ledger, free)).toBeUndefined();
    expect(execution.effects.enrolled).toEqual([findPatient(ledger, other).id]);
    expect(ledger.list(assets, patient.id)).toHaveLength(1);
    expect(ledger.journal({ id: 'institution:north' }).slice(-3)).toMatchObject([
      { outcome: 'refused', reason: 'identifier-taken' },
      { outcome: 'refused', reason: 'not-a-leaf' },
      { outcome: 'allowed' },
    ]);
  });

  it('treats a patient as gone from her erasure on, and frees her identifier', () => {
    const { ledger, patient, request, enrol } = setting();
    const identifier = ledger.terms(patient).patient;
    const grant = [patient, 'updateConsent', GRANT];
    const erase = [patient, 'erasePatient', { confirm: true }];
    const execution = ledger.commit([grant, erase, request, grant, enrol(identifier), request]);
    expect(codes(execution)).toEqual(['ok', 'ok', 'ok', 'unauthenticated', 'ok', 'ok']);
    expect([2, 5].flatMap((index) => execution.outcomes[index].result.assets)).toEqual([]);
    expect(execution.effects.byPatient.has(patient.id)).toBe(false);
    expect(ledger.list(liveRules, findPatient(ledger, identifier).id)).toEqual([]);
  });
});

describe('callers', () => {
  const MAY_CALL = {
    patient: `updateConsent deleteConsent viewDataAsset viewDataAssets markAsset erasePatient
      bindSigningKey cancelKeyReplacement acceptRequest declineRequest muteProcessor
      unmuteProcessor joinStudy leaveStudy nameProxy acceptDelegation setEmergencyChoice addOwnAsset
      setMail requestCorrection dropCorrection viewAsDelegate signForm`,
    processor: `requestAccessByPatientId requestAccessByDataType addDataAsset listAssets
      fetchAsset downloadAssets stopDownload findResources searchResources releaseGuarded
      consultConsent endAccess askConsent countPatients openFeed downloadFeed admitProgram
      requestEmergencyAccess`,
    institution: `assignRole revokeRole enrolPatient enrolProcessor issueInvitation importPatient
      importAssets extendHierarchy admitMember approveProposal proposeMotion setAuthorities
      importConsent importProcessor checkFile proposeStudy reviseStudy setStudyTeam closeStudy
      recordGuardian proposeEmergencyPolicy closeEmergencyReview addIdentifier retireIdentifier
      mergePatients approveMerge dropMerge linkPatients noteReview proposeNumbering noteErasure
      retractAssets liftRetraction setAsideAssets settleRecords answerCorrection announceLabelling
      registerProgram
      shutOutProcessor shutOutAdministrator publishForm retireForm takeForm checkForm invalidateForm
      correctForm viewSignedForm viewPatient stopSharing resumeSharing printForPatient
      viewForPatient setDuty`,
    operator: `foundConsortium decideCohort reviewHoldings continueRevocation issueInstitutionToken
      releaseKeys pinNodes repeatErasure screenCohort sweepStudy remindPatient noteOverdue
      noteSending requestLabelling reviewPatient`,
    'patient or institution': 'endDelegation',
    'processor or institution': 'setWebhook confirmDeletion keepOnLegalGround',
    'institution or operator': 'rotateKeys',
    anonymous: 'redeemInvitation redeemForSignIn',
  };
  const FOR_ANY_ACCOUNT =
    'recordForbidden signIn createToken addPasskey revokeCredential stopSending';
  const pairs = Object.entries(MAY_CALL).flatMap(([kind, names]) =>
    names.split(/\s+/).map((name) => [name, kind]),
  );
  const { ledger, patient, doctor } = setting();
  const callers = [patient, doctor, NORTH, OPERATOR, { kind: 'anonymous' }];

  it('are listed here for every transaction', () => {
    const listed = [...pairs.map(([name]) => name), ...FOR_ANY_ACCOUNT.split(' ')];
    expect(Object.keys(transactions).sort()).toEqual(listed.sort());
  });

  it.each(pairs)('of %s are of the kind %s', (name, kind) => {
    expect(codes(ledger.commit(callers.map((caller) => [caller, name, null])))).toEqual(
      callers.map((caller) => (kind.includes(caller.kind) ? 'invalid-input' : 'forbidden')),
    );
  });

  it("cannot pass for another kind by using that kind's id", () => {
    const execution = ledger.commit([
      [{ kind: 'patient', id: doctor.id }, 'updateConsent', GRANT],
      [{ kind: 'processor', id: patient.id }, 'listAssets', { access: 'a' }],
      [{ kind: 'institution', id: 'any' }, 'assignRole', { processor: doctor.id, role: 'nurse' }],
    ]);
    expect(codes(execution)).toEqual(Array(3).fill('unauthenticated'));
    expect(execution.effects).toBeUndefined();
  });

  it('are spoken for by their own institution only', () => {
    const cohort = { processor: doctor.id, access: 'a', candidates: [] };
    for (const [home, stranger, ...command] of [
      ['north', 'south', patient, 'updateConsent', GRANT],
      ['south', 'north', doctor, 'requestAccessByPatientId', ledger.terms(patient)],
      ['south', 'north', SOUTH, 'assignRole', { processor: doctor.id, role: 'nurse' }],
      ['north', 'south', OPERATOR, 'reviewHoldings', { patient: patient.id }],
      ['south', 'north', OPERATOR, 'decideCohort', { ...cohort, last: true }],
      ['south', 'north', OPERATOR, 'screenCohort', cohort],
      ['south', 'north', OPERATOR, 'noteOverdue', { processor: doctor.id, obligation: 'o' }],
    ]) {
      const { outcomes, effects } = ledger.commit([command], stranger);
      expect(outcomes[0].error).toBeInstanceOf(ForeignCaller);
      expect(effects).toBeUndefined();
      expect(codes(ledger.commit([command], home))).toEqual(['ok']);
    }
  });
});

describe('claims', () => {
  it('name the next version of each party that was read, once, and nobody else', () => {
    const { ledger, patient, doctor, request } = setting();
    ledger.patient();
    const next = [patient, doctor].map(({ id }) => [id, ledger.get(versions, id) + 1]);
    expect(ledger.commit([request, request]).effects.claims).toEqual(new Map(next));
    expect(ledger.commit([request]).effects.claims.get(patient.id)).toBe(next[0][1] + 1);
  });

  it('collide between a release and whatever would have stopped it', () => {
    const { ledger, patient, doctor } = setting();
    const rule = ledger.run(patient, 'updateConsent', GRANT);
    const { access, assets } = ledger.request(doctor, patient);
    const target = { patient: patient.id, asset: assets[0].asset.id };
    const relabelled = [{ id: target.asset, dataTypes: ['genetic'] }];
    const markers = (command) => [...execute(ledger, ledger.batch([command])).effects.claims];
    const release = markers([doctor, 'fetchAsset', { access: access.id, target }]).map(String);
    for (const rival of [
      [patient, 'updateConsent', { effect: 'block' }],
      [patient, 'deleteConsent', { id: rule.id }],
      [patient, 'erasePatient', { confirm: true }],
      [SOUTH, 'revokeRole', { processor: doctor.id, role: 'doctor' }],
      [NORTH, 'importAssets', { patient: patient.id, assets: [], relabelled }],
    ]) {
      expect(markers(rival).filter((marker) => release.includes(String(marker)))).not.toEqual([]);
    }
  });

  it('collide between two institutions that enrol one identifier', () => {
    const { ledger, enrol } = setting();
    const [, ...command] = enrol(ledger.identifier());
    const [first, second] = [NORTH, SOUTH].map((caller) =>
      [...execute(ledger, ledger.batch([[caller, ...command]])).effects.claims].map(String),
    );
    expect(first.filter((marker) => second.includes(marker))).toHaveLength(1);
  });
});
