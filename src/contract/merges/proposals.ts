// Merges that wait for someone's word, and what is kept of one that was made.
import { PlacetError } from '../../errors.js';
import type { Context } from '../core/context.js';
import type { Subject } from '../core/inputs.js';
import { institutionParty, Table } from '../core/table.js';
import type { Form } from '../documents/forms.js';
import type { Channel } from '../notices/outbox.js';
import { review } from '../obligations/holdings.js';
import { patientNow } from '../patients/merged-records.js';
import { patients, type Patient } from '../patients/tables.js';
import { keepMarks } from '../records/retractions.js';
import type { Signing } from '../signing/tables.js';
import type { Participation } from '../studies/tables.js';

/** Among the rows of each institution that it concerns. */
export interface ProposedMerge {
  readonly id: string;
  readonly from: Subject;
  readonly into: Subject;
  readonly proposedBy: string;
  readonly awaits: string;
  /** The other patient's institution, if it has not agreed yet either. */
  readonly awaitsToo?: string;
  /** Those that have agreed since it was proposed. */
  readonly agreed?: readonly string[];
  /** Set when an import proposed it. The two are then linked. */
  readonly bySource?: true;
  readonly createdAt: number;
}
export const proposedMerges = Table.ofParty<ProposedMerge>('proposedMerge', 'keyed');

/** What a merge overwrites. The former record keeps its other rows as they were. */
export interface MadeMerge {
  readonly id: string;
  readonly at: number;
  readonly into: Pick<Patient, 'name' | 'details' | 'erasedAt'> & {
    readonly signing?: Signing;
    readonly optOut?: { readonly byDelegate: boolean };
    readonly participations: readonly Participation[];
    readonly mutes: readonly string[];
    readonly forms: readonly Form[];
    readonly channel?: Channel;
  };
  readonly fromChannel?: Channel;
  /** The ids of what was made within the merge's own millisecond, and yet before it. */
  readonly justBefore: readonly string[];
}
/** Among the merged record's rows, by the former record. Release 0.1.0 kept none. */
export const madeMerges = Table.ofParty<MadeMerge>('madeMerge', 'keyed');

/** Two records whose merge is being undone. */
export interface Parting {
  readonly from: Patient;
  readonly into: Patient;
  /** The grants that the merge itself ended. */
  readonly ended: readonly string[];
  /** Whether the thing with this id, made at this time, came after the merge. */
  readonly isSince: (id: string, time: number) => boolean;
  /** Undefined for a merge of release 0.1.0. */
  readonly made: MadeMerge | undefined;
}

export const partiesTo = ({ proposedBy, awaits, awaitsToo, agreed = [] }: ProposedMerge) =>
  [...new Set([proposedBy, awaits, awaitsToo ?? awaits, ...agreed])].map(institutionParty);

export function storeProposal({ state }: Context, proposed: ProposedMerge): void {
  for (const party of partiesTo(proposed)) state.put(proposedMerges, party, proposed.id, proposed);
}

export function takeProposal({ state, me }: Context, id: string): ProposedMerge {
  const proposed = state.get(proposedMerges, institutionParty(me), id);
  if (!proposed) throw new PlacetError('not-found', 'No merge with this id is waiting');
  for (const party of partiesTo(proposed)) state.remove(proposedMerges, party, id);
  return proposed;
}

/** Proposes a merge in a source's name. False if they are one already, or it has been answered. */
export function link(context: Context, from: Subject, into: Subject): boolean {
  const { state, me, now } = context;
  const [a, b] = [from, into].map(({ patient }) => patientNow(state, patient));
  if (!a || !b || a.id === b.id) return false;
  const isKnown = [a.linked ?? [], a.apart ?? []]
    .flat()
    .some((id) => patientNow(state, id)?.id === b.id);
  if (isKnown) return false;

  const [awaits = me, awaitsToo] = [...new Set([a.home, b.home])].sort(
    (x, y) => Number(y === me) - Number(x === me),
  );
  const id = context.newId();
  const proposed = { id, from, into, proposedBy: me, awaits, awaitsToo, createdAt: now };
  storeProposal(context, { ...proposed, bySource: true });
  for (const party of partiesTo(proposed))
    context.tell(party, { action: 'proposeMerge', merge: id });
  relate(context, a.id, b.id, 'linked');
  keepMarks(context, a.id, b.id);
  for (const one of [a, b]) context.tell(one.id, { action: 'linkPatients', merge: id });
  review(context, a);
  return true;
}

/** Says of two records that they may be one person's, or that they are not. */
export function relate({ state }: Context, a: string, b: string, relation: 'linked' | 'apart') {
  for (const [one, other] of [
    [a, b],
    [b, a],
  ] as const) {
    const patient = state.get(patients, one);
    if (!patient) continue;
    const without = (ids: readonly string[] = []) =>
      ids.filter((id) => (patientNow(state, id)?.id ?? other) !== other);
    const rest = { linked: without(patient.linked), apart: without(patient.apart) };
    state.put(patients, one, '', { ...patient, ...rest, [relation]: [...rest[relation], other] });
  }
}
