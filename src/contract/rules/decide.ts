// The one way to a decision: the patient's rules as they stand at this point in the ledger.
import { Decision, type Requester } from '../../consent/decision.js';
import type { Rule } from '../../consent/rule.js';
import { EVERYTHING, isResearch } from '../../consent/scope.js';
import type { Context } from '../core/context.js';
import type { Rows } from '../core/table.js';
import { rulesInEmergency } from '../emergencies/emergencies.js';
import { emergencies, emergencyOptOuts } from '../emergencies/tables.js';
import { consortiumOf, hierarchiesOf } from '../governance/consortium.js';
import { linkedTo } from '../patients/links.js';
import type { Patient } from '../patients/tables.js';
import { findStudy, rulesInStudy } from '../studies/studies.js';
import { decidedAt, unwantedSince } from './chronology.js';
import { rulesOf } from './rules.js';
import { lessAll, standingRules, type Premises } from './standing.js';
import { ruleHistory, type StoredRule } from './tables.js';

const GRANT_ALL: StoredRule = { ...EVERYTHING, effect: 'grant', except: [], id: '', createdAt: 0 };

/** Her rules, and for each record that is linked to hers, rules that must allow an asset too. */
export function consentOf(rows: Rows, patient: Patient, now: number, premises: Premises = {}) {
  const trees = hierarchiesOf(rows);
  const others = linkedTo(rows, patient);
  // As after a merge: a grant leaves out what a linked record has withdrawn since it was made.
  const histories = others.map(({ id }) => rows.list(ruleHistory, id));
  const narrowed = (grant: StoredRule) =>
    lessAll(
      trees,
      grant,
      histories.flatMap((history) => unwantedSince(trees, history, decidedAt(grant))),
    );
  const own = standingRules(rows, patient, now, premises);
  return {
    rules:
      others.length === 0
        ? own
        : own.map((rule) => (rule.effect === 'grant' ? narrowed(rule) : rule)),
    vetoes: others.map((other) => {
      const rules = [GRANT_ALL, ...rulesOf(rows, other.id)];
      return { id: other.id, rules: standingRules(rows, other, now, { ...premises, rules }) };
    }),
  };
}

interface Terms {
  readonly from?: number;
  /** Whether the requester knows who she is. */
  readonly isIdentified: boolean;
}

export function decide(context: Context, patient: Patient, requester: Requester, terms: Terms) {
  const { state, hierarchies, now } = context;
  const { rules, vetoes } = consentOf(state, patient, now, { purposes: [requester.purpose] });
  // Members' clocks differ a little. A rule that is earlier in the ledger is never in the future.
  const latest = (time: number, some: readonly StoredRule[]) =>
    some.reduce((t, rule) => Math.max(t, rule.createdAt), time);
  const start = vetoes.reduce(
    (t, other) => latest(t, other.rules),
    latest(Math.max(terms.from ?? 0, now), rules),
  );
  // Once her member is removed she has no node at which to revoke, so her grants count no more.
  const canRevoke = consortiumOf(state).members.includes(patient.home);
  const counting = canRevoke ? rulesFor(context, patient.id, requester, rules) : [];
  const others = vetoes.map(
    (other) =>
      new Decision(
        hierarchies,
        refusalsOf(context, patient.id, requester, other),
        requester,
        start,
      ),
  );
  const decision = new Decision(hierarchies, counting, requester, start, others);
  const couldLink = terms.isIdentified && isResearch(hierarchies.purpose, requester.purpose);
  return couldLink ? decision.asIdentified() : decision;
}

function rulesFor(
  context: Context,
  patient: string,
  requester: Requester,
  own: readonly StoredRule[],
): readonly Rule[] {
  if (requester.emergency !== undefined) return rulesInEmergency(context, patient, requester, own);
  const study = findStudy(context.state, requester.purpose);
  return study ? rulesInStudy(study, requester, own) : own;
}

/** The rules by which a linked record can say no. An emergency overrides its earlier revokes too. */
function refusalsOf(
  context: Context,
  patient: string,
  requester: Requester,
  { id, rules }: { id: string; rules: readonly StoredRule[] },
): readonly Rule[] {
  const { state } = context;
  if (requester.emergency === undefined) return rulesFor(context, id, requester, rules);
  if (state.get(emergencyOptOuts, id)) return [];
  const { from = 0 } = state.get(emergencies, patient, requester.emergency)?.period ?? {};
  const holds = ({ effect, createdAt }: StoredRule) =>
    effect === 'block' || (effect === 'revoke' && createdAt >= from);
  return [GRANT_ALL, ...rules.filter(holds)];
}
