// What a patient signs. Her own program writes it, and every endorser writes it again.
import canonicalize from 'canonicalize';

/** The transactions that she may have to sign. */
export type SignedAction =
  | 'updateConsent'
  | 'deleteConsent'
  | 'markAsset'
  | 'erasePatient'
  | 'bindSigningKey'
  | 'acceptRequest'
  | 'joinStudy'
  | 'signForm'
  | 'nameProxy'
  | 'dropCorrection'
  | 'setEmergencyChoice';

export interface Statement {
  /** Her id, as `/me` gives it. */
  readonly patient: string;
  /**
   * Goes up with each of her changes, so that a signature counts once, and not after a revocation.
   */
  readonly sequence: number;
  /** In milliseconds since the epoch. */
  readonly expiresAt: number;
  readonly action: string;
  readonly change: unknown;
}

export const SIGNATURE_LASTS_MS = 10 * 60_000;

/** JSON in the canonical form of RFC 8785. */
export function statementText({ patient, sequence, expiresAt, action, change }: Statement): string {
  const statement = { placet: 'statement 1', patient, sequence, expiresAt, action, change };
  return canonicalize(statement) ?? '';
}
