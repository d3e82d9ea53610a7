// Records that were merged into another. Each keeps its key, its audit trail and its content, and
// other parties' rows go on naming it.
import type { Subject } from '../core/inputs.js';
import { Table, type Rows } from '../core/table.js';
import { patients, type Patient } from './tables.js';

export const formerRecords = Table.ofParty<{
  into: string;
  /** Where its identifiers begin among hers. */
  offset: number;
  patient: Patient;
}>('formerRecord', 'single');

export const currentId = (rows: Rows, id: string) => rows.get(formerRecords, id)?.into ?? id;

/** Whom an id stands for now. Undefined once she is erased. */
export const patientNow = (rows: Rows, id: string) =>
  rows.get(patients, id) ?? rows.get(patients, currentId(rows, id));

/** The record as it was when it had this id, with the key to its pseudonyms. */
export const patientThen = (rows: Rows, id: string) =>
  rows.get(patients, id) ?? rows.get(formerRecords, id)?.patient;

/** Follows a number through each merge, and each undoing of one. */
export function subjectNow(rows: Rows, subject: Subject): Subject {
  const { identifier } = subject;
  const former = rows.get(formerRecords, subject.patient);
  const parted = (former?.patient ?? rows.get(patients, subject.patient))?.parted?.[identifier];
  if (parted) return subjectNow(rows, parted);
  if (!former) return subject;
  return { patient: former.into, identifier: identifier < 0 ? -1 : former.offset + identifier };
}

export const recordsOf = ({ id, former = [] }: Patient) => [id, ...former];
