import type { Requester } from '../../consent/decision.js';
import type { Period } from '../../consent/period.js';
import type { Subject } from '../core/inputs.js';
import { Table } from '../core/table.js';
import type { Selection } from './selection.js';

export interface Access {
  readonly id: string;
  readonly requester: Requester;
  readonly dataType: string;
  readonly period: Period;
  readonly kind: 'patient' | 'cohort';
  readonly state: 'running' | 'done';
  /** Absent from a cohort, and where the identifier was nobody's. */
  readonly subject?: Subject;
  /** Set for a request through the FHIR endpoint. */
  readonly select?: Selection;
  /** How many patients a cohort has taken in. */
  readonly included?: number;
  readonly createdAt?: number;
  /** A member of the cohort has a record of each kind. Only the asking node can read the codes. */
  readonly criteria?: { readonly kinds: readonly Selection[]; readonly sealedCodes: string };
  /** Set when some records could not be tested, since their holder was out of reach. */
  readonly incomplete?: true;
  /** A `count` gives a rounded number and no data. A `feed` leaves out what was fetched before. */
  readonly use?: 'count' | 'feed';
}

export const accesses = Table.ofParty<Access>('access', 'keyed');
/** A processor's cohorts, oldest first. */
export const cohortLists = Table.ofParty<string>('cohortList', 'ordered');
/** All three by access. A match is the record that met each criterion. */
export const cohortMatches = Table.lookup<readonly string[]>('cohortMatch', 'keyed');
export const cohortMembers = Table.lookup<string>('cohortMember', 'keyed');
export const cohortRefusals = Table.lookup<string>('cohortRefusal', 'keyed');
