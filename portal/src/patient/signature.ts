// Signing a change with her passkey. The node is not asked what to sign: this page writes it.
import { bufferToBase64URLString, startAuthentication } from '@simplewebauthn/browser';
import { SIGNATURE_LASTS_MS, statementText } from '../../../src/consent/statement.js';
import { call } from '../api/call.js';
import { ApiError } from '../api/error.js';
import type { Signable, Signature } from '../api/types.js';

/** @param passkey its id */
export async function signWith(passkey: string, action: Signable, change: unknown) {
  const [{ id: patient }, { sequence }] = await Promise.all([
    call('whoAmI'),
    call('getSigningKey'),
  ]);
  const expiresAt = Date.now() + SIGNATURE_LASTS_MS;
  const text = statementText({ patient, sequence, expiresAt, action, change });
  const digest = await crypto.subtle.digest('SHA-256', new TextEncoder().encode(text));
  const { response } = await startAuthentication({
    optionsJSON: {
      challenge: bufferToBase64URLString(digest),
      allowCredentials: [{ type: 'public-key', id: passkey }],
      userVerification: 'required',
    },
  }).catch(() => {
    throw new ApiError('passkey-failed');
  });
  const { signature: value, authenticatorData, clientDataJSON } = response;
  return { expiresAt, value, passkey: { authenticatorData, clientDataJSON } } satisfies Signature;
}
