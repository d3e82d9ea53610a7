// A study is a leaf of the purpose tree. Joining one makes ordinary grants for that purpose.
import type { Requester } from '../consent/decision.js';
import type { DuoTerm } from '../consent/duo.js';
import { ALWAYS } from '../consent/period.js';
import type { Rule } from '../consent/rule.js';
import { EVERYTHING } from '../consent/scope.js';
import { PlacetError } from '../errors.js';
import type { Account } from './caller.js';
import type { Draft } from './draft.js';
import { Table, type Rows } from './table.js';
import type { StoredRule } from './tables.js';

export const studyParty = (id: string) => `study:${id}`;

export interface Part {
  readonly id: string;
  readonly title: string;
  readonly dataTypes: readonly string[];
  readonly optional: boolean;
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

export interface Edition extends Terms {
  readonly text: string;
  readonly language: string;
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

export const findStudy = (rows: Rows, id: string) => rows.get(studies, studyParty(id));

export function studyById(rows: Rows, id: string): Study {
  const study = findStudy(rows, id);
  if (!study) throw new PlacetError('not-found', 'No study has this id');
  return study;
}

export const studyClosed = () => new PlacetError('study-closed', 'The study is closed');

export const notOnTeam = () =>
  new PlacetError('not-on-team', 'purpose: it is a study, and you are not on its team');

export const isOffTeam = (study: Study | undefined, { processor }: Requester) =>
  study !== undefined && !study.team.includes(processor);

export const STANDINGS_IN_STUDY = ['joined', 'needs-consent', 'expired', 'withdrawn'] as const;

export function standingIn(study: Study, participation: Participation, now: number) {
  if (participation.withdrawnAt !== undefined) return 'withdrawn';
  if (participation.to <= now) return 'expired';
  return participation.version < study.askedMoreIn ? 'needs-consent' : 'joined';
}

/**
 * However wide her grants are, a study gets no more than it asks for now, and only for its team.
 */
export function rulesInStudy(study: Study, requester: Requester, own: readonly StoredRule[]) {
  const period = { ...ALWAYS, to: study.to };
  const asked = study.parts
    .flatMap(({ dataTypes }) => dataTypes)
    .map((dataType) => ({ ...EVERYTHING, dataType, period }));
  const except = isOffTeam(study, requester) ? [] : asked;
  const bounds: Rule = { ...EVERYTHING, effect: 'block', except };
  return [...own.filter((rule) => !isLapsed(study, rule)), bounds];
}

export const isLapsed = (study: Study, { effect, study: under }: StoredRule) =>
  effect === 'grant' && under?.id === study.id && under.version < study.countsFrom;

export function noteInStudy(state: Draft, study: string, patient: string): void {
  if (state.get(studyPatients, studyParty(study), patient)) return;
  state.put(studyPatients, studyParty(study), patient, patient, patient);
}
