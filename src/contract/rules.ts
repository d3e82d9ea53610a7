import { Decision, type Requester } from '../consent/decision.js';
import type { Hierarchies } from '../consent/hierarchy.js';
import { readRule, type Rule, type RuleInput, type Scope } from '../consent/rule.js';
import { EVERYTHING } from '../consent/scope.js';
import { invalid, PlacetError } from '../errors.js';
import { isAccount } from './caller.js';
import { decidedAt, unwantedSince } from './chronology.js';
import { madeUnder } from './delegations.js';
import { emergencies, emergencyOptOuts, rulesInEmergency } from './emergencies.js';
import { linkedTo } from './identity/links.js';
import { planReminder, reminderTime } from './reminders.js';
import { findStudy, participations, rulesInStudy } from './studies.js';
import { compound, type Rows } from './table.js';
import {
  assets,
  grantsByAudience,
  liveRuleCounts,
  liveRules,
  patients,
  processors,
  ruleHistory,
  ruleKeys,
  type Patient,
  type StoredRule,
} from './tables.js';
import type { Context, Note } from './transaction.js';

const GRANT_ALL: Rule = { ...EVERYTHING, effect: 'grant', except: [] };

type Audience = Pick<Scope, 'purpose' | 'role' | 'institution' | 'processor'>;

export const audienceKey = ({ purpose, role, institution, processor = '' }: Audience) =>
  compound(purpose, role, institution, processor);

export function rulesOf(rows: Rows, patient: string): StoredRule[] {
  const rules = rows.list(liveRules, patient);
  // Sealing shows that a row is intact, not that none is missing, and a missing revoke allows.
  if (rules.length !== (rows.get(liveRuleCounts, patient) ?? 0)) {
    throw new PlacetError('damaged', 'The mirror has lost a rule; run `placet rebuild`');
  }
  return rules;
}

/** One of her rules, whether or not it is still in force. */
export const findRule = (rows: Rows, patient: string, id: string) =>
  rows.get(ruleHistory, patient, rows.get(ruleKeys, patient, id) ?? '');

export function ownRule(rows: Rows, patient: string, id: string): StoredRule {
  const rule = findRule(rows, patient, id);
  if (!rule) throw new PlacetError('not-found', 'You have no rule with this id');
  return rule;
}

/** The one way to a decision: the patient's rules as they stand at this point in the ledger. */
export function decide(context: Context, patient: Patient, requester: Requester, from = 0) {
  const { state, hierarchies } = context;
  // Once her member is removed she has no node at which to revoke, so her grants count no more.
  const canRevoke = context.consortium.members.includes(patient.home);
  const own = canRevoke ? rulesOf(state, patient.id) : [];
  const others = linkedTo(state, patient).map(({ id }) => ({ id, rules: rulesOf(state, id) }));
  // Members' clocks differ a little. A rule that is earlier in the ledger is never in the future.
  const latest = (time: number, rules: readonly StoredRule[]) =>
    rules.reduce((t, rule) => Math.max(t, rule.createdAt), time);
  const start = others.reduce(
    (t, { rules }) => latest(t, rules),
    latest(Math.max(from, context.now), own),
  );
  const rules = others.reduce((kept, { id }) => lessWithdrawn(state, hierarchies, kept, id), own);
  const counting = canRevoke ? rulesFor(context, patient.id, requester, rules) : [];
  const vetoes = others.map((other) => {
    const refusals = refusalsOf(context, patient.id, requester, other);
    return new Decision(hierarchies, [GRANT_ALL, ...refusals], requester, start);
  });
  return new Decision(hierarchies, counting, requester, start, vetoes);
}

/** What `decide` goes by outside a study or an emergency, for showing it to her. */
export function standingRules(rows: Rows, hierarchies: Hierarchies, patient: string) {
  const her = rows.get(patients, patient);
  const others = her ? linkedTo(rows, her) : [];
  return {
    rules: others.reduce(
      (kept, { id }) => lessWithdrawn(rows, hierarchies, kept, id),
      rulesOf(rows, patient),
    ),
    vetoes: others.map(({ id }) => [GRANT_ALL, ...rulesOf(rows, id)]),
  };
}

function rulesFor(context: Context, patient: string, requester: Requester, own: StoredRule[]) {
  if (requester.emergency !== undefined) return rulesInEmergency(context, patient, requester, own);
  const study = findStudy(context.state, requester.purpose);
  return study ? rulesInStudy(study, requester, own) : own;
}

/** As after a merge: a grant leaves out what a linked record has withdrawn since it was made. */
function lessWithdrawn(state: Rows, hierarchies: Hierarchies, rules: StoredRule[], linked: string) {
  const history = state.list(ruleHistory, linked);
  return rules.map((rule) => {
    if (rule.effect !== 'grant') return rule;
    const unwanted = unwantedSince(hierarchies, history, decidedAt(rule));
    return { ...rule, except: [...rule.except, ...unwanted] };
  });
}

/** The rules by which a linked record can say no. An emergency overrides its earlier revokes too. */
function refusalsOf(
  context: Context,
  patient: string,
  requester: Requester,
  { id, rules }: { id: string; rules: StoredRule[] },
): Rule[] {
  const { state } = context;
  if (requester.emergency === undefined) return rulesFor(context, id, requester, rules);
  if (state.get(emergencyOptOuts, id)) return [{ ...GRANT_ALL, effect: 'block' }];
  const { from = 0 } = state.get(emergencies, patient, requester.emergency)?.period ?? {};
  return rules.filter(
    ({ effect, createdAt }) => effect === 'block' || (effect === 'revoke' && createdAt >= from),
  );
}

/** Checks what was written, and makes a rule of it. */
export function newRule(context: Context, patient: string, input: RuleInput): StoredRule {
  const { state, now: createdAt } = context;
  const rule = readRule(input, context);
  // A mistyped id in a revoke or block would silently protect nothing.
  for (const [index, { processor, asset }] of [rule, ...rule.except].entries()) {
    const at = index === 0 ? '' : `except[${index - 1}].`;
    if (processor !== undefined && !state.get(processors, processor)) {
      throw invalid(`${at}processor`, 'no processor has this id');
    }
    if (asset !== undefined && !state.get(assets, patient, asset)) {
      throw invalid(`${at}asset`, 'you have no asset with this id');
    }
  }
  const made = { id: context.newId(), ...rule, createdAt, wording: input.wording };
  return isAccount(context.caller) ? madeUnder(state, context.caller, made) : made;
}

/** @param place the start of its key, for a rule that does not come after all others */
export function addRule(context: Context, patient: string, rule: StoredRule, place = ''): void {
  const { state, now } = context;
  const rules = rulesOf(state, patient);
  const expired = rules.filter(({ period }) => period.to <= now);
  const { liveRules: most } = context.consortium.limits;
  if (rules.length - expired.length >= most) {
    throw new PlacetError('limit-reached', `You are at the limit liveRules (${most})`);
  }
  for (const old of expired) retireRule(context, patient, old);

  state.put(ruleKeys, patient, rule.id, state.append(ruleHistory, patient, rule, place));
  reviveRule(context, patient, rule);
}

/** Puts a rule of her history in force, at its place there. */
export function reviveRule(context: Context, patient: string, rule: StoredRule): void {
  const { state } = context;
  state.put(liveRules, patient, state.get(ruleKeys, patient, rule.id) ?? '', rule);
  state.put(liveRuleCounts, patient, '', (state.get(liveRuleCounts, patient) ?? 0) + 1);
  if (rule.effect === 'grant') {
    const candidate = { patient, dataType: rule.dataType, to: rule.period.to };
    state.put(grantsByAudience, audienceKey(rule), rule.id, candidate, patient);
    planReminder(context, patient, reminderTime(context, rule.createdAt, rule.period.to));
  }
}

export function noteOnRule(rule: StoredRule): Note {
  const { id, effect, role, institution, purpose, dataType, period, processor } = rule;
  return { rule: id, effect, role, institution, purpose, dataType, period, processor };
}

/** Withdraws a grant or lifts a block. */
export function endRule(context: Context, patient: string, rule: StoredRule): StoredRule {
  const { state, now: deletedAt } = context;
  const ended = { ...rule, deletedAt };
  state.put(ruleHistory, patient, state.get(ruleKeys, patient, rule.id) ?? '', ended);
  retireRule(context, patient, rule);
  if (!rule.superseded) leaveIfLast(context, patient, rule);
  return ended;
}

/** With the last of a study's grants gone, she no longer counts as taking part in it. */
export function leaveIfLast({ state, now }: Context, patient: string, { study }: StoredRule): void {
  const part = study && state.get(participations, patient, study.id);
  const goesOn = (rule: StoredRule) => rule.effect === 'grant' && rule.study?.id === study?.id;
  if (part && !rulesOf(state, patient).some(goesOn)) {
    state.put(participations, patient, part.study, { ...part, withdrawnAt: now });
  }
}

/** Takes a rule out of all decisions. History keeps it. */
export function retireRule({ state }: Context, patient: string, rule: StoredRule): void {
  const key = state.get(ruleKeys, patient, rule.id);
  if (key === undefined || !state.get(liveRules, patient, key)) return;
  state.remove(liveRules, patient, key);
  state.put(liveRuleCounts, patient, '', (state.get(liveRuleCounts, patient) ?? 0) - 1);
  if (rule.effect === 'grant') state.remove(grantsByAudience, audienceKey(rule), rule.id, patient);
}
