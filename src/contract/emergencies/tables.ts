import { z } from 'zod';
import type { Requester } from '../../consent/decision.js';
import { nodeId } from '../../consent/hierarchy.js';
import type { Period } from '../../consent/period.js';
import type { Account } from '../core/caller.js';
import type { Subject } from '../core/inputs.js';
import { Table } from '../core/table.js';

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
