import { z } from 'zod';
import { publicKey } from '../../attestation/node-key.js';
import { admittedCode, hexOf } from '../../attestation/verify.js';
import { nodeId } from '../../consent/hierarchy.js';
import { consortiumLimits } from '../core/inputs.js';

export const motion = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('pin-node'), member: nodeId, publicKey }),
  z.strictObject({ kind: z.literal('admit-code'), code: admittedCode }),
  z.strictObject({ kind: z.literal('withdraw-code'), measurement: hexOf(48) }),
  z.strictObject({ kind: z.literal('software-mode'), allowed: z.boolean() }),
  z.strictObject({ kind: z.literal('remove-member'), member: nodeId }),
  z.strictObject({ kind: z.literal('recovery-key'), publicKey }),
  z.strictObject({
    kind: z.literal('age-of-confidentiality'),
    years: consortiumLimits.shape.ageOfConfidentiality,
  }),
]);
export type Motion = z.output<typeof motion>;
