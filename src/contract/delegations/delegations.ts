// Who may act for a patient: a proxy whom she names, or a guardian whom her institution records.
import { invalid, PlacetError } from '../../errors.js';
import type { Account } from '../core/caller.js';
import type { Rows } from '../core/table.js';
import { calendarOf, consortiumOf } from '../governance/consortium.js';
import { birthdayOf, confidentialAgeOf } from '../patients/ages.js';
import { currentId, patientNow } from '../patients/merged-records.js';
import type { Patient } from '../patients/tables.js';
import type { StoredRule } from '../rules/tables.js';
import { delegations, wards, type Delegation, type Power } from './tables.js';

export const DELEGATION_STATES = ['offered', 'active', 'expired', 'ended'] as const;
type State = (typeof DELEGATION_STATES)[number];

export function stateOfDelegation(rows: Rows, delegation: Delegation, now: number): State {
  const { delegate, offer, to, endedAt } = delegation;
  if (endedAt !== undefined) return 'ended';
  if (to <= now) return 'expired';
  if (delegate === undefined) return (offer?.expiresAt ?? 0) > now ? 'offered' : 'expired';
  // They are erased, or their member is removed and they can no longer take anything back.
  const { home = '' } = patientNow(rows, delegate) ?? {};
  return consortiumOf(rows).members.includes(home) ? 'active' : 'ended';
}

/** A delegation that concerns this party, with the patient whose it is. */
export function findDelegation(rows: Rows, party: string, id: string) {
  const patient = currentId(rows, rows.get(wards, party, id)?.patient ?? party);
  const delegation = rows.get(delegations, patient, id);
  if (!delegation) throw new PlacetError('not-found', 'You have no delegation with this id');
  return { patient, delegation };
}

export function checkNotOver(rows: Rows, delegation: Delegation, now: number): void {
  const state = stateOfDelegation(rows, delegation, now);
  if (state === 'active' || state === 'offered') return;
  const cause =
    state === 'ended'
      ? 'was ended'
      : delegation.atMajority
        ? 'ended when the patient came of age'
        : 'has expired';
  throw new PlacetError('delegation-ended', `This delegation ${cause}`);
}

/** The account as which a delegate acts. Throws unless they may do so now. */
export function actingFor(
  rows: Rows,
  delegate: string,
  id: string,
  now: number,
  power: Power,
): Account {
  const { patient, delegation } = findDelegation(rows, delegate, id);
  if (currentId(rows, delegation.delegate ?? patient) !== delegate || patient === delegate) {
    throw new PlacetError('forbidden', 'You are not the delegate of this delegation');
  }
  checkNotOver(rows, delegation, now);
  const { only = power } = delegation;
  if (power !== 'look' && only !== power) {
    throw new PlacetError('forbidden', `Your delegation only lets you ${only}`);
  }
  return { kind: 'patient', id: patient, by: { delegate, delegation: id } };
}

export const activeDelegations = (rows: Rows, patient: string, now: number) =>
  rows.list(delegations, patient).filter((one) => stateOfDelegation(rows, one, now) === 'active');

export const birthDateOf = (rows: Rows, { id, details }: Patient) =>
  details?.birthDate ?? rows.list(delegations, id).find((one) => one.birthDate)?.birthDate;

/** From when she keeps things from this guardian. In doubt about her age, the earlier. */
export function confidentialFrom(rows: Rows, patient: Patient, guardianship: Delegation): number {
  const consortium = consortiumOf(rows);
  const calendar = calendarOf(rows);
  const age = confidentialAgeOf(consortium);
  const { birthDate, atMajority, to } = guardianship;
  const known = [
    birthdayOf(calendar, birthDate, age),
    birthdayOf(calendar, patient.details?.birthDate, age),
    atMajority && calendar.yearsAfter(to, age - consortium.limits.ageOfMajority),
  ].filter((time) => time !== undefined);
  return known.length > 0 ? Math.min(...known) : -Infinity;
}

/** Says who made a rule for her. A guardian's grant lasts no longer than the guardianship. */
export function madeUnder(rows: Rows, { id, by }: Account, rule: StoredRule): StoredRule {
  const delegation = by && rows.get(delegations, id, by.delegation);
  if (delegation?.kind !== 'guardian' || rule.effect !== 'grant') return { ...rule, madeBy: by };
  const { from, to } = rule.period;
  if (from >= delegation.to) throw invalid('from', 'is after the end of your guardianship');
  return { ...rule, madeBy: by, period: { from, to: Math.min(to, delegation.to) } };
}

export const onlyHerself = (what: string) =>
  new PlacetError('forbidden', `Only the patient herself can ${what}`);
