import { Table } from '../core/table.js';

/**
 * `read` is of her records and her trail. Whoever may do either can `look` at her rules, and at what
 * she is asked.
 */
export type Power = 'read' | 'decide' | 'look';

export interface Delegation {
  readonly id: string;
  readonly kind: 'proxy' | 'guardian';
  /** Absent until a proxy has accepted. */
  readonly delegate?: string;
  /** What she calls her proxy, and until when they may accept. */
  readonly offer?: { readonly name: string; readonly expiresAt: number };
  readonly recordedBy?: string;
  readonly createdAt: number;
  readonly to: number;
  /** Set when `to` is the day on which she comes of age. */
  readonly atMajority?: true;
  readonly endedAt?: number;
  /** Hers, as the institution gave it for a guardian. Release 0.1.0 did not keep it. */
  readonly birthDate?: string;
  /** What it is limited to. */
  readonly dataTypes?: readonly string[];
  readonly only?: 'read' | 'decide';
}
/** Among the rows of the patient for whom they act. */
export const delegations = Table.ofParty<Delegation>('delegation', 'keyed');
/** Leads a delegate, or the institution that recorded one, to that patient. */
export const wards = Table.ofParty<{ id: string; patient: string }>('ward', 'keyed');
/** By the hash of the code that she hands to her proxy. */
export const delegationOffers = Table.lookup<{ id: string; patient: string }>(
  'delegationOffer',
  'single',
);
