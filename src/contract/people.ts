import { createHmac } from 'node:crypto';
import type { Requester } from '../consent/decision.js';
import { invalid, PlacetError } from '../errors.js';
import { consortiumOf } from './consortium.js';
import type { Identifier } from './inputs.js';
import { findStudy, isOffTeam, notOnTeam, studyClosed } from './studies.js';
import { compound, PATIENT_PREFIX, REGISTRY, type Rows } from './table.js';
import {
  patients,
  patientsByIdentifier,
  processors,
  type Appointment,
  type Patient,
  type Processor,
  type Subject,
} from './tables.js';
import type { Context } from './transaction.js';

export const identifierKey = ({ system, value }: Identifier) => compound(system, value);

export const aliasKey = (institution: string, alias: string) => compound(institution, alias);

export function findPatient(rows: Rows, identifier: Identifier): Patient | undefined {
  const id = rows.get(patientsByIdentifier, identifierKey(identifier));
  return id === undefined ? undefined : rows.get(patients, id);
}

export function findSubject(rows: Rows, identifier: Identifier): Subject | undefined {
  const patient = findPatient(rows, identifier);
  if (!patient) return undefined;
  const position = patient.identifiers.findIndex(
    (one, at) => identifierKey(one) === identifierKey(identifier) && !patient.retired?.includes(at),
  );
  return { patient: patient.id, identifier: position };
}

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
  const [first, ...others] = identifiers.flatMap((one) => findSubject(rows, one) ?? []);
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
export function register(context: Context, name: string, identifiers: Identifier[]): Patient {
  const patient = {
    id: PATIENT_PREFIX + context.newId(),
    publicId: context.newId(),
    name,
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
    const bearer = state.get(patientsByIdentifier, key);
    if (bearer === to.id) continue;
    if (findPatient(state, identifier)) {
      throw invalid(`identifiers[${index}]`, 'belongs to another patient', 'identifier-taken');
    }
    identifiers.push(identifier);
    state.put(patientsByIdentifier, key, '', to.id, to.id);
  }
  const patient = { ...to, identifiers };
  state.put(patients, patient.id, '', patient);
  return patient;
}

/** A one-way name for something of hers, which differs between processors and purposes. */
export function pseudonymFor(patient: Patient, { processor, purpose }: Requester, of = ''): string {
  return createHmac('sha256', patient.pseudonymKey)
    .update(compound(processor, purpose, of))
    .digest('hex')
    .slice(0, 32);
}

export const recordPseudonym = (patient: Patient, requester: Requester, recordId: string) =>
  pseudonymFor(patient, requester, `record ${recordId}`);
