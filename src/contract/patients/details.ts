// What her own institution's records say of a patient, beside her numbers and her name.
import { MOST_NAMES, type Details } from './inputs.js';
import type { Name } from './names.js';
import type { Patient } from './tables.js';

export const namesOf = ({ name, details }: Pick<Patient, 'name' | 'details'>): readonly Name[] =>
  details?.names.length ? details.names : [{ family: name }];

/** The first `MOST_NAMES` that differ. */
export const distinct = <T>(all: readonly T[]) =>
  [...new Map(all.map((one) => [JSON.stringify(one), one])).values()].slice(0, MOST_NAMES);

/** A year agrees with every day in it. Undefined unless both are known. */
export const birthDatesAgree = (a?: string, b?: string) =>
  a === undefined || b === undefined ? undefined : a.startsWith(b) || b.startsWith(a);

/** Whether a date is not hers, and never was. */
export const isBornOtherwise = ({ details }: Patient, date: string | undefined) =>
  [details?.birthDate, ...(details?.formerBirthDates ?? [])].every(
    (hers) => birthDatesAgree(hers, date) === false,
  );

/** She keeps her earlier names and birth dates, so that records under those still find her. */
export function redescribed(patient: Patient, name: string, next: Details): Patient {
  const { birthDate, formerBirthDates = [] } = patient.details ?? {};
  const former = distinct([birthDate ?? [], formerBirthDates].flat()).filter(
    (date) => date !== next.birthDate,
  );
  const names = distinct([...next.names, ...namesOf(patient)]);
  const formerDates = former.length > 0 ? former : undefined;
  return { ...patient, name, details: { ...next, names, formerBirthDates: formerDates } };
}
