import { describe, expect, it } from 'vitest';
import { hour, MemoryLedger, OPERATOR, SOUTH } from '../../../test/support/memory-ledger.js';

describe('a role that is lost after fetching from 120 patients', () => {
  function setting() {
    const ledger = new MemoryLedger();
    const doctor = ledger.processor();
    const patients = Array.from({ length: 120 }, () => ledger.patient({ dataTypes: ['allergy'] }));
    for (const patient of patients) {
      ledger.run(patient, 'updateConsent', { effect: 'grant', purpose: 'care', to: hour(9) });
      ledger.download(doctor, ledger.request(doctor, patient));
    }
    const appointment = { processor: doctor.id, role: 'doctor' };
    const carryOn = () =>
      ledger.run(OPERATOR, 'continueRevocation', { ...appointment, institution: 'south' });
    const obliged = () => ledger.obligations(doctor).map(({ patient }) => patient);
    return { ledger, patients, appointment, carryOn, obliged };
  }

  it('obliges in bounded steps, once for each, and leaves no task behind', () => {
    const { ledger, patients, appointment, carryOn, obliged } = setting();
    ledger.run(SOUTH, 'revokeRole', appointment);
    const counts = [obliged().length];
    while (ledger.tasks('obligations', 'south').length > 0 && counts.length < 9) {
      carryOn();
      counts.push(obliged().length);
    }
    expect(counts).toEqual([50, 100, 120]);
    expect(obliged().sort()).toEqual(patients.map(({ id }) => id).sort());
  });

  it('cannot be feigned by a node while the role is held', () => {
    const { carryOn, obliged } = setting();
    carryOn();
    expect(obliged()).toEqual([]);
  });
});
