import { z } from 'zod';

const bytes = z.base64url().max(4_096);

export const signature = z.strictObject({
  expiresAt: z.number().int(),
  value: bytes.describe('ECDSA in DER, with SHA-256; or whatever the passkey gives'),
  passkey: z.strictObject({ authenticatorData: bytes, clientDataJSON: bytes }).optional(),
});
export type Signature = z.output<typeof signature>;
