// Access in an emergency. It has no path of its own: it changes which rules the decision is given.
import { z } from 'zod';
import { nodeId, type Hierarchies } from '../consent/hierarchy.js';
import type { Requester } from '../consent/decision.js';
import type { Period } from '../consent/period.js';
import type { Rule } from '../consent/rule.js';
import { EVERYTHING } from '../consent/scope.js';
import type { Account } from './caller.js';
import { Table } from './table.js';
import type { StoredRule, Subject } from './tables.js';
import type { Context } from './transaction.js';

export const emergencyPolicy = z.strictObject({
  roles: z.array(nodeId).max(64).describe('None turns emergency access off'),
  dataTypes: z.array(nodeId).max(64),
  hours: z.number().positive().max(72).default(4),
  purpose: nodeId.default('treatment').describe('The leaf under which it is decided and recorded'),
});
export type EmergencyPolicy = z.output<typeof emergencyPolicy>;

export const FINDINGS = ['justified', 'unjustified'] as const;

/** What people wrote. It may be about her, so it is kept where her erasure takes it. */
interface Written {
  readonly reason?: string;
  readonly note?: string;
}

/** Among a patient's rows: each time that someone declared one. */
export interface Emergency extends Written {
  readonly id: string;
  readonly requester: Requester;
  readonly period: Period;
  /** None if she had opted out. */
  readonly dataTypes: readonly string[];
  /** Her revokes at that moment. A later one ends it. */
  readonly overrides: readonly string[];
  readonly finding?: (typeof FINDINGS)[number];
}
export const emergencies = Table.ofParty<Emergency>('emergency', 'keyed');
export interface OptOut {
  readonly byDelegate: boolean;
  /** All the delegates who chose it. Release 0.1.0 did not say. */
  readonly by?: readonly NonNullable<Account['by']>[];
  /** The merge that left it, until someone chooses again. */
  readonly merge?: string;
}
export const emergencyOptOuts = Table.ofParty<OptOut>('emergencyOptOut', 'single');

/** It has what was written only where the identifier was nobody's. */
export interface Review
  extends Written, Pick<Emergency, 'id' | 'requester' | 'period' | 'finding'> {
  readonly subject?: Subject;
  readonly closed?: { readonly at: number; readonly staff?: string };
}
export const emergencyReviews = Table.ofParty<Review>('emergencyReview', 'ordered');
export const emergencyReviewKeys = Table.ofParty<string>('emergencyReviewKey', 'keyed');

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
