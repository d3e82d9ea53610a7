// Whom a form is entered for. A grant takes one of the institution's own patients. A refusal is
// kept for any number, and holds for whoever has or gets that.
import type { Identifier, Subject } from '../../contract/core/inputs.js';
import { isBornOtherwise } from '../../contract/patients/details.js';
import { isPersonal, spelledOut } from '../../contract/patients/numbering.js';
import {
  findPatient,
  identifierKey,
  identifiersOf,
  soleSubject,
} from '../../contract/patients/patients.js';
import { patients, type Patient } from '../../contract/patients/tables.js';
import { formerBearer, isRounded, plainForms, withOtherZeros } from '../identity/numbers.js';
import { contradicts, type Owner } from '../import/owners.js';
import type { Desk } from './desk.js';

export interface Addressee {
  /** The same for all forms of one person. */
  readonly id: string;
  /** One that leads to her. For someone unknown, all that she may come to be enrolled under. */
  readonly numbers: readonly Identifier[];
  /** Set if she is the institution's own patient. */
  readonly own?: Subject;
  /** Set if the form names her by a number that she no longer has. */
  readonly isRetired?: true;
}

export type Whom = Addressee | { readonly erased: true } | { readonly problem: string };

export const NOT_ONE = 'it does not lead to exactly one of your patients';
export const RETIRED = 'this number was retired, so the refusal is for the patient who had it';

export const mayGrant = ({ own, isRetired }: Addressee) => own !== undefined && !isRetired;

/** For a form that names her as a record does. */
export function whomByOwner(desk: Desk, owner: Owner): Whom {
  if ('patient' in owner) return ofSubject(desk, owner.subject);
  if ('erased' in owner) return owner;
  if ('review' in owner) return { problem: `review ${owner.review} must first say who she is` };
  if (owner.numbers?.length) return whomByNumbers(desk, owner.numbers);
  return { problem: `${NOT_ONE}. ${owner.problem}` };
}

/** Every way in which the form names her must lead to the same person. */
export function whomByNumbers(desk: Desk, given: readonly Identifier[], birthDate?: string): Whom {
  const { mirror, erasures, institution } = desk;
  const numbers = given.filter((one) => isPersonal(mirror, one) && !isRounded(one.value));
  if (numbers.length === 0) return { problem: NOT_ONE };
  const bearers = numbers.flatMap((one) => findPatient(mirror, one) ?? []);
  const isOwn = (patient?: Patient) => patient?.home === institution;

  if (bearers.some(isOwn)) {
    const subject = soleSubject(mirror, numbers);
    const patient = subject && mirror.get(patients, subject.patient);
    const isDoubted = (one: Identifier) =>
      !!patient && contradicts(mirror, one, patient) && formerBearer(mirror, one) === undefined;
    const isHer = patient && !isBornOtherwise(patient, birthDate) && !numbers.some(isDoubted);
    return isHer ? ofSubject(desk, subject) : { problem: NOT_ONE };
  }
  if (bearers.length === 0) {
    if (erasures.ofNumbers([...numbers, ...plainForms(numbers)]) !== undefined)
      return { erased: true };
    const [former, ...others] = numbers.flatMap((one) => formerBearer(mirror, one) ?? []);
    if (others.some(({ patient }) => patient !== former?.patient)) return { problem: NOT_ONE };
    const whom = former && ofSubject(desk, former);
    if (whom) return 'own' in whom ? { ...whom, isRetired: true } : whom;
  }
  if (numbers.some((one) => lookalikesOf(desk, one).length > 0)) {
    return { problem: 'its number differs from that of a patient of yours only in its format' };
  }
  return strangerWith(desk, numbers);
}

/** The institution's patients whose number it would be with other zeros, or unformatted. */
export function lookalikesOf({ mirror, institution }: Desk, number: Identifier): Patient[] {
  const plain = plainForms([number]);
  return [...plain, ...[number, ...plain].flatMap(withOtherZeros)]
    .flatMap((one) => findPatient(mirror, one) ?? [])
    .filter(({ home }) => home === institution);
}

export function strangerWith({ mirror }: Desk, given: readonly Identifier[]): Addressee {
  const keyOf = (one: Identifier) => spelledOut(mirror, one).map(identifierKey).sort()[0] ?? '';
  const byKey = new Map(given.map((one) => [keyOf(one), one]));
  return { id: [...byKey.keys()].sort().join(), numbers: [...byKey.values()] };
}

export function ofSubject(desk: Desk, subject: Subject): Whom {
  const { mirror, institution } = desk;
  const patient = mirror.get(patients, subject.patient);
  const named = patient?.identifiers[subject.identifier] ?? [];
  const number = [named, patient ? identifiersOf(patient) : []]
    .flat()
    .find((one) => findPatient(mirror, one)?.id === subject.patient);
  if (!patient || !number) return { problem: NOT_ONE };
  if (patient.home !== institution) return strangerWith(desk, [number]);
  return { id: patient.id, numbers: [number], own: subject };
}
