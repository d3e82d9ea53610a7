import { FOREVER } from '../../consent/period.js';
import { readRule, type RuleInput, type Scope } from '../../consent/rule.js';
import { EVERYTHING, isWithin } from '../../consent/scope.js';
import { invalid, PlacetError } from '../../errors.js';
import { isAccount } from '../core/caller.js';
import type { Context, Note } from '../core/context.js';
import { compound, type Rows } from '../core/table.js';
import { madeUnder } from '../delegations/delegations.js';
import { planReminder, reminderTime } from '../notices/reminders.js';
import { assets } from '../records/tables.js';
import { processors } from '../staff/tables.js';
import { participations } from '../studies/tables.js';
import {
  grantsByAudience,
  liveRuleCounts,
  liveRules,
  ruleHistory,
  ruleKeys,
  type StoredRule,
} from './tables.js';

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

export const noSuchRule = () => new PlacetError('not-found', 'You have no rule with this id');

/** @param index among a rule and then its exceptions */
const fieldOf = (index: number, name: string) =>
  index === 0 ? name : `except[${index - 1}].${name}`;

export const noSuchAsset = (index: number) =>
  invalid(fieldOf(index, 'asset'), 'you have no asset with this id');

/** Checks what was written, and makes a rule of it. */
export function newRule(context: Context, patient: string, input: RuleInput): StoredRule {
  const { state, now: createdAt } = context;
  const rule = readRule(input, context);
  // A mistyped id in a revoke or block would silently protect nothing.
  for (const [index, { processor, asset }] of [rule, ...rule.except].entries()) {
    if (processor !== undefined && !state.get(processors, processor)) {
      throw invalid(fieldOf(index, 'processor'), 'no processor has this id');
    }
    if (asset !== undefined && !state.get(assets, patient, asset)) throw noSuchAsset(index);
  }
  const made = { id: context.newId(), ...rule, createdAt, wording: input.wording };
  return isAccount(context.caller) ? madeUnder(state, context.caller, made) : made;
}

/** @param place the start of its key, for a rule that does not come after all others */
export function addRule(context: Context, patient: string, rule: StoredRule, place = ''): void {
  const { state, now } = context;
  const rules = rulesOf(state, patient);
  const expired = rules.filter(({ period }) => period.to <= now);
  checkRoom(context, rules, rules.length - expired.length, rule);
  for (const old of expired) retireRule(context, patient, old);
  insertRule(context, patient, rule, place);
}

/**
 * Refusals have as much room again. Beyond that she can still block everything, and leave a study,
 * since she needs only one rule for each.
 */
function checkRoom(context: Context, rules: readonly StoredRule[], live: number, rule: StoredRule) {
  const { hierarchies, now } = context;
  const { liveRules: most } = context.consortium.limits;
  if (live < (rule.effect === 'grant' ? most : 2 * most)) return;
  const stopsAll = (one: StoredRule) =>
    one.effect === 'block' &&
    one.except.length === 0 &&
    isWithin(hierarchies, { ...EVERYTHING, period: { from: now, to: FOREVER } }, one);
  if (rule.effect === 'revoke' && rule.study) return;
  if (stopsAll(rule) && !rules.some(stopsAll)) return;
  const remedy = rules.some(stopsAll)
    ? 'everything is blocked already'
    : 'you can still withdraw a grant, or block everything without an end';
  throw new PlacetError('limit-reached', `You are at the limit liveRules (${most}); ${remedy}`);
}

/** As {@link addRule}, whatever the limit. */
export function insertRule(context: Context, patient: string, rule: StoredRule, place = ''): void {
  const { state } = context;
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

/** Changes a rule that is in force, where it stands. */
export function amendRule({ state }: Context, patient: string, rule: StoredRule): void {
  const key = state.get(ruleKeys, patient, rule.id) ?? '';
  for (const table of [ruleHistory, liveRules]) state.put(table, patient, key, rule);
}

export function noteOnRule(rule: StoredRule): Note {
  const { id, effect, role, institution, purpose, dataType, period, processor } = rule;
  return { rule: id, effect, role, institution, purpose, dataType, period, processor };
}

/** Withdraws a grant or lifts a block. */
export function endRule(context: Context, patient: string, rule: StoredRule): StoredRule {
  const { state, caller, now: deletedAt } = context;
  const isHers = caller.kind === 'patient' && caller.id === patient;
  const ended = { ...rule, deletedAt, deletedBy: isHers ? (caller.by ?? null) : undefined };
  state.put(ruleHistory, patient, state.get(ruleKeys, patient, rule.id) ?? '', ended);
  retireRule(context, patient, rule);
  if (!rule.superseded) leaveIfLast(context, patient, ended);
  return ended;
}

/** With the last of a study's grants gone, she no longer counts as taking part in it. */
export function leaveIfLast({ state, now }: Context, patient: string, ended: StoredRule): void {
  const { study, deletedBy: by } = ended;
  const part = study && state.get(participations, patient, study.id);
  const goesOn = (rule: StoredRule) => rule.effect === 'grant' && rule.study?.id === study?.id;
  if (part && !rulesOf(state, patient).some(goesOn)) {
    state.put(participations, patient, part.study, { ...part, withdrawnAt: now, by });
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
