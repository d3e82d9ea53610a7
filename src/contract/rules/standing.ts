// Her rules as they count. The newest grant or revoke decides, but not every grant may override every
// refusal. That is worked out here at each decision and never stored, so it holds in whatever order
// things arrived, and for the rules of earlier releases too.
import type { Calendar } from '../../consent/calendar.js';
import type { Hierarchies } from '../../consent/hierarchy.js';
import { ALWAYS } from '../../consent/period.js';
import type { Scope } from '../../consent/rule.js';
import { bearsOn, EVERYTHING, isResearch, isWithin, scopeOf } from '../../consent/scope.js';
import type { Rows } from '../core/table.js';
import { Guardians } from '../delegations/guardians.js';
import { calendarOf, hierarchiesOf } from '../governance/consortium.js';
import type { Patient } from '../patients/tables.js';
import { findStudy } from '../studies/studies.js';
import { participations } from '../studies/tables.js';
import { choicesOf, decidedAt, isPermitWithin } from './chronology.js';
import { rulesOf } from './rules.js';
import type { StoredRule } from './tables.js';

export interface Premises {
  /** In place of those that are stored. */
  readonly rules?: readonly StoredRule[];
  /** Set when only the studies among these purposes matter. */
  readonly purposes?: readonly string[];
}

export function standingRules(
  rows: Rows,
  patient: Patient,
  now: number,
  { rules = rulesOf(rows, patient.id), purposes }: Premises = {},
): readonly StoredRule[] {
  const studies = choicesOfStudies(rows, patient.id, rules, purposes);
  const isPlain = ({ document, madeBy }: StoredRule) => !document && !madeBy;
  if (studies.length === 0 && rules.every(isPlain)) return rules;

  const trees = hierarchiesOf(rows);
  const guardians = new Guardians(rows, patient, now, rules);
  const narrowed = rules.flatMap((stored) => {
    const rule = isOfCollection(trees, stored)
      ? { ...stored, ofCollection: true as const }
      : stored;
    if (rule.effect !== 'grant') return rule;
    const to = Math.min(rule.period.to, guardians.endOf(rule));
    if (to <= rule.period.from) return [];
    const refused = [
      ...studies.filter((choice) => !isNewChoice(rule, choice)).map(({ scope }) => scope),
      ...guardians.refusalsAbove(rule),
      ...(reachesBack(rule) ? rules.filter(refusesPeriod) : []),
    ];
    return { ...lessAll(trees, rule, refused), period: { ...rule.period, to } };
  });
  return withRefusalsOfDaysLast(calendarOf(rows), narrowed);
}

/** A grant that also leaves out these scopes. */
export function lessAll(trees: Hierarchies, grant: StoredRule, refused: readonly Scope[]) {
  const except = [...grant.except];
  for (const scope of refused) {
    const isNew =
      bearsOn(trees, grant, scope) && !except.some((old) => isWithin(trees, scope, old));
    if (isNew) except.push(scopeOf(scope));
  }
  return { ...grant, except };
}

// Studies

interface Choice {
  readonly scope: Scope;
  readonly at: number;
  readonly isJoining: boolean;
  readonly declined?: readonly string[];
}

/** Each time that she joined a study, left it, or refused it by name. */
function choicesOfStudies(
  rows: Rows,
  patient: string,
  rules: readonly StoredRule[],
  purposes: readonly string[] | undefined,
): Choice[] {
  if (purposes?.every((purpose) => !findStudy(rows, purpose))) return [];
  const revokes = rules.filter(({ effect }) => effect === 'revoke');
  const made = choicesOf(rows, patient);
  const candidates = purposes ?? [
    ...made.map(({ study }) => study),
    ...rows.list(participations, patient).map(({ study }) => study),
    ...revokes.map(({ purpose }) => purpose),
  ];
  const studies = [...new Set(candidates)].filter((purpose) => findStudy(rows, purpose));
  return studies.flatMap((purpose) => {
    const refusals = revokes
      .filter((rule) => rule.purpose === purpose && !rule.study)
      .map((rule) => ({ scope: scopeOf(rule), at: decidedAt(rule), isJoining: false }));
    const part = rows.get(participations, patient, purpose);
    const last = [
      // Only this one is left of a choice that was made during a merge which is now undone.
      made.findLast(({ study }) => study === purpose),
      part && { at: part.withdrawnAt ?? part.joinedAt, isJoining: part.withdrawnAt === undefined },
    ];
    const scope = { ...EVERYTHING, purpose };
    return [...refusals, ...last.flatMap((one) => (one ? { ...one, scope } : []))];
  });
}

/** Whether she has chosen that study again, by name. A document never does. */
const isNewChoice = (grant: StoredRule, { scope, at, isJoining, declined }: Choice) =>
  grant.purpose === scope.purpose &&
  !grant.document &&
  (grant.createdAt > at ||
    (isJoining &&
      grant.createdAt === at &&
      grant.study !== undefined &&
      !declined?.includes(grant.dataType)));

// Periods of collection

const isOfCollection = (trees: Hierarchies, { document, purpose }: StoredRule) =>
  document !== undefined && isResearch(trees.purpose, purpose);

/** A form's permit for all earlier data says nothing of a period that she has refused by name. */
const reachesBack = ({ ofCollection, dataPeriod }: StoredRule) =>
  ofCollection && dataPeriod?.from === ALWAYS.from;

const refusesPeriod = ({ effect, dataPeriod = ALWAYS }: StoredRule) =>
  effect === 'revoke' && dataPeriod.from > ALWAYS.from;

// Documents that have only a day

/** Release 0.1.0 did not say which rules are of one form, but made them in one go. */
const formOf = ({ document, createdAt }: StoredRule) =>
  document && (document.form ?? `${document.date} ${createdAt}`);

/**
 * A form is stored at the start of its day. Its revokes count from later, so they move past the
 * grants in between, and give way only to those of the same version.
 */
function withRefusalsOfDaysLast(calendar: Calendar, rules: readonly StoredRule[]): StoredRule[] {
  const grants = rules.flatMap((rule, at) =>
    rule.effect === 'grant' ? { rule, at, form: formOf(rule) } : [],
  );
  type Grant = (typeof grants)[number];
  const placed = rules.map((rule, at) => {
    const { effect, document, createdAt } = rule;
    if (effect !== 'revoke' || !document || grants.length === 0) return { rule, at };
    const form = formOf(rule);
    const isOwn = (one: Grant) => one.form === form && isPermitWithin(one.rule, rule);
    const from = document.deniesFrom ?? Math.min(calendar.lastOfDayAt(document.date), createdAt);
    const passed = grants.findLast((one) => !isOwn(one) && decidedAt(one.rule) <= from);
    const place = Math.max(at, (passed?.at ?? -1) + 0.5);
    // In a form of release 0.1.0, a revoke that comes after a grant is an exception to it.
    const own = grants.filter(
      (one) => isOwn(one) && one.at < place && (document.form !== undefined || one.at > at),
    );
    const yieldsTo = own.length > 0 ? own.map((one) => one.rule) : undefined;
    return { rule: { ...rule, yieldsTo }, at: place };
  });
  return placed.sort((a, b) => a.at - b.at).map(({ rule }) => rule);
}
