// A node's public key is two: Ed25519 for its signatures, then X25519 for what is sent to it.
import { createPublicKey, verify } from 'node:crypto';
import { hexOf } from './verify.js';

export const publicKey = hexOf(64);

export function isSignedBy(key: string, message: Uint8Array, signature: string): boolean {
  const x = Buffer.from(key.slice(0, 64), 'hex').toString('base64url');
  const signer = createPublicKey({ key: { kty: 'OKP', crv: 'Ed25519', x }, format: 'jwk' });
  return verify(null, message, signer, Buffer.from(signature, 'base64url'));
}
