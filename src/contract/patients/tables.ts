import type { Identifier, Subject } from '../core/inputs.js';
import { Table } from '../core/table.js';
import type { Details } from './inputs.js';

export interface Patient {
  /** Never leaves a node, so what other parties' rows say of it is anonymous after erasure. */
  readonly id: string;
  readonly publicId: string;
  readonly name: string;
  /** Only ever added to: other rows name an identifier by its position. */
  readonly identifiers: readonly Identifier[];
  /** The positions of those that no longer lead to her. */
  readonly retired?: readonly number[];
  readonly home: string;
  readonly pseudonymKey: string;
  /** The records that were merged into this one. */
  readonly former?: readonly string[];
  /** The parties that kept refusals for her numbers until she had them. */
  readonly standIns?: readonly string[];
  /** By position: whom the identifiers of a merge that was undone lead to. */
  readonly parted?: Readonly<Record<number, Subject>>;
  /** The records that a source says are hers too, and those that were found not to be. */
  readonly linked?: readonly string[];
  readonly apart?: readonly string[];
  /** Absent until her own institution has given her birth date, or imported her Patient resource. */
  readonly details?: Details;
  /** When someone with a number of hers was erased. No form from before then grants anything. */
  readonly erasedAt?: number;
}
export const patients = Table.ofParty<Patient>('patient', 'single');
export const patientsByIdentifier = Table.lookup<string>('identifier', 'single');
/** By institution, source system and reference: whom imported records mean by `Patient/1`. */
export const patientsByAlias = Table.lookup<{
  patient: string;
  /** The position of the number that it was matched by, which outlasts the undoing of a merge. */
  identifier?: number;
  ambiguous: boolean;
}>('alias', 'keyed');
