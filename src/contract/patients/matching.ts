// Whether an imported Patient is someone who is enrolled. A number finds her, and all else that is
// known of the two must then bear that out.
import type { Identifier } from '../core/inputs.js';
import type { Rows } from '../core/table.js';
import { birthDatesAgree, namesOf } from './details.js';
import type { Details } from './inputs.js';
import { likenessOf } from './names.js';
import { sameIdentifier, sameSystem } from './numbering.js';
import type { Patient } from './tables.js';

/** Why a Patient is held back. The last two are found before the contract is asked. */
export const CONFLICTS = [
  'birth-date',
  'name',
  'other-number',
  'several',
  'renumbered',
  'retired',
  'reformatted',
] as const;
export type Conflict = (typeof CONFLICTS)[number];

export interface Claim {
  readonly identifiers: readonly Identifier[];
  readonly name: string;
  readonly details?: Details;
  /** Whether she is a patient of the institution that sends it. */
  readonly isAtHome: boolean;
  /** Whether its source has sent her under this very id before. */
  readonly isKnownRecord: boolean;
}

/**
 * Undefined if nothing speaks against her. `someone-else` is certain, as a twin is with a number of
 * their own, so the number that the two have in common identifies nobody.
 */
export function conflictWith(
  rows: Rows,
  patient: Patient,
  claim: Claim,
): Conflict | 'someone-else' | undefined {
  const { isAtHome, isKnownRecord, details: given } = claim;
  const { details: known } = patient;
  const name = likenessOf(namesOf(claim), namesOf(patient));
  const isCorrection = isAtHome && isKnownRecord;
  const born = birthDatesAgree(given?.birthDate, known?.birthDate);
  const otherNumbers = systemsThatDiffer(rows, patient, claim.identifiers);
  if (born === false) {
    if (name === 'different' && otherNumbers > 1 && !isKnownRecord) return 'someone-else';
    const wasHers = isKnownRecord && known?.formerBirthDates?.includes(given?.birthDate ?? '');
    // A correction changes her date or her name. Both at once is someone else under her id.
    if (!(isCorrection || wasHers) || name === 'sibling' || name === 'different')
      return 'birth-date';
  }

  const orders = [given?.birthOrder, known?.birthOrder];
  const isOtherTwin = !orders.includes(undefined) && orders[0] !== orders[1];
  if (otherNumbers > 0) {
    if (born && (isOtherTwin || name === 'sibling')) return 'someone-else';
    // A passport is renewed, but two people's records also differ in just this way.
    if (!isKnownRecord || !born || name !== 'same') return 'other-number';
  }
  if (isOtherTwin && !isCorrection) return 'name';
  // Enrolled by hand, she has only a name as a clerk typed it, and her first record says who she is.
  if (isCorrection || (isAtHome && !known)) return undefined;
  if (name === 'sibling') return 'name';
  return name === 'different' && !(isAtHome && born) ? 'name' : undefined;
}

/** In how many systems both have numbers, and none in common. */
function systemsThatDiffer(rows: Rows, patient: Patient, given: readonly Identifier[]): number {
  const isHers = (one: Identifier) =>
    patient.identifiers.some((own) => sameIdentifier(rows, own, one));
  const differing = given.filter(
    (one) =>
      patient.identifiers.some((own) => sameSystem(rows, own, one)) &&
      !given.some((other) => sameSystem(rows, other, one) && isHers(other)),
  );
  return new Set(differing.map(({ system }) => system)).size;
}
