import { z } from 'zod';
import { CREDENTIAL_KINDS, type Credential } from '../../contract/credentials/tables.js';
import type { Call } from '../route.js';
import { instant, iso, isoIfSet } from './time.js';

export const credentialView = z
  .object({
    id: z.string(),
    kind: z.enum(CREDENTIAL_KINDS),
    name: z.string().optional(),
    staff: z.string().optional().describe("For an institution's: whose it is"),
    purpose: z.string().optional().describe('What a token says to `/fhir`, like the next two'),
    role: z.string().optional(),
    institution: z.string().optional(),
    createdAt: instant,
    lastUsedAt: instant.optional().describe('The last sign-in with it; never set for a token'),
    expiresAt: instant.optional(),
    current: z.boolean().describe('Whether this request rests on it'),
  })
  .meta({ id: 'Credential' });

export function viewCredential(
  call: Call,
  credential: Credential,
): z.output<typeof credentialView> {
  const { id, kind, name, staff, createdAt, lastUsedAt, expiresAt } = credential;
  return {
    id,
    kind,
    name,
    staff,
    ...credential.terms,
    createdAt: iso(createdAt),
    lastUsedAt: isoIfSet(lastUsedAt),
    expiresAt: isoIfSet(expiresAt),
    current: id === call.identity.credential,
  };
}
