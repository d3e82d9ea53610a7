// What each of an institution's named administrators may do.
import type { Account } from '../core/caller.js';
import { institutionParty, Table, type Rows } from '../core/table.js';

export const DUTIES = ['clerk', 'privacy-officer', 'full'] as const;
export type Duty = (typeof DUTIES)[number];

/** By name. Release 0.1.0 had none, and all its administrators are full ones. */
export const duties = Table.ofParty<Duty>('duty', 'keyed');

/** The institution's own token has no name, and may do all. */
export const dutyOf = (rows: Rows, { id, staff }: Pick<Account, 'id' | 'staff'>): Duty =>
  (staff === undefined ? undefined : rows.get(duties, institutionParty(id), staff)) ?? 'full';

/** Whether an account may see and end a credential or a sign-in of this member of its staff. */
export const answersFor = (rows: Rows, me: Account, staff: string | undefined) =>
  staff === me.staff || dutyOf(rows, me) === 'full';
