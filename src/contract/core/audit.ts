import type { Period } from '../../consent/period.js';
import type { Rule } from '../../consent/rule.js';
import type { Credential } from '../credentials/tables.js';
import type { Emergency } from '../emergencies/tables.js';
import { listOf, type Release, type ReleaseBook } from '../records/releases.js';
import type { Account } from './caller.js';
import type { Subject } from './inputs.js';
import { Table } from './table.js';

export interface Entry {
  readonly id: string;
  readonly time: number;
  readonly action: string;
  readonly outcome: 'allowed' | 'refused';
  /** Why it was refused. */
  readonly reason?: string;
  /** Absent where the node acted by itself. */
  readonly actor?: Account;
  readonly subject?: Subject;
  readonly processor?: string;
  readonly role?: string;
  readonly institution?: string;
  readonly purpose?: string;
  readonly dataType?: string;
  readonly period?: Period;
  readonly access?: string;
  readonly cohort?: boolean;
  readonly count?: number;
  readonly dataTypes?: readonly string[];
  readonly assets?: readonly string[];
  /** Set when the content of `assets` is released: the version of each. */
  readonly versions?: readonly number[];
  /** In place of those two, for a release of several. Read all three through `assetsIn`. */
  readonly release?: Release & { readonly digest: string };
  readonly rule?: string;
  /** Those that a document added, and those that it ended. */
  readonly rules?: readonly string[];
  readonly ended?: readonly string[];
  readonly effect?: Rule['effect'];
  readonly obligation?: string;
  readonly credential?: Pick<Credential, 'kind' | 'name'>;
  /** The member of an institution's staff who was invited, or whose credential it is. */
  readonly invitee?: string;
  /** Of a patient's own key. */
  readonly fingerprint?: string;
  /** How the node that was given the consortium's keys showed itself. */
  readonly mode?: 'software' | 'snp' | 'tdx';
  readonly epoch?: number;
  /** The ids of what it is about. */
  readonly request?: string;
  readonly study?: string;
  readonly emergency?: string;
  readonly merge?: string;
  readonly review?: string;
  readonly correction?: string;
  /** Why records were retracted, or how a review or a request for a correction was answered. */
  readonly answer?: string;
  /** Also set on what a delegate did under it. */
  readonly delegation?: string;
  readonly finding?: Emergency['finding'];
  /** What a delegate looked at. */
  readonly viewed?: string;
  /** Of a study or a form. */
  readonly version?: number;
  readonly form?: string;
  readonly signedForm?: string;
  /** Of what she signed. */
  readonly digest?: string;
  /** The member of staff who acted at her request, and the reason that they gave. */
  readonly officer?: string;
  readonly explanation?: string;
  /** In a processor's trail: how many of the records that they got each institution holds. */
  readonly held?: readonly (readonly [holder: string, count: number])[];
}
/** Each party's audit trail. Its messages are the same entries, put into words. */
export const journals = Table.ofParty<Entry>('journal', 'ordered');

/** The assets that an entry is about, and for a release the version of each that has left. */
export function assetsIn(book: ReleaseBook, entry: Entry): Pick<Entry, 'assets' | 'versions'> {
  const { release, assets, versions } = entry;
  return release ? listOf(book.sent(release)) : { assets, versions };
}
