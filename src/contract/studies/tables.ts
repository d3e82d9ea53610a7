import type { DuoTerm } from '../../consent/duo.js';
import type * as edition from '../../consent/edition.js';
import type { Account } from '../core/caller.js';
import { Table } from '../core/table.js';

export const studyParty = (id: string) => `study:${id}`;

export interface Part extends edition.Part {
  readonly dataTypes: readonly string[];
}

/** What one version asks for. */
export interface Terms {
  readonly version: number;
  readonly parts: readonly Part[];
  readonly duo: readonly DuoTerm[];
  readonly to: number;
}

export interface Study extends Terms {
  readonly id: string;
  readonly title: string;
  readonly sponsor: string;
  readonly team: readonly string[];
  /** The last version that asked for more. Consent to an earlier one covers what it did then. */
  readonly askedMoreIn: number;
  /** Consent to a version before this one was to other terms, and covers nothing. */
  readonly countsFrom: number;
  readonly closedAt?: number;
  /** How far its patients have been gone through since it last changed. */
  readonly sweptTo?: string;
}
export const studies = Table.ofParty<Study>('study', 'single');
/** One group, of all their ids. */
export const studyList = Table.lookup<string>('studyList', 'keyed');

export interface Edition extends Terms, edition.Edition<Part> {
  readonly publishedAt: number;
}
/** Apart from the study, which every decision for its purpose reads. */
export const editions = Table.ofParty<Edition>('studyEdition', 'ordered');

export interface Participation {
  readonly study: string;
  readonly version: number;
  readonly parts: readonly string[];
  readonly joinedAt: number;
  readonly to: number;
  readonly withdrawnAt?: number;
  /** The delegate who last joined or left it for her; null for herself. Release 0.1.0 did not say. */
  readonly by?: Account['by'] | null;
  /** The last version that she was told of, and whether she was told of its closing. */
  readonly told: { readonly version: number; readonly closed?: true };
}
export const participations = Table.ofParty<Participation>('participation', 'keyed');
/** By study: all who joined it, or whose data was fetched for it under a wider grant. */
export const studyPatients = Table.lookup<string>('studyPatient', 'keyed');

/** By study: a team member's latest feed, and the stretch of their obligations that it has. */
export const feeds = Table.ofParty<{ access: string; after: string; upTo: string }>(
  'feed',
  'keyed',
);
