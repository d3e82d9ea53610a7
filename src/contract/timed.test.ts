import { describe, expect, it } from 'vitest';
import {
  HOUR,
  MemoryLedger,
  NORTH,
  OPERATOR,
  SOUTH,
  START,
} from '../../test/support/memory-ledger.js';
import { ForeignCaller } from './core/context.js';
import { outboxes } from './notices/outbox.js';
import { studyParty } from './studies/tables.js';

const DAY = 24 * HOUR;

function setting() {
  const ledger = new MemoryLedger();
  const patient = ledger.patient({ dataTypes: ['allergy'] });
  const doctor = ledger.processor();
  return {
    ledger,
    patient,
    doctor,
    grant: (to, caller = patient, more = {}) =>
      ledger.run(caller, 'updateConsent', { effect: 'grant', purpose: 'care', to, ...more }),
    at: (time) => ledger.passTo(Date.parse(time)),
    told: (party, action) => ledger.journal(party).filter((entry) => entry.action === action),
  };
}

describe('a reminder', () => {
  it('comes once, thirty days before a grant ends, unless it was withdrawn or renewed', () => {
    const { ledger, patient, grant, at, told } = setting();
    const [first, second] = [grant('2030-06-30'), grant('2030-12-31', patient, { role: 'nurse' })];
    ledger.run(patient, 'deleteConsent', {
      id: grant('2030-03-31', patient, { role: 'midwife' }).id,
    });
    for (const to of ['2030-04-30', '2040']) grant(to, patient, { role: 'doctor' });
    const reminded = () => told(patient, 'remindOfExpiry').map(({ rule }) => rule);
    expect(ledger.tasks('reminders', 'north')).toHaveLength(1);
    at('2030-05-31T23:59:59.999Z');
    expect(reminded()).toEqual([]);
    at('2030-06-01');
    ledger.run(OPERATOR, 'remindPatient', { patient: patient.id });
    expect(reminded()).toEqual([first.id]);
    at('2030-12-20');
    expect(reminded()).toEqual([first.id, second.id]);
  });

  it('goes once to all three when a deletion is overdue, and not when it was confirmed', () => {
    const { ledger, patient, doctor, grant, told } = setting();
    const prompt = ledger.processor();
    grant('2040');
    for (const one of [doctor, prompt]) ledger.download(one, ledger.request(one, patient));
    ledger.run(patient, 'updateConsent', { effect: 'revoke' });
    ledger.run(prompt, 'confirmDeletion', { id: ledger.obligations(prompt)[0].id });
    const counts = () =>
      [doctor, patient, { id: 'institution:south' }, prompt].map(
        (one) => told(one, 'noteOverdue').length,
      );
    ledger.passTo(START + 30 * DAY - 1);
    expect(counts()).toEqual([0, 0, 0, 0]);
    ledger.passTo(START + 30 * DAY);
    const again = { processor: doctor.id, obligation: ledger.obligations(doctor)[0].id };
    ledger.run(OPERATOR, 'noteOverdue', again);
    expect(counts()).toEqual([1, 1, 1, 0]);
    expect(told({ id: 'institution:south' }, 'noteOverdue')[0].subject).toBeUndefined();
  });
});

describe('a guardianship', () => {
  it('ends with its grants on her eighteenth birthday, of which both are told before', () => {
    const { ledger, patient, doctor, grant, at, told } = setting();
    const parent = ledger.patient();
    const acting = ledger.guardian(patient, parent, { birthDate: '2012-05-10' });
    grant('2040', acting);
    at('2030-04-10');
    for (const one of [patient, parent]) expect(told(one, 'remindOfMajority')).toHaveLength(1);
    at('2030-05-09T23:59:59.999Z');
    expect(ledger.download(doctor, ledger.request(doctor, patient)).assets).toHaveLength(1);
    at('2030-05-10');
    expect(ledger.request(doctor, patient).assets).toEqual([]);
    expect(ledger.obligations(doctor)).toHaveLength(1);
    expect(() => grant('2040', acting)).toThrow('ended when the patient came of age');
  });

  it('cannot be claimed by a node for another ward, another delegate or another deed', () => {
    const { ledger, patient, grant } = setting();
    const [parent, other] = [ledger.patient(), ledger.patient()];
    const acting = ledger.guardian(patient, parent, { birthDate: '2025-01-01' });
    const trails = () => [patient, other].map((one) => ledger.journal(one).length);
    const before = trails();
    expect(() => grant('2040', { ...acting, id: other.id })).toThrow('cannot do this');
    expect(() => ledger.run(acting, 'erasePatient', { confirm: true })).toThrow('cannot do this');
    expect(() => ledger.run(acting, 'updateConsent', { effect: 'block' }, 'south')).toThrow(
      ForeignCaller,
    );
    expect(trails()).toEqual(before);
    expect(() => grant('2040', { ...acting, by: { ...acting.by, delegate: other.id } })).toThrow(
      'no delegation',
    );
  });
});

describe('an outbox', () => {
  function mailing(more = {}) {
    const cast = setting();
    const { ledger, patient, doctor } = cast;
    ledger.run(patient, 'setMail', { address: 'a@b.example', ...more });
    const box = () => ledger.get(outboxes, patient.id);
    return {
      ...cast,
      box,
      news: () => ledger.request(doctor, patient),
      note: (input, member?) =>
        ledger.run(OPERATOR, 'noteSending', { party: patient.id, ...input }, member),
      waits: () => ledger.tasks('outbox', 'north').map(({ at }) => (at - ledger.time) / 1000),
    };
  }

  it('has one task however much news there is, and keeps what came while it was sending', () => {
    const { box, news, note, waits } = mailing();
    expect(waits()).toEqual([]);
    news();
    const { last } = box();
    news();
    expect(waits()).toEqual([0]);
    expect(() => note({ upTo: box().last }, 'south')).toThrow(ForeignCaller);
    note({ upTo: last });
    expect(waits()).toEqual([600]);
    note({ upTo: box().last });
    expect(waits()).toEqual([]);
  });

  it('waits longer after each failure, up to six hours, and never gives up', () => {
    const { news, note, waits } = mailing();
    news();
    const delays = Array.from({ length: 9 }, () => (note({ failure: 'down' }), news(), waits()));
    expect(delays.flat()).toEqual([2, 8, 32, 128, 512, 2_048, 8_192, 21_600, 21_600]);
  });

  it('holds a digest until eight, once a day', () => {
    const { ledger, box, news, note, waits } = mailing({ digest: true });
    news();
    expect(waits()).toEqual([8 * 3_600]);
    ledger.time += 8 * HOUR;
    note({ upTo: box().last });
    news();
    expect(waits()).toEqual([24 * 3_600]);
  });

  it('leaves no task behind her erasure', () => {
    const { ledger, patient, grant, news } = mailing();
    grant('2040');
    news();
    ledger.run(patient, 'erasePatient', { confirm: true });
    expect(['outbox', 'reminders'].flatMap((lane) => ledger.tasks(lane, 'north'))).toEqual([]);
  });
});

describe('a change to a study of 120 patients', () => {
  it('reaches each once, in bounded steps, also when another comes halfway', () => {
    const { ledger, doctor, told } = setting();
    const edition = ledger.study('hearts', [doctor], { core: ['allergy'] });
    const patients = Array.from({ length: 120 }, () => ledger.patient());
    for (const one of patients) ledger.run(one, 'joinStudy', { id: 'hearts', version: 1 });
    const asked = () => patients.flatMap((one) => told(one, 'askStudyConsent')).length;
    ledger.run(SOUTH, 'reviseStudy', { ...edition, id: 'hearts', to: '2050' });
    expect(() => ledger.run(OPERATOR, 'sweepStudy', { study: 'hearts' }, NORTH.id)).toThrow(
      ForeignCaller,
    );
    const { effects } = ledger.commit([[OPERATOR, 'sweepStudy', { study: 'hearts' }]]);
    expect([asked(), effects.claims.has(studyParty('hearts'))]).toEqual([50, true]);
    ledger.run(SOUTH, 'setStudyTeam', { id: 'hearts', team: [] });
    ledger.passTo(ledger.time);
    expect([asked(), ledger.tasks('obligations', 'south')]).toEqual([120, []]);
  });
});
