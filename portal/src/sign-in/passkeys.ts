import { startAuthentication, startRegistration } from '@simplewebauthn/browser';
import { call } from '../api/call.js';
import { ApiError } from '../api/error.js';

/** Browsers do not say whether she cancelled, ran out of time or has no passkey here. */
function failed(): never {
  throw new ApiError('passkey-failed');
}

export async function signInWithPasskey() {
  const optionsJSON = await call('beginPasskeySignIn');
  const response = await startAuthentication({ optionsJSON }).catch(failed);
  return call('signInWithPasskey', { body: { response } });
}

export async function redeemWithPasskey(invitation: string) {
  const optionsJSON = await call('beginInvitedPasskey', { body: { invitation } });
  const response = await startRegistration({ optionsJSON }).catch(failed);
  return call('redeemWithPasskey', { body: { invitation, response } });
}

export async function addPasskey(name: string) {
  const optionsJSON = await call('beginPasskey');
  const response = await startRegistration({ optionsJSON }).catch(failed);
  return call('addPasskey', { body: { response, name } });
}
