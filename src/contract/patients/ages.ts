// The days on which others stop deciding for her, or stop seeing all that is hers.
import type { Calendar } from '../../consent/calendar.js';
import { consortiumLimits } from '../core/inputs.js';
import type { Consortium } from '../governance/tables.js';
import type { Patient } from './tables.js';

/** A consortium that release 0.1.0 founded has not set it. */
export const confidentialAgeOf = ({ limits }: Consortium) =>
  consortiumLimits.shape.ageOfConfidentiality.parse(limits.ageOfConfidentiality);

/** For a birth date that is only a year or a month, or no day that exists, the earliest. */
export const birthdayOf = (calendar: Calendar, birthDate: string | undefined, years: number) =>
  birthDate === undefined ? undefined : calendar.birthday('', calendar.validPart(birthDate), years);

export const isDeceased = (patient: Patient | undefined) =>
  patient?.details?.deceased !== undefined;

/** True as well if she has died, and it is not known when. */
export function diedBefore(calendar: Calendar, { details }: Patient, time: number): boolean {
  const { deceased } = details ?? {};
  if (deceased === undefined) return false;
  return deceased === true || calendar.span('', calendar.validPart(deceased)).from < time;
}
