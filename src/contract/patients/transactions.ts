// Enrolling and erasing a patient, and changes to who she is known as.
import { z } from 'zod';
import { ROOT } from '../../consent/hierarchy.js';
import { invalid, PlacetError } from '../../errors.js';
import { transaction, type Context } from '../core/context.js';
import {
  erasedAt,
  identifier,
  madeWith,
  personName,
  secret,
  type Identifier,
} from '../core/inputs.js';
import { institutionParty, REGISTRY } from '../core/table.js';
import { invite } from '../credentials/credentials.js';
import { approve } from '../governance/proposals.js';
import { authorise } from '../signing/signatures.js';
import { addIdentifiers, register, retire } from './enrolment.js';
import { erase, traceOfNumber } from './erasure.js';
import { numbering } from './inputs.js';
import {
  bearersOf,
  findPatient,
  identifiersOf,
  laterErasure,
  lookUp,
  self,
  subjectOf,
} from './patients.js';

const MOST_IDENTIFIERS = 256;

export const addIdentifier = transaction({
  callers: ['institution'],
  input: z.strictObject({ patient: identifier, identifier, erasedAt }),
  run(context, input) {
    const { patient } = ownBearer(context, 'patient', input.patient);
    const bearer = lookUp(context, input.identifier);
    if (bearer) {
      const cause = bearer.id === patient.id ? 'is hers already' : 'belongs to another patient';
      throw invalid('identifier', cause, 'identifier-taken');
    }
    if (patient.identifiers.length >= MOST_IDENTIFIERS) {
      throw invalid('identifier', `she has had ${MOST_IDENTIFIERS} already`, 'limit-reached');
    }
    const erasedAt = laterErasure(patient.erasedAt, input.erasedAt);
    addIdentifiers(context, { ...patient, erasedAt }, [input.identifier]);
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
    context.state.claim(REGISTRY);
    const { patient, subject } = ownBearer(context, 'identifier', input.identifier);
    if (identifiersOf(patient).length === 1) {
      throw invalid('identifier', 'is her only one; add another first', 'conflict');
    }
    return { id: retire(context, patient, subject.identifier).publicId };
  },
});

/** It replaces what the consortium had said of numbering systems. */
export const proposeNumbering = transaction({
  callers: ['institution'],
  input: numbering,
  run(context, { aliases, shared }) {
    // In one order, so that two members who propose the same approve one proposal.
    const sorted = (names: readonly string[]) => [...new Set(names)].sort();
    const lists = aliases.map(sorted).sort((a, b) => (a.join() < b.join() ? -1 : 1));
    return approve(context, { nodes: [], numbering: { aliases: lists, shared: sorted(shared) } });
  },
});

/** For someone whom release 0.1.0 erased, which kept no trace of her. */
export const noteErasure = transaction({
  callers: ['institution'],
  input: z.strictObject({ identifiers: z.array(identifier).min(1).max(64) }),
  run(context, { identifiers }) {
    const { state } = context;
    const at = identifiers.findIndex((one) => lookUp(context, one));
    if (at >= 0) throw invalid(`identifiers[${at}]`, 'is enrolled', 'identifier-taken');
    state.leaveTraces(identifiers.map(traceOfNumber));
    context.record({ count: identifiers.length });
    return { noted: identifiers.length };
  },
});

/** Also by a number that people turn out to share, so that she can be given one of her own. */
function ownBearer({ state, me }: Context, field: string, given: Identifier) {
  const [patient] = bearersOf(state, given);
  if (patient?.home !== me)
    throw invalid(field, 'is not enrolled at your institution', 'not-found');
  return { patient, subject: subjectOf(state, patient, [given]) };
}

/** Erases a patient once more, on an embedded ledger that was restored from before her erasure. */
export const repeatErasure = transaction({
  callers: ['operator'],
  input: z.strictObject({ patient: identifier }),
  run(context, input) {
    if (context.member !== ROOT) {
      throw new PlacetError('forbidden', 'On Fabric the ledger repeats every erasure by itself');
    }
    const patient = findPatient(context.state, input.patient);
    if (!patient) throw invalid('patient', 'no patient has this identifier', 'not-found');
    erase(context, patient);
    context.tell(institutionParty(patient.home));
    return { erased: true as const };
  },
});

export const erasePatient = transaction({
  callers: ['patient'],
  input: z.strictObject({ confirm: z.literal(true) }),
  run(context, input) {
    // Otherwise her institution could erase her, and enrol her anew without her key.
    authorise(context, input, true);
    erase(context, self(context));
    return { erased: true as const };
  },
});

const identifiers = z.array(identifier).min(1).max(64);

export const enrolPatient = transaction({
  callers: ['institution'],
  input: z.strictObject({
    identifiers,
    name: personName,
    birthDate: z.iso.date().optional(),
    secret,
    madeWith,
    erasedAt,
  }),
  run(context, { birthDate, ...input }) {
    if (
      birthDate !== undefined &&
      context.calendar.span('birthDate', birthDate).from > context.now
    ) {
      throw invalid('birthDate', 'is in the future');
    }
    const details = birthDate === undefined ? undefined : { names: [], birthDate };
    const { id, publicId } = register(context, { ...input, details }, input.identifiers);
    return { id: publicId, ...invite(context, { kind: 'patient', id }, input) };
  },
});
