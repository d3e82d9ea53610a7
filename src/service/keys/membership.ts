// A report says what runs, and not whose it is. Without this, whoever has a confidential VM, such
// as a removed member, could ask for the keys in the name of any member.
import { createPrivateKey, sign, verify, type KeyObject } from 'node:crypto';
import { z } from 'zod';
import { certificatesIn, isIssuedBy, isValidAt } from '../../attestation/certificates.js';
import type { FabricConfig } from '../../ledger/fabric/config.js';

export const membership = z.union([
  z.strictObject({ token: z.string().max(512) }).describe("To an embedded node: the institution's"),
  z
    .strictObject({ certificate: z.string().max(1 << 15), signature: z.base64().max(2_048) })
    .describe(
      "On Fabric: by a key from the member's TLS authority, over what the evidence is about",
    ),
]);
export type Membership = z.output<typeof membership>;

export type Credential = { readonly token: string } | FabricConfig['tls'];

const digestFor = (key: KeyObject) => (key.asymmetricKeyType === 'ed25519' ? null : 'sha256');

export function membershipFrom(credential: Credential, binding: Buffer): Membership {
  if ('token' in credential) return { token: credential.token };
  const key = createPrivateKey(credential.key);
  const signature = sign(digestFor(key), binding, key).toString('base64');
  return { certificate: credential.certificate.toString(), signature };
}

export function isCertified(given: Membership, roots: Buffer, binding: Buffer): boolean {
  try {
    if ('token' in given) return false;
    const [own] = certificatesIn(given.certificate);
    return (
      own !== undefined &&
      isValidAt(own, Date.now()) &&
      certificatesIn(roots).some((root) => isIssuedBy(own, root)) &&
      verify(
        digestFor(own.publicKey),
        binding,
        own.publicKey,
        Buffer.from(given.signature, 'base64'),
      )
    );
  } catch {
    return false;
  }
}
