// Changes to who a patient is known as.
import { z } from 'zod';
import { opaqueId } from '../../consent/rule.js';
import { invalid, PlacetError } from '../../errors.js';
import { traceOfNumber } from '../erasure.js';
import { subjectNow } from '../former.js';
import { partiesTo, relate, storeProposal, takeProposal } from '../identity/merges.js';
import type { ProposedMerge } from '../identity/merges.js';
import { numbering } from '../identity/numbering.js';
import { standingMerge, unmerge } from '../identity/unmerge.js';
import { erasedAt, identifier, type Identifier } from '../inputs.js';
import { merge } from '../merge.js';
import { addIdentifiers, bearersOf, identifiersOf, lookUp } from '../people.js';
import { laterErasure, retire, subjectOf } from '../people.js';
import { approve } from '../proposals.js';
import { institutionParty, REGISTRY } from '../table.js';
import { journals, patients, type Patient, type Subject } from '../tables.js';
import { transaction, type Context } from '../transaction.js';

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

/** At once if both are the caller's. Otherwise the other patient's institution must approve. */
export const mergePatients = transaction({
  callers: ['institution'],
  input: z.strictObject({
    from: identifier.describe('The record that ends'),
    into: identifier.describe('The record whose name, id and institution she keeps'),
  }),
  run(context, input) {
    const { me, now } = context;
    const [from, into] = [named(context, 'from', input.from), named(context, 'into', input.into)];
    const homes = [from, into].map((subject) => stillThere(context, subject).home);
    if (!homes.includes(me)) throw invalid('from', 'neither is enrolled with you', 'not-found');
    if (from.patient === into.patient) throw invalid('from', 'both name one record', 'conflict');
    const awaits = homes.find((home) => home !== me) ?? me;
    const proposed = { id: context.newId(), from, into, proposedBy: me, awaits, createdAt: now };
    if (awaits === me) return carryOut(context, proposed);

    storeProposal(context, proposed);
    for (const party of [...partiesTo(proposed), from.patient, into.patient]) {
      context.tell(party, { action: 'proposeMerge', merge: proposed.id });
    }
    return { id: proposed.id, merged: false };
  },
});

export const approveMerge = transaction({
  callers: ['institution'],
  input: z.strictObject({ id: opaqueId }),
  run(context, { id }) {
    const { me } = context;
    const proposed = takeProposal(context, id);
    const awaited = [proposed.awaits, proposed.awaitsToo].filter((one) => one !== undefined);
    if (!awaited.includes(me)) {
      throw new PlacetError('conflict', `It waits for ${proposed.awaits} to approve`);
    }
    const awaits = awaited.find((one) => one !== me);
    if (awaits === undefined) return carryOut(context, proposed);
    storeProposal(context, { ...proposed, awaits, awaitsToo: undefined, agreed: [me] });
    context.record({ merge: id });
    return { id, merged: false };
  },
});

/** Turns down a merge that waits, or undoes one that was made. */
export const dropMerge = transaction({
  callers: ['institution'],
  input: z.strictObject({
    id: opaqueId,
    /** For one that was made: the key of its entry in the caller's trail. */
    entry: z.string().max(64).optional(),
  }),
  run(context, { id, entry }): { id: string; merged: boolean; notes?: string[] } {
    if (entry !== undefined) return { id, merged: false, notes: undo(context, id, entry) };
    const { state } = context;
    const proposed = takeProposal(context, id);
    for (const party of partiesTo(proposed)) context.tell(party, { merge: id });
    const [a, b] = [proposed.from, proposed.into].map((one) => subjectNow(state, one).patient);
    if (proposed.bySource && a && b && a !== b) {
      relate(context, a, b, 'apart');
      for (const one of [a, b].filter((each) => state.get(patients, each))) {
        context.tell(one, { action: 'unlinkPatients', merge: id });
      }
    }
    return { id, merged: false };
  },
});

function undo(context: Context, id: string, key: string): string[] {
  const { state, me } = context;
  const entry = state.get(journals, institutionParty(me), key);
  const found = entry?.merge === id ? standingMerge(state, entry) : undefined;
  const homes = found ? [found.from.home, found.into.home] : [];
  if (!found || !homes.includes(me)) {
    throw new PlacetError('not-found', 'No merge of a patient of yours with this id stands');
  }
  if (!found.isLatest) {
    throw new PlacetError('conflict', 'She has been in another merge since; undo that one first');
  }
  const notes = unmerge(context, found.into, found.from, found.entry);
  for (const party of new Set(homes.map(institutionParty))) {
    context.tell(party, { action: 'undoMerge', merge: id });
  }
  return notes;
}

function carryOut(context: Context, proposed: ProposedMerge) {
  const { id, bySource } = proposed;
  // A source's link is about two people, whatever has become of their records and numbers.
  const [from, into] = [proposed.from, proposed.into].map((subject) =>
    bySource
      ? stillThere(context, { ...subjectNow(context.state, subject), identifier: -1 })
      : stillThere(context, subject),
  ) as [Patient, Patient];
  if (from.id === into.id) return { id, merged: true };
  merge(context, id, from, into);
  const subject = bySource ? subjectOf(context.state, into) : proposed.into;
  for (const party of partiesTo(proposed)) {
    context.tell(party, { action: 'mergePatients', merge: id, subject });
  }
  return { id, merged: true };
}

/** Also by a number that people turn out to share, so that she can be given one of her own. */
function ownBearer({ state, me }: Context, field: string, given: Identifier) {
  const [patient] = bearersOf(state, given);
  if (patient?.home !== me)
    throw invalid(field, 'is not enrolled at your institution', 'not-found');
  return { patient, subject: subjectOf(state, patient, [given]) };
}

function named(context: Context, field: string, given: Identifier): Subject {
  const patient = lookUp(context, given);
  if (!patient) throw invalid(field, 'no patient has this identifier', 'not-found');
  return subjectOf(context.state, patient, [given]);
}

function stillThere({ state }: Context, subject: Subject) {
  const patient = state.get(patients, subject.patient);
  if (patient && !patient.retired?.includes(subject.identifier)) return patient;
  throw new PlacetError('conflict', 'A record was erased, merged or renumbered in the meantime');
}
