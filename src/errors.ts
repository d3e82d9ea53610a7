/** Every code that Placet reports, with the HTTP status that carries it. Codes never change. */
export const ERROR_STATUS = {
  'invalid-input': 400,
  'unknown-node': 400,
  'not-a-leaf': 400,
  'period-ended': 400,
  'origin-not-allowed': 400,
  'not-supported': 400,
  unauthenticated: 401,
  'invalid-invitation': 401,
  'sign-in-failed': 401,
  'unknown-identity': 401,
  'attestation-refused': 401,
  'signature-required': 403,
  'signature-invalid': 403,
  forbidden: 403,
  csrf: 403,
  'role-not-held': 403,
  'not-on-team': 403,
  'emergency-off': 403,
  'access-denied': 403,
  'access-ended': 403,
  'not-found': 404,
  'identifier-taken': 409,
  'hierarchy-conflict': 409,
  'revoke-is-final': 409,
  'already-answered': 409,
  'request-expired': 409,
  'study-closed': 409,
  'study-changed': 409,
  'delegation-ended': 409,
  conflict: 409,
  'limit-reached': 409,
  'too-large': 413,
  'unsupported-media-type': 415,
  'idempotency-key-reused': 422,
  'cannot-pseudonymise': 422,
  'wrong-patient': 422,
  'receipt-invalid': 422,
  'rate-limited': 429,
  internal: 500,
  damaged: 500,
  'wrong-key': 500,
  'unsupported-format': 500,
  'folder-in-use': 500,
  'source-unavailable': 502,
  unavailable: 503,
  'outcome-unknown': 503,
  'storage-full': 507,
} as const;

export type ErrorCode = keyof typeof ERROR_STATUS;

/**
 * A failure whose message is written for the caller. The message may quote the caller's input,
 * so it goes into answers only: logs and the ledger get the code.
 */
export class PlacetError extends Error {
  override readonly name: string = 'PlacetError';

  constructor(
    readonly code: ErrorCode,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

/** Bad input, in the one form that users see everywhere: `field: cause`. */
export function invalid(field: string, cause: string, code: ErrorCode = 'invalid-input') {
  return new PlacetError(code, `${field}: ${cause}`);
}

/** Whether a request was turned down for what it asked, so that it is certain to have no effect. */
export const isRefusal = (error: unknown): error is PlacetError =>
  error instanceof PlacetError && ERROR_STATUS[error.code] < 500;

/** One answer for a revoke, a block and an erasure: which it was is the patient's business. */
export const accessDenied = () =>
  new PlacetError('access-denied', 'No consent covers this asset now');
