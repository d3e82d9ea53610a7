// A study is a leaf of the purpose tree. Joining one makes ordinary grants for that purpose.
import type { Requester } from '../../consent/decision.js';
import { ALWAYS } from '../../consent/period.js';
import type { Rule } from '../../consent/rule.js';
import { EVERYTHING } from '../../consent/scope.js';
import { PlacetError } from '../../errors.js';
import type { Draft } from '../core/draft.js';
import type { Rows } from '../core/table.js';
import type { StoredRule } from '../rules/tables.js';
import { studies, studyParty, studyPatients, type Participation, type Study } from './tables.js';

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
