// Enrolling a patient, and giving or taking a number.
import { invalid } from '../../errors.js';
import type { Context } from '../core/context.js';
import type { Identifier } from '../core/inputs.js';
import { PATIENT_PREFIX, REGISTRY } from '../core/table.js';
import { adoptRefusals } from '../documents/waiting.js';
import { isShared, spelledOut } from './numbering.js';
import { identifierKey, lookUp } from './patients.js';
import { patients, patientsByIdentifier, type Patient } from './tables.js';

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
