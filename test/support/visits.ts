// Patients whose records differ much in length, and what a doctor's visit to one of them does.
import { result, Source } from './source.js';

const SENSITIVE = { code: { text: 'Major depressive disorder' } };

/** Every seventh record is one that her grant does not cover. */
export async function patientWith(institution, records) {
  const ehr = new Source(institution);
  const who = ehr.patient();
  const all = Array.from({ length: records }, (_, at) =>
    result(`r${at}`, who, at, at % 7 === 6 ? SENSITIVE : {}),
  );
  await ehr.send(who, ...all);
  const patient = await institution.invitePatient(who.number);
  await patient.grant({ dataType: 'clinical' });
  return Object.assign(patient, { ehr, who, shared: records - Math.floor(records / 7) });
}

/** The steps of a visit and of its end, each of which is one transaction. */
export function* visitSteps(doctor, patient) {
  let access;
  yield async () => (access = await doctor.request({ identifier: patient.who.number }));
  for (let again = 0; again < 3; again++) yield () => doctor.download(access);
  yield () => patient.revoke();
}
