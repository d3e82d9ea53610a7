// What a submitting node tells the endorsers, and what they may answer.
import { createHash } from 'node:crypto';
import { z } from 'zod';
import { batchSchema } from '../../contract/execute.js';
import type { Keyring } from '../../sealing/keyring.js';
import { paddedJson, type Sealed } from '../../sealing/segment.js';

/** The chaincode's functions. Every batch calls the first, with no arguments. */
export const COMMIT = 'commit';
export const ADOPT = 'adopt';
export const TRANSIENT_KEY = 'proposal';

const proposalSchema = z.strictObject({
  batch: batchSchema,
  /** How many blocks the submitter's mirror had. */
  height: z.number(),
  /** Of the sealed batch, so that what the submitter tells its callers is what is recorded. */
  digest: z.string(),
  losingSince: z.number().optional(),
});
export type Proposal = z.output<typeof proposalSchema>;

export const digestOf = ({ name, markers, segment }: Sealed) =>
  createHash('sha256').update(name).update(markers.join('')).update(segment).digest('hex');

export const sealProposal = (keyring: Keyring, proposal: Proposal) =>
  keyring.transit.seal(TRANSIENT_KEY, paddedJson(proposal));

export function openProposal(keyring: Keyring, sealed: Uint8Array | undefined): Proposal {
  if (sealed && !keyring.transit.knows(sealed)) throw new Declined('behind');
  try {
    return proposalSchema.parse(keyring.transit.openJson(TRANSIENT_KEY, sealed ?? Buffer.alloc(0)));
  } catch {
    throw new Declined('unreadable');
  }
}

/** Why an endorser declines. Peers log these in clear, so they are all that it ever says. */
export const DECLINES = {
  unreadable: 'the proposal is not sealed with the consortium key',
  'not-a-member': 'the submitter is not the member that it claims to be',
  'foreign-caller': "the batch speaks for another member's people",
  skewed: "the batch's time is too far from the endorser's clock",
  replayed: 'the batch is on the ledger already',
  forged: 'running the batch gives another effect',
  stale: 'another batch came first',
  reserved: 'another member has waited longer for the same people',
  behind: "the endorser's mirror is behind",
  'not-ready': 'the endorser is not following the ledger',
  'no-archive': 'the endorser has no embedded ledger to adopt',
  'other-origin': 'the channel began with another ledger',
  failed: 'the endorser failed',
} as const;
export type Decline = keyof typeof DECLINES;

export class Declined extends Error {
  constructor(readonly reason: Decline) {
    super(`placet:${reason}`);
  }
}

/** The reason in a peer's error message, if an endorser gave one. */
export const declineIn = (message: string) =>
  (Object.keys(DECLINES) as Decline[]).find((reason) => message.includes(`placet:${reason}`));
