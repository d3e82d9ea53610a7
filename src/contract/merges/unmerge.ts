// Makes two patients again of one that a merge made. The former record has kept its own rows, so
// each gets back what she had. What came since may be either's, and is never guessed at.
import { PlacetError } from '../../errors.js';
import { journals, type Entry } from '../core/audit.js';
import type { Context } from '../core/context.js';
import { REGISTRY, type Rows } from '../core/table.js';
import { partSignedForms } from '../forms/merged.js';
import { review } from '../obligations/holdings.js';
import { formerRecords, patientNow, patientThen, recordsOf } from '../patients/merged-records.js';
import { identifierKey, identifiersOf, NOT_HERS } from '../patients/patients.js';
import { patients, patientsByIdentifier, type Patient } from '../patients/tables.js';
import { madeMerges, relate, type MadeMerge } from './proposals.js';
import { partChoices, partDelegations, partSignIns } from './unmerge-account.js';
import { partRecords } from './unmerge-records.js';
import { partRules } from './unmerge-rules.js';

/**
 * The merge that an entry in an institution's trail records, unless it was undone or she is erased.
 * Release 0.1.0 did not write its id in her own trail, so there it is found by its time.
 */
export function standingMerge(rows: Rows, { action, merge, time, subject }: Entry) {
  const into = action === 'mergePatients' ? patientThen(rows, subject?.patient ?? '') : undefined;
  const all = into ? mergesInto(rows, into) : [];
  const found = all.findLast(({ entry }) =>
    entry?.merge ? entry.merge === merge : entry?.time === time,
  );
  if (!into || !found?.entry) return undefined;
  const isLatest = found === all.at(-1) && rows.get(patients, into.id) !== undefined;
  return { from: found.from, into, entry: found.entry, isLatest };
}

/** The merges that stand in a record, oldest first, each with the entry that records it there. */
function mergesInto(state: Rows, patient: Patient) {
  const entries: Entry[] = [];
  for (const [, entry] of state.scan(journals, patient.id)) {
    if (entry.action === 'mergePatients' && entry.outcome === 'allowed') entries.push(entry);
    if (entry.action === 'undoMerge') entries.pop();
  }
  const all = patient.former ?? [];
  const direct: Patient[] = [];
  for (let at = 0; at < all.length;) {
    const former = state.get(formerRecords, all[at] ?? '')?.patient;
    if (former) direct.push(former);
    at += former ? recordsOf(former).length : 1;
  }
  return direct.map((from, index) => ({ from, entry: entries[index] }));
}

/** Returns, in words, what could not simply be put back. */
export function unmerge(context: Context, merged: Patient, from: Patient, entry: Entry): string[] {
  const { state } = context;
  const made = state.get(madeMerges, merged.id, from.id);
  const isSince = (id: string, time: number) =>
    time >= entry.time && !made?.justBefore.includes(id);
  const { retired, ...parted } = partIdentities(context, merged, from, made);
  const parting = { ...parted, ended: entry.ended ?? [], isSince, made };
  state.remove(madeMerges, merged.id, from.id);

  const signIns = partSignIns(context, parting);
  const rules = partRules(context, parting);
  partChoices(context, parting);
  const doubtful = partRecords(context, parting);
  relate(context, from.id, merged.id, 'apart');
  for (const { id } of [from, merged]) keepOwnLinks(context, id);
  // Last, since ending one reviews what is owed, for which all else must be in its place.
  const ended = partDelegations(context, parting);
  const forms = partSignedForms(context, parting.from, parting.into, isSince);
  context.tell(from.id, { action: 'restorePatient', ...rules.from });
  context.tell(merged.id, { action: 'undoMerge', ...rules.into });
  for (const one of [parting.from, parting.into]) review(context, one);

  const counted = (count: number, text: string) => (count > 0 ? [`${text}: ${count}`] : []);
  return [
    ...counted(doubtful, 'Records added or changed since, which wait for their holders to review'),
    ...counted(retired, 'Identifiers added since, which are retired; add each to its bearer again'),
    ...counted(signIns, 'Ways to sign in added since, which are revoked; invite her again'),
    ...counted(forms, 'Forms signed since, which grant nothing now; ask each of the two again'),
    ...counted(ended, 'Delegations made since, which have ended'),
    ...(made ? [] : [NOT_KEPT]),
  ];
}

/** The merged record had the links of both. The other end of each still says whose it is. */
function keepOwnLinks({ state }: Context, id: string): void {
  const patient = state.get(patients, id);
  if (!patient?.linked?.length) return;
  const linked = patient.linked.filter((other) =>
    patientNow(state, other)?.linked?.some((end) => recordsOf(patient).includes(end)),
  );
  state.put(patients, id, '', { ...patient, linked });
}

const NOT_KEPT =
  'Release 0.1.0 made this merge, and did not keep what it overwrote. Both must give their e-mail ' +
  'address again. The record that stayed keeps the mutes and the emergency opt-out of both, and ' +
  'must bind its key again if both had the same';

function partIdentities({ state }: Context, merged: Patient, former: Patient, made?: MadeMerge) {
  state.claim(REGISTRY);
  const { offset = 0 } = state.get(formerRecords, former.id) ?? {};
  const end = offset + former.identifiers.length;
  const positions = [...merged.identifiers.keys()];
  const isRetired = (at: number) => merged.retired?.includes(at) ?? false;
  const [ours, theirs, since] = [
    positions.slice(0, offset),
    positions.slice(offset, end),
    positions.slice(end),
  ];
  /** A number that was retired and added again is its first bearer's. */
  const isLive = (at: number) =>
    !isRetired(at) || since.some((later) => !isRetired(later) && isSame(merged, at, later));
  if (!ours.some(isLive) || !theirs.some(isLive)) {
    const cause = "All of one record's own identifiers have been retired since; add one again";
    throw new PlacetError('conflict', cause);
  }
  const added = since.filter((at) => !isRetired(at));

  const from: Patient = {
    ...former,
    retired: theirs.filter((at) => !isLive(at)).map((at) => at - offset),
  };
  const gone = new Set(recordsOf(former));
  const into: Patient = {
    ...merged,
    ...(made && { name: made.into.name, details: made.into.details, erasedAt: made.into.erasedAt }),
    identifiers: merged.identifiers.map((one, at) => (theirs.includes(at) ? NOT_HERS : one)),
    retired: [...ours.filter((at) => !isLive(at)), ...theirs, ...since],
    parted: {
      ...merged.parted,
      ...Object.fromEntries(
        theirs.map((at) => [at, { patient: from.id, identifier: at - offset }]),
      ),
    },
    former: merged.former?.filter((id) => !gone.has(id)),
  };

  for (const one of identifiersOf(merged)) {
    state.remove(patientsByIdentifier, identifierKey(one), '', into.id);
  }
  for (const patient of [from, into]) {
    state.put(patients, patient.id, '', patient);
    for (const one of identifiersOf(patient)) {
      state.put(patientsByIdentifier, identifierKey(one), '', patient.id, patient.id);
    }
  }
  state.remove(formerRecords, from.id, '');
  for (const id of from.former ?? []) {
    const row = state.get(formerRecords, id);
    if (row)
      state.put(formerRecords, id, '', { ...row, into: from.id, offset: row.offset - offset });
  }
  const isNew = (at: number) => !positions.slice(0, end).some((old) => isSame(merged, old, at));
  return { from, into, retired: added.filter(isNew).length };
}

const isSame = ({ identifiers }: Patient, a: number, b: number) =>
  JSON.stringify(identifiers[a]) === JSON.stringify(identifiers[b]);
