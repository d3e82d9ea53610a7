// A patient's own key. Once she has one, nothing widens her consent without her signature over that
// very change, whichever member submits it.
import { createPublicKey, hash, verify } from 'node:crypto';
import { statementText } from '../../consent/statement.js';
import { PlacetError } from '../../errors.js';
import type { Context } from '../core/context.js';
import type { Rows } from '../core/table.js';
import { isDeceased } from '../patients/ages.js';
import { patients } from '../patients/tables.js';
import type { Signature } from './inputs.js';
import { signings, type Signing, type SigningKey } from './tables.js';

const LONGEST_MS = 3_600_000;
/** WebAuthn, section 6.1: the person was there, and unlocked the passkey. */
const PRESENT_AND_VERIFIED = 0b101;

/** Her keys as they stand at a moment: a replacement whose wait is over has taken its place. */
export function signingOf(rows: Rows, patient: string, now: number): Signing {
  const signing = rows.get(signings, patient) ?? { sequence: 0 };
  const { sequence, pending } = signing;
  return pending && pending.from <= now ? { sequence, key: pending.key } : signing;
}

/** Demands her signature for a change that widens, and voids those made before any change. */
export function authorise(context: Context, change: unknown, widens: boolean): void {
  const { state, me, now } = context;
  const signing = signingOf(state, me, now);
  if (widens && context.action !== 'erasePatient' && isDeceased(state.get(patients, me))) {
    const cause =
      'Her institution has recorded her death, so nothing more can be shared in her name';
    throw new PlacetError('forbidden', cause);
  }
  if (signing.key && widens) {
    if (!context.signature) {
      const cause = 'You have bound a key to your account, so this change needs its signature';
      throw new PlacetError('signature-required', cause);
    }
    checkSignature(context, signing.key, change, context.signature);
  }
  if (signing.key) state.put(signings, me, '', { ...signing, sequence: signing.sequence + 1 });
}

export function checkSignature(
  context: Context,
  key: SigningKey,
  change: unknown,
  given: Signature,
) {
  const { state, me, now, action } = context;
  const { expiresAt } = given;
  if (expiresAt <= now) throw invalidSignature('it has expired');
  if (expiresAt > now + LONGEST_MS) throw invalidSignature('it may last an hour at most');
  if (key.validTo !== undefined && key.validTo < now) {
    throw invalidSignature('your certificate has expired; bind a new key');
  }
  const { sequence } = signingOf(state, me, now);
  const patient = state.get(patients, me)?.publicId ?? '';
  const text = Buffer.from(statementText({ patient, sequence, expiresAt, action, change }));
  const signed = key.site === undefined ? text : assertionOf(text, key.site, given.passkey);
  if (!signed || !verifies(key, signed, given.value)) {
    throw invalidSignature('it is not by your key over this very change, since your last one');
  }
}

const invalidSignature = (why: string) =>
  new PlacetError('signature-invalid', `The signature is refused: ${why}`);

/** What a passkey signs when its challenge is the hash of a text (WebAuthn, section 7.2). */
function assertionOf(text: Buffer, site: string, given: Signature['passkey']): Buffer | undefined {
  if (!given) return undefined;
  const authenticator = Buffer.from(given.authenticatorData, 'base64url');
  const client = Buffer.from(given.clientDataJSON, 'base64url');
  // Section 5.8.1.2: browsers write these fields first, and just so.
  const start = `{"type":"webauthn.get","challenge":"${hash('sha256', text, 'base64url')}",`;
  const isRight =
    client.toString().startsWith(start) &&
    authenticator.toString('hex', 0, 32) === hash('sha256', site) &&
    ((authenticator[32] ?? 0) & PRESENT_AND_VERIFIED) === PRESENT_AND_VERIFIED;
  return isRight ? Buffer.concat([authenticator, hash('sha256', client, 'buffer')]) : undefined;
}

export const importKey = (spki: string) =>
  createPublicKey({ key: Buffer.from(spki, 'base64'), format: 'der', type: 'spki' });

function verifies({ spki }: SigningKey, signed: Buffer, value: string): boolean {
  const key = importKey(spki);
  const digest = key.asymmetricKeyType === 'ed25519' ? null : 'sha256';
  return verify(digest, signed, key, Buffer.from(value, 'base64url'));
}
