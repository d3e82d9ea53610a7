// Proposing, approving and undoing a merge.
import { z } from 'zod';
import { opaqueId } from '../../consent/rule.js';
import { invalid, PlacetError } from '../../errors.js';
import { journals } from '../core/audit.js';
import { transaction, type Context } from '../core/context.js';
import { identifier, type Identifier, type Subject } from '../core/inputs.js';
import { institutionParty } from '../core/table.js';
import { subjectNow } from '../patients/merged-records.js';
import { lookUp, subjectOf } from '../patients/patients.js';
import { patients, type Patient } from '../patients/tables.js';
import { merge } from './merge.js';
import { partiesTo, relate, storeProposal, takeProposal, type ProposedMerge } from './proposals.js';
import { standingMerge, unmerge } from './unmerge.js';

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
