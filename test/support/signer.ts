// A patient's own program, written from docs/design/evidence.md and not with Placet's client.
import { createPublicKey, generateKeyPairSync, hash, sign } from 'node:crypto';

const sorted = (_key, value) =>
  value?.constructor === Object
    ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
    : value;

export const newPrivateKey = (namedCurve = 'P-256') =>
  generateKeyPairSync('ec', { namedCurve }).privateKey;

export function fileKey(privateKey = newPrivateKey(), certificate?) {
  const spki = createPublicKey(privateKey).export({ format: 'der', type: 'spki' });
  return {
    key: certificate
      ? { kind: 'x509', certificate }
      : { kind: 'p256', spki: spki.toString('base64') },
    sign: (text) => ({ value: sign('sha256', text, privateKey).toString('base64url') }),
  };
}

/** @param how as for the authenticator, or another `rpId` */
export const passkeyKey = (authenticator, key, how = {}) => ({
  key,
  sign(text) {
    const options = { challenge: hash('sha256', text, 'base64url'), rpId: how.rpId ?? key.site };
    const { signature: value, ...passkey } = authenticator.get(options, how).response;
    return { value, passkey };
  },
});

/** @param more overrides fields of the statement */
export async function signatureOf(patient, signer, action, change, more = {}) {
  const [{ id }, { sequence }] = await Promise.all(['/me', '/signing-key'].map(patient.get));
  const own = { placet: 'statement 1', patient: id, sequence, expiresAt: Date.now() + 300_000 };
  const statement = { ...own, action, change, ...more };
  const text = Buffer.from(JSON.stringify(statement, sorted));
  return { expiresAt: statement.expiresAt, ...signer.sign(text) };
}

export const signedBy = async (...args) => ({
  'placet-signature': JSON.stringify(await signatureOf(...args)),
});

/** @param approver the key that is bound now, if it is at hand */
export async function bind(patient, signer, approver?) {
  const { key } = signer;
  const proof = await signatureOf(patient, signer, 'bindSigningKey', key);
  const headers = approver && (await signedBy(patient, approver, 'bindSigningKey', key));
  return patient.call('POST', '/signing-key', { key, proof }, headers);
}
