import { createPublicKey, sign, type KeyObject } from 'node:crypto';
import { SIGNATURE_LASTS_MS, statementText, type Statement } from '../consent/statement.js';
import type { Signature } from '../contract/signing/inputs.js';

export function signStatement(key: KeyObject, statement: Omit<Statement, 'expiresAt'>): Signature {
  const expiresAt = Date.now() + SIGNATURE_LASTS_MS;
  const text = Buffer.from(statementText({ ...statement, expiresAt }));
  const digest = key.asymmetricKeyType === 'ed25519' ? null : 'sha256';
  return { expiresAt, value: sign(digest, text, key).toString('base64url') };
}

/** What `bindSigningKey` takes for a P-256 key. */
export const publicHalfOf = (key: KeyObject) => ({
  kind: 'p256' as const,
  spki: createPublicKey(key).export({ format: 'der', type: 'spki' }).toString('base64'),
});
