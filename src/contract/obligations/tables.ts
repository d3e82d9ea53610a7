import type { AssetFacts, Requester } from '../../consent/decision.js';
import type { Subject } from '../core/inputs.js';
import { Table } from '../core/table.js';
import type { Release } from '../records/releases.js';

/** On which something was fetched. */
export interface Terms {
  readonly requester: Requester;
  readonly access: string;
  readonly subject?: Subject;
  readonly until: number;
}

/** A copy of an asset that a processor fetched and may still keep. */
export interface Holding extends Terms {
  /** Her other numbers under which it was fetched. */
  readonly alsoAs?: readonly Subject[];
  /** As it was when fetched. */
  readonly asset: AssetFacts;
  readonly version: number;
}
export const holdings = Table.ofParty<Holding>('holding', 'keyed');

/** Those copies from one release that may still be kept. */
export interface HeldRelease extends Terms {
  readonly release: Release;
}
export const heldReleases = Table.ofParty<HeldRelease>('heldRelease', 'ordered');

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
  /** Read these two through `copiesOf`. */
  readonly copies: readonly { access: string; asset: string }[];
  readonly releases?: readonly { access: string; release: Release }[];
  /** Set with `releases`. */
  readonly count?: number;
  readonly createdAt: number;
  readonly dueAt: number;
  readonly confirmedAt?: number;
  /** The law makes them keep it for now. `dueAt` is the end of that. */
  readonly kept?: { readonly ground: string; readonly at: number };
}
export const obligations = Table.ofParty<Obligation>('obligation', 'keyed');
/** For the processor and for the patient alike, oldest first. */
export const obligationLists = Table.ofParty<{ processor: string; id: string }>(
  'obligationList',
  'ordered',
);

/** By id: the processor, for the obligations that their institution answers for in their place. */
export const adoptedObligations = Table.ofParty<string>('adoptedObligation', 'keyed');
