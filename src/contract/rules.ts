import { Decision, type Requester } from '../consent/decision.js';
import type { Scope } from '../consent/rule.js';
import { PlacetError } from '../errors.js';
import { compound, type Rows } from './table.js';
import {
  grantsByAudience,
  liveRuleCounts,
  liveRules,
  ruleHistory,
  ruleKeys,
  type Patient,
  type StoredRule,
} from './tables.js';
import type { Context } from './transaction.js';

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
export function ownRule(rows: Rows, patient: string, id: string): StoredRule {
  const rule = rows.get(ruleHistory, patient, rows.get(ruleKeys, patient, id) ?? '');
  if (!rule) throw new PlacetError('not-found', 'You have no rule with this id');
  return rule;
}

/** The one way to a decision: the patient's rules as they stand at this point in the ledger. */
export function decide(context: Context, patient: Patient, requester: Requester, from = 0) {
  // Once her member is removed she has no node at which to revoke, so her grants count no more.
  const canRevoke = context.consortium.members.includes(patient.home);
  const rules = canRevoke ? rulesOf(context.state, patient.id) : [];
  // Members' clocks differ a little. A rule that is earlier in the ledger is never in the future.
  const start = rules.reduce((t, rule) => Math.max(t, rule.createdAt), Math.max(from, context.now));
  return new Decision(context.hierarchies, rules, requester, start);
}

export function addRule({ state }: Context, patient: string, rule: StoredRule): void {
  const key = state.append(ruleHistory, patient, rule);
  state.put(liveRules, patient, key, rule);
  state.put(ruleKeys, patient, rule.id, key);
  state.put(liveRuleCounts, patient, '', (state.get(liveRuleCounts, patient) ?? 0) + 1);
  if (rule.effect === 'grant') {
    const candidate = { patient, dataType: rule.dataType, to: rule.period.to };
    state.put(grantsByAudience, audienceKey(rule), rule.id, candidate, patient);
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
