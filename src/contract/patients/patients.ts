// Finding a patient by her numbers.
import { invalid, PlacetError } from '../../errors.js';
import type { Context } from '../core/context.js';
import type { Identifier, Subject } from '../core/inputs.js';
import { compound, type Rows } from '../core/table.js';
import { subjectNow } from './merged-records.js';
import { isPlaceholder, isShared, sameIdentifier, spelledOut } from './numbering.js';
import { patients, patientsByAlias, patientsByIdentifier, type Patient } from './tables.js';

/** Stands where a number of someone else's was, until a merge was undone. */
export const NOT_HERS = { system: 'urn:placet:unmerged', value: '-' };
const MOST_NAMESAKES = 8;

export const identifierKey = ({ system, value }: Identifier) => compound(system, value);

export const aliasKey = (institution: string, alias: string) => compound(institution, alias);

/** Two records may have one number, each in another spelling of its system. Its own comes first. */
export function bearersOf(rows: Rows, identifier: Identifier): Patient[] {
  const found = spelledOut(rows, identifier).flatMap((one) => {
    const id = rows.get(patientsByIdentifier, identifierKey(one));
    const patient = id === undefined ? undefined : rows.get(patients, id);
    // A rebuild cannot read that a number was retired under the key of someone erased since.
    const isHers = patient && identifiersOf(patient).some((own) => sameIdentifier(rows, own, one));
    return isHers ? [[patient.id, patient] as const] : [];
  });
  return [...new Map(found).values()];
}

export function findPatient(rows: Rows, identifier: Identifier): Patient | undefined {
  return isShared(rows, identifier) ? undefined : bearersOf(rows, identifier)[0];
}

/** For a transaction whose answer shows whether the number is anyone's. She then hears of it. */
export function lookUp(context: Context, identifier: Identifier): Patient | undefined {
  const patient = findPatient(context.state, identifier);
  if (patient) context.found.add(patient.id);
  return patient;
}

export function findSubject(rows: Rows, identifier: Identifier): Subject | undefined {
  const patient = findPatient(rows, identifier);
  return patient && subjectOf(rows, patient, [identifier]);
}

/** Her, by the first of these numbers that she has, or else by the first that leads to her. */
export function subjectOf(rows: Rows, patient: Patient, given: readonly Identifier[] = []) {
  const live = [...patient.identifiers.entries()].filter(([at]) => !patient.retired?.includes(at));
  const matches = given.flatMap((one) => live.filter(([, own]) => sameIdentifier(rows, own, one)));
  const [position = -1] = matches[0] ?? live[0] ?? [];
  return { patient: patient.id, identifier: position };
}

/** Whom an institution's earlier imports meant by a reference: two, if that is in doubt. */
export function meantBy(rows: Rows, key: string): Subject[] {
  const known = rows.list(patientsByAlias, key, MOST_NAMESAKES);
  const all = known.map(({ patient, identifier = -1 }) =>
    subjectNow(rows, { patient, identifier }),
  );
  const [first] = all;
  if (!first) return [];
  // Namesakes that were merged are one. A lone one may have a namesake who was erased.
  const isSettled = all.length > 1 ? all.length < MOST_NAMESAKES : !known[0]?.ambiguous;
  const other = all.find(({ patient }) => patient !== first.patient);
  return isSettled && !other ? [first] : [first, other ?? first];
}

/** With those that were retired. */
export const numbersEverOf = ({ identifiers }: Patient) =>
  identifiers.filter(({ system }) => system !== NOT_HERS.system);

/** Those that lead to her now. */
export const identifiersOf = ({ identifiers, retired = [] }: Patient) =>
  identifiers.filter((_, at) => !retired.includes(at));

/** The patient who calls, or for whom a delegate does. */
export function self({ state, me }: Context): Patient {
  const patient = state.get(patients, me);
  if (!patient) throw new PlacetError('unauthenticated', 'This account is gone');
  return patient;
}

/** A patient of the calling institution. Another's looks like nobody. */
export function ownPatient({ state, me }: Context, identifier: Identifier, field = 'patient') {
  const subject = findSubject(state, identifier);
  const patient = subject && state.get(patients, subject.patient);
  if (subject && patient?.home === me) return { patient, subject };
  throw invalid(field, 'is not enrolled at your institution', 'not-found');
}

/** The patient whom these name, unless they name several or nobody. */
export function soleSubject(rows: Rows, identifiers: readonly Identifier[]): Subject | undefined {
  const personal = identifiers.filter((one) => !isPlaceholder(one));
  const [first, ...others] = personal.flatMap((one) => findSubject(rows, one) ?? []);
  return others.every(({ patient }) => patient === first?.patient) ? first : undefined;
}

/** The later of two erasures, if there was any. */
export const laterErasure = (a?: number, b?: number) => (a && b ? Math.max(a, b) : (a ?? b));
