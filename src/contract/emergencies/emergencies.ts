// Access in an emergency. It has no path of its own: it changes which rules the decision is given.
import type { Requester } from '../../consent/decision.js';
import type { Hierarchies } from '../../consent/hierarchy.js';
import type { Rule } from '../../consent/rule.js';
import { EVERYTHING } from '../../consent/scope.js';
import type { Context } from '../core/context.js';
import type { StoredRule } from '../rules/tables.js';
import { emergencies, type Emergency, type EmergencyPolicy } from './tables.js';

export const isNamedIn = (trees: Hierarchies, policy: EmergencyPolicy | undefined, role: string) =>
  policy?.roles.some((named) => trees.role.contains(named, role)) ?? false;

/** In place of her grants, what both the policy of then and that of now open. Her blocks hold. */
export function rulesInEmergency(
  { state, consortium, hierarchies }: Context,
  patient: string,
  requester: Requester,
  own: readonly StoredRule[],
): Rule[] {
  const emergency = state.get(emergencies, patient, requester.emergency);
  const policy = consortium.emergency;
  if (!emergency || !policy || !isNamedIn(hierarchies, policy, requester.role)) return [];
  const { period, dataTypes, overrides } = emergency;
  const of = (dataType: string) => ({ ...EVERYTHING, dataType });
  return [
    ...dataTypes.map((type): Rule => ({ ...of(type), period, effect: 'grant', except: [] })),
    { ...EVERYTHING, effect: 'block', except: policy.dataTypes.map(of) },
    ...own.filter(({ effect, id }) => effect !== 'grant' && !overrides.includes(id)),
  ];
}

export function endEmergencies({ state, now }: Context, patient: string): void {
  for (const running of state.list(emergencies, patient).filter(({ period }) => period.to > now)) {
    state.put(emergencies, patient, running.id, endedAt(running, now));
  }
}

export const endedAt = (emergency: Emergency, now: number): Emergency => ({
  ...emergency,
  period: { ...emergency.period, to: Math.min(emergency.period.to, now) },
});
