import { z } from 'zod';
import { institutionParty } from './table.js';

export const ACCOUNT_KINDS = ['patient', 'processor', 'institution'] as const;

/** Someone who can sign in. A person who is both patient and processor has two accounts. */
export const account = z.strictObject({
  kind: z.enum(ACCOUNT_KINDS),
  id: z.string(),
  /** For an institution: the member of its staff who acts for it. */
  staff: z.string().optional(),
  /** For a patient: the proxy or guardian who acts for her. */
  by: z.strictObject({ delegate: z.string(), delegation: z.string() }).optional(),
});
export type Account = z.output<typeof account>;

/** The `operator` is the node itself, or whoever holds its key file. */
export const caller = z.union([
  account,
  z.strictObject({ kind: z.enum(['operator', 'anonymous']) }),
]);
export type Caller = z.output<typeof caller>;

export const OPERATOR: Caller = { kind: 'operator' };
export const ANONYMOUS: Caller = { kind: 'anonymous' };

export const isAccount = (who: Caller): who is Account => 'id' in who;

/** Whoever is really at the keyboard. */
export const actorOf = (who: Account): Account =>
  who.by ? { kind: 'patient', id: who.by.delegate } : who;

export const partyOf = ({ kind, id }: Account) =>
  kind === 'institution' ? institutionParty(id) : id;
