import type { AssetFacts, Requester } from '../../consent/decision.js';
import type { Subject } from '../core/inputs.js';
import { Table } from '../core/table.js';

/** A copy of an asset that a processor fetched and may still keep. */
export interface Holding {
  readonly requester: Requester;
  readonly access: string;
  readonly subject?: Subject;
  /** Her other numbers under which it was fetched. */
  readonly alsoAs?: readonly Subject[];
  readonly until: number;
  /** As it was when fetched. */
  readonly asset: AssetFacts;
  readonly version: number;
}
export const holdings = Table.ofParty<Holding>('holding', 'keyed');
/** By processor, role and institution: the patients whose data was fetched in that capacity. */
export const patientsByHolder = Table.lookup<string>('holder', 'keyed');
export const nextReviews = Table.ofParty<number>('nextReview', 'single');

export const OBLIGATION_REASONS = [
  'consent-ended',
  'period-ended',
  'role-lost',
  'erased',
  'merged',
  'unmerged',
  'retracted',
] as const;
export interface Obligation {
  readonly id: string;
  readonly requester: Requester;
  /** Never says which kind of rule ended consent: a processor does not see rules. */
  readonly reason: (typeof OBLIGATION_REASONS)[number];
  readonly patient: string;
  readonly subject?: Subject;
  readonly pseudonym?: string;
  readonly copies: readonly { access: string; asset: string }[];
  readonly createdAt: number;
  readonly dueAt: number;
  readonly confirmedAt?: number;
}
export const obligations = Table.ofParty<Obligation>('obligation', 'keyed');
/** For the processor and for the patient alike, oldest first. */
export const obligationLists = Table.ofParty<{ processor: string; id: string }>(
  'obligationList',
  'ordered',
);

/** By id: the processor, for the obligations that their institution answers for in their place. */
export const adoptedObligations = Table.ofParty<string>('adoptedObligation', 'keyed');
