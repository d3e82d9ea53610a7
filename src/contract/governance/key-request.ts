// What a node shows to be given the consortium's keys.
import { hash } from 'node:crypto';
import { z } from 'zod';
import { publicKey } from '../../attestation/node-key.js';
import { hardwareEvidence } from '../../attestation/verify.js';
import { nodeId } from '../../consent/hierarchy.js';
import { compound } from '../core/table.js';

export const keyRequest = z.strictObject({
  member: nodeId,
  challenge: z.string().max(512),
  publicKey: publicKey.describe('Made for this request. The keys are encrypted to it.'),
  evidence: z.discriminatedUnion('kind', [
    z.strictObject({ kind: z.literal('software'), signature: z.string().max(128) }),
    ...hardwareEvidence.options,
  ]),
});
export type KeyRequest = z.output<typeof keyRequest>;

/** The 64 bytes that the evidence must be about. */
export const bindingOf = ({ member, challenge, publicKey }: Omit<KeyRequest, 'evidence'>) =>
  hash('sha512', compound('placet key release', member, challenge, publicKey), 'buffer');
