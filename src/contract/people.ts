import { createHmac } from 'node:crypto';
import type { Requester } from '../consent/decision.js';
import type { Hierarchy } from '../consent/hierarchy.js';
import { invalid, PlacetError } from '../errors.js';
import { consortiumOf } from './consortium.js';
import { adoptRefusals } from './documents/waiting.js';
import { subjectNow } from './former.js';
import { isPlaceholder, isShared, sameIdentifier, spelledOut } from './identity/numbering.js';
import type { Identifier } from './inputs.js';
import { findStudy, isOffTeam, notOnTeam, studyClosed } from './studies.js';
import { compound, PATIENT_PREFIX, REGISTRY, type Rows } from './table.js';
import {
  patients,
  patientsByAlias,
  patientsByIdentifier,
  processors,
  type Appointment,
  type Patient,
  type Processor,
  type Subject,
} from './tables.js';
import type { Context } from './transaction.js';

/** Stands where a number of someone else's was, until a merge was undone. */
export const NOT_HERS = { system: 'urn:placet:unmerged', value: '-' };
const MOST_NAMESAKES = 8;
const CARE_STAFF = 'care-staff';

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

export function processorById(rows: Rows, id: string, field = 'processor'): Processor {
  const processor = rows.get(processors, id);
  if (!processor) throw invalid(field, 'no processor has this id', 'not-found');
  return processor;
}

export const sameAppointment = (a: Appointment, b: Appointment) =>
  a.role === b.role && a.institution === b.institution;

/** A role ends when the member that gave it, or the one that enrolled its holder, is removed. */
export function holdsRole(rows: Rows, who: Appointment & { processor: string }): boolean {
  const { roles, home } = processorById(rows, who.processor);
  const { members } = consortiumOf(rows);
  const stands = members.includes(home) && members.includes(who.institution);
  return stands && roles.some((held) => sameAppointment(held, who));
}

/** In a consortium whose own tree does not tell care staff from others, everyone counts as that. */
export const isCareStaff = (tree: Hierarchy, roles: readonly Appointment[]) =>
  !tree.find(CARE_STAFF) || roles.some(({ role }) => tree.contains(CARE_STAFF, role));

const roleNotHeld = ({ role, institution }: Appointment) =>
  new PlacetError('role-not-held', `role: you do not hold "${role}" at "${institution}"`);

/** Why someone may not ask in this capacity, whatever any patient says. */
export function barTo(rows: Rows, requester: Requester): PlacetError | undefined {
  if (!holdsRole(rows, requester)) return roleNotHeld(requester);
  const study = findStudy(rows, requester.purpose);
  if (isOffTeam(study, requester)) return notOnTeam();
  return study?.closedAt === undefined ? undefined : studyClosed();
}

/** Enrols a patient at the calling institution. */
export function register(
  context: Context,
  { name, details, erasedAt }: Pick<Patient, 'name' | 'details' | 'erasedAt'>,
  identifiers: Identifier[],
): Patient {
  const patient = {
    id: PATIENT_PREFIX + context.newId(),
    publicId: context.newId(),
    name,
    details,
    erasedAt,
    identifiers: [],
    home: context.me,
    pseudonymKey: context.newId() + context.newId(),
  };
  const registered = addIdentifiers(context, patient, identifiers);
  context.tell(patient.id, { action: 'enrolPatient' });
  context.record({ action: 'enrolPatient', subject: { patient: patient.id, identifier: 0 } });
  return registered;
}

export function addIdentifiers(context: Context, to: Patient, added: Identifier[]): Patient {
  const { state } = context;
  state.claim(REGISTRY);
  const identifiers = [...to.identifiers];
  for (const [index, identifier] of added.entries()) {
    const key = identifierKey(identifier);
    const at = `identifiers[${index}]`;
    const isHers = (one: Identifier) =>
      state.get(patientsByIdentifier, identifierKey(one)) === to.id;
    if (spelledOut(state, identifier).some(isHers)) continue;
    if (isShared(state, identifier)) throw invalid(at, 'is of a system whose numbers people share');
    if (lookUp(context, identifier)) {
      throw invalid(at, 'belongs to another patient', 'identifier-taken');
    }
    identifiers.push(identifier);
    state.put(patientsByIdentifier, key, '', to.id, to.id);
  }
  const patient = { ...to, identifiers };
  state.put(patients, patient.id, '', patient);
  return adoptRefusals(context, patient, identifiers.slice(to.identifiers.length));
}

/** It leads to nobody from then on. The caller sees to it that she has another. */
export function retire(context: Context, patient: Patient, position: number): Patient {
  const { state } = context;
  const identifier = patient.identifiers[position];
  if (!identifier) return patient;
  state.claim(REGISTRY);
  const changed = { ...patient, retired: [...(patient.retired ?? []), position] };
  state.put(patients, patient.id, '', changed);
  state.remove(patientsByIdentifier, identifierKey(identifier), '', patient.id);
  const action = 'retireIdentifier';
  context.record({ action, subject: { patient: patient.id, identifier: position } });
  context.tell(patient.id, { action });
  return changed;
}

/** The later of two erasures, if there was any. */
export const laterErasure = (a?: number, b?: number) => (a && b ? Math.max(a, b) : (a ?? b));

/** A one-way name for something of hers, which differs between processors and purposes. */
export function pseudonymFor(patient: Patient, { processor, purpose }: Requester, of = ''): string {
  return createHmac('sha256', patient.pseudonymKey)
    .update(compound(processor, purpose, of))
    .digest('hex')
    .slice(0, 32);
}

export const recordPseudonym = (patient: Patient, requester: Requester, recordId: string) =>
  pseudonymFor(patient, requester, `record ${recordId}`);
