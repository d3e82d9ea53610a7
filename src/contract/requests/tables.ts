// A processor's request for consent. The patient and the processor each have a row of their own.
import type { Requester } from '../../consent/decision.js';
import type { Period } from '../../consent/period.js';
import type { Subject } from '../core/inputs.js';
import { Table } from '../core/table.js';

export interface Asked {
  readonly id: string;
  readonly requester: Requester;
  readonly dataType: string;
  readonly period: Period;
  readonly createdAt: number;
  readonly expiresAt: number;
}

export interface ConsentRequest extends Asked {
  readonly reason: string;
  readonly subject: Subject;
  /** The key of the processor's row. */
  readonly sent: string;
  readonly answer?: { readonly at: number; readonly rule?: string };
}
export const consentRequests = Table.ofParty<ConsentRequest>('consentRequest', 'keyed');

/**
 * It is the same whether she exists, declines or keeps silent, until there is something to fetch.
 */
export interface SentRequest extends Asked {
  readonly granted?: Subject;
}
export const sentRequests = Table.ofParty<SentRequest>('sentRequest', 'ordered');

/** The processors whose requests she does not want to see. */
export const mutes = Table.ofParty<string>('mute', 'keyed');

export const REQUEST_STATES = ['open', 'accepted', 'declined', 'expired'] as const;

export function stateOfRequest({ answer, expiresAt }: ConsentRequest, now: number) {
  if (answer) return answer.rule === undefined ? 'declined' : 'accepted';
  return expiresAt > now ? 'open' : 'expired';
}
