// Changes to who a patient is known as.
import { z } from 'zod';
import { opaqueId } from '../../consent/rule.js';
import { invalid, PlacetError } from '../../errors.js';
import { identifier, type Identifier } from '../inputs.js';
import { merge, proposedMerges, type ProposedMerge } from '../merge.js';
import { addIdentifiers, findPatient, findSubject, identifierKey } from '../people.js';
import { identifiersOf, ownPatient } from '../people.js';
import { institutionParty, REGISTRY } from '../table.js';
import { patients, patientsByIdentifier, type Subject } from '../tables.js';
import { transaction, type Context } from '../transaction.js';

const MOST_IDENTIFIERS = 256;

export const addIdentifier = transaction({
  callers: ['institution'],
  input: z.strictObject({ patient: identifier, identifier }),
  run(context, input) {
    const { patient } = ownPatient(context, input.patient);
    const bearer = findPatient(context.state, input.identifier);
    if (bearer) {
      const cause = bearer.id === patient.id ? 'is hers already' : 'belongs to another patient';
      throw invalid('identifier', cause, 'identifier-taken');
    }
    if (patient.identifiers.length >= MOST_IDENTIFIERS) {
      throw invalid('identifier', `she has had ${MOST_IDENTIFIERS} already`, 'limit-reached');
    }
    addIdentifiers(context, patient, [input.identifier]);
    const subject = { patient: patient.id, identifier: patient.identifiers.length };
    context.record({ action: 'addIdentifiers', subject });
    context.tell(patient.id, { action: 'addIdentifiers' });
    return { id: patient.publicId };
  },
});

/** It leads to nobody from then on, and may be given to someone else. */
export const retireIdentifier = transaction({
  callers: ['institution'],
  input: z.strictObject({ identifier }),
  run(context, input) {
    const { state } = context;
    state.claim(REGISTRY);
    const { patient, subject } = ownPatient(context, input.identifier, 'identifier');
    if (identifiersOf(patient).length === 1) {
      throw invalid('identifier', 'is her only one; add another first', 'conflict');
    }
    const retired = [...(patient.retired ?? []), subject.identifier];
    state.put(patients, patient.id, '', { ...patient, retired });
    state.remove(patientsByIdentifier, identifierKey(input.identifier), '', patient.id);
    context.record({ subject });
    context.tell(patient.id);
    return { id: patient.publicId };
  },
});

/** At once if both are the caller's. Otherwise the other patient's institution must approve. */
export const mergePatients = transaction({
  callers: ['institution'],
  input: z.strictObject({
    from: identifier.describe('The record that ends'),
    into: identifier.describe('The record whose name, id and institution she keeps'),
  }),
  run(context, input) {
    const { state, me, now } = context;
    const [from, into] = [named(context, 'from', input.from), named(context, 'into', input.into)];
    const homes = [from, into].map((subject) => stillThere(context, subject).home);
    if (!homes.includes(me)) throw invalid('from', 'neither is enrolled with you', 'not-found');
    if (from.patient === into.patient) throw invalid('from', 'both name one record', 'conflict');
    const awaits = homes.find((home) => home !== me) ?? me;
    const proposed = { id: context.newId(), from, into, proposedBy: me, awaits, createdAt: now };
    if (awaits === me) return carryOut(context, proposed);

    for (const party of [me, awaits].map(institutionParty)) {
      state.put(proposedMerges, party, proposed.id, proposed);
      context.tell(party, { action: 'proposeMerge', merge: proposed.id });
    }
    return { id: proposed.id, merged: false };
  },
});

export const approveMerge = transaction({
  callers: ['institution'],
  input: z.strictObject({ id: opaqueId }),
  run(context, { id }) {
    const proposed = takeProposed(context, id);
    if (proposed.awaits !== context.me) {
      throw new PlacetError('conflict', `It waits for ${proposed.awaits} to approve`);
    }
    return carryOut(context, proposed);
  },
});

export const dropMerge = transaction({
  callers: ['institution'],
  input: z.strictObject({ id: opaqueId }),
  run(context, { id }) {
    for (const party of partiesTo(takeProposed(context, id))) context.tell(party, { merge: id });
    return { id, merged: false };
  },
});

const partiesTo = ({ proposedBy, awaits }: ProposedMerge) =>
  [...new Set([proposedBy, awaits])].map(institutionParty);

function takeProposed({ state, me }: Context, id: string): ProposedMerge {
  const proposed = state.get(proposedMerges, institutionParty(me), id);
  if (!proposed) throw new PlacetError('not-found', 'No merge with this id is waiting');
  for (const party of partiesTo(proposed)) state.remove(proposedMerges, party, id);
  return proposed;
}

function carryOut(context: Context, proposed: ProposedMerge) {
  const { id, from, into } = proposed;
  merge(context, stillThere(context, from), stillThere(context, into));
  const note = { action: 'mergePatients', merge: id, subject: into };
  for (const party of partiesTo(proposed)) context.tell(party, note);
  return { id, merged: true };
}

function named({ state }: Context, field: string, given: Identifier): Subject {
  const subject = findSubject(state, given);
  if (!subject) throw invalid(field, 'no patient has this identifier', 'not-found');
  return subject;
}

function stillThere({ state }: Context, subject: Subject) {
  const patient = state.get(patients, subject.patient);
  if (patient && !patient.retired?.includes(subject.identifier)) return patient;
  throw new PlacetError('conflict', 'A record was erased, merged or renumbered in the meantime');
}
