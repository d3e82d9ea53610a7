// The rules of two records of one person, made into one list. Order alone cannot do that: a newer
// grant in one would override a revoke in the other. So each grant leaves out what the other record
// refused, and there only that record's own rules decide.
import { bearsOn, scopeOf } from '../../consent/scope.js';
import type { Context } from '../core/context.js';
import { decidedAt, placeAt, unwantedSince, versionOf } from '../rules/chronology.js';
import { addRule, endRule, leaveIfLast, retireRule, rulesOf } from '../rules/rules.js';
import { ruleHistory, ruleKeys } from '../rules/tables.js';

export interface Side {
  readonly id: string;
  /** False when her key is bound to the other record: these grants were never signed. */
  readonly keepsGrants: boolean;
}

/**
 * Gives the rules that came into force for the merged record, and those that ended.
 *
 * @param outdated the grants of forms of which the other record has a later version
 */
export function mergeRules(context: Context, from: Side, into: Side, outdated: Set<string>) {
  const { state, now, hierarchies } = context;
  const read = (side: Side) => ({
    ...side,
    live: rulesOf(state, side.id).filter(({ period }) => period.to > now),
    history: state.list(ruleHistory, side.id),
  });
  const [theirs, ours] = [read(from), read(into)];
  moveRules(context, from.id, into.id, new Set(theirs.live.map(({ id }) => id)));

  const added = theirs.live.map(({ id }) => id);
  const ended: string[] = [];
  for (const [side, other] of [
    [theirs, ours],
    [ours, theirs],
  ] as const) {
    const revokes = other.live.filter(({ effect }) => effect === 'revoke');
    for (const grant of side.live.filter(({ effect }) => effect === 'grant')) {
      const stays = side.keepsGrants && !outdated.has(grant.id);
      const revoked = revokes
        .filter((rule) => versionOf(rule) === undefined || versionOf(rule) !== versionOf(grant))
        .map((rule) => ({ ...scopeOf(rule), because: rule.document && rule.id }));
      const unwanted = unwantedSince(hierarchies, other.history, decidedAt(grant)).map(scopeOf);
      const refused = [...revoked, ...unwanted].filter((one) => bearsOn(hierarchies, grant, one));
      if (stays && refused.length === 0) continue;
      const replacedBy = stays ? context.newId() : undefined;
      ended.push(endRule(context, into.id, { ...grant, superseded: true, replacedBy }).id);
      if (replacedBy === undefined) {
        leaveIfLast(context, into.id, grant);
        continue;
      }
      const narrower = { ...grant, id: replacedBy, except: [...grant.except, ...refused] };
      addRule(context, into.id, narrower, state.get(ruleKeys, into.id, grant.id));
      added.push(replacedBy);
    }
  }
  return { rules: added.filter((id) => !ended.includes(id)), ended };
}

/**
 * By their dates, so that a document which is entered later finds its place, but never out of
 * order.
 */
function moveRules(context: Context, from: string, into: string, live: ReadonlySet<string>): void {
  const { state } = context;
  const history = [...state.scan(ruleHistory, into)];
  let date = 0;
  for (const rule of state.list(ruleHistory, from)) {
    date = Math.max(date, decidedAt(rule));
    retireRule(context, from, rule);
    const place = placeAt(history, date);
    if (live.has(rule.id)) addRule(context, into, rule, place);
    else state.put(ruleKeys, into, rule.id, state.append(ruleHistory, into, rule, place));
  }
}
