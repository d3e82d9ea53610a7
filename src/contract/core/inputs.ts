// What several features take as input.
import { z } from 'zod';
import { isTimeZone } from '../../consent/calendar.js';

/** Outer spaces are dropped: copied from a form, they would make one person into two. */
const identifierPart = z.string().trim().min(1).max(512);

export const identifier = z.strictObject({ system: identifierPart, value: identifierPart });
export type Identifier = z.output<typeof identifier>;

export const subject = z.strictObject({
  patient: z.string().max(128),
  identifier: z.number().int(),
});

/** When the node has a trace of an erased patient with one of the numbers: the time of that. */
export const erasedAt = z.number().optional();

export const period = z.strictObject({ from: z.number(), to: z.number() });

export const dataDate = period.extend({ recorded: period.optional() });

/** Of a code table and the code that reads it. */
export const labellingDigest = z.string().max(64);

/** What someone writes to say why. */
export const reason = z.string().trim().min(1).max(2_000);

export const personName = z.string().trim().min(1).max(512);

/**
 * A token or invitation as the contract sees it. Only the node that made it can open `sealed`,
 * which is there so that a repeated request can be given the same secret.
 */
export const secret = z.strictObject({ hash: z.string().max(64), sealed: z.string().max(256) });
export type Secret = z.output<typeof secret>;

/** The credential with which the caller came in, where that limits what they make. */
export const madeWith = z.string().max(128).optional();

export const credentialName = z.string().trim().min(1).max(100);

/** What a node verifies a passkey's signatures with. The key is COSE, in base64url. */
const passkey = z.strictObject({
  id: z.string().max(1_400),
  publicKey: z.string().max(2_048),
  counter: z.number().int().nonnegative(),
  /** The host name that the passkey was made for. */
  site: z.string().max(255),
});
export type Passkey = z.output<typeof passkey>;

const hash = z.string().max(64);

/** A way to sign in from a browser, which the caller's node has verified. */
export const signInCredential = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('passkey'), hash, name: credentialName.optional(), passkey }),
  z.strictObject({ kind: z.literal('oidc'), hash, name: credentialName }),
]);

const count = z.number().int().positive();

/** Limits that every member must apply alike, and that therefore live on the ledger. */
export const consortiumLimits = z.strictObject({
  liveRules: count.default(1_000),
  treeNodes: count.default(100_000),
  treeDepth: count.max(1_000).default(32),
  invitationSeconds: count.max(1e9).default(14 * 24 * 3_600),
  deletionDays: count.max(10_000).default(30),
  keyReplacementSeconds: count.max(1e9).default(7 * 24 * 3_600),
  credentials: count.max(10_000).default(200),
  delegations: count.max(1_000).default(20),
  ageOfMajority: count.max(30).default(18),
  ageOfConfidentiality: z.number().int().min(0).max(30).default(12),
  requestSeconds: count.max(1e9).default(30 * 24 * 3_600),
  reminderSeconds: count.max(1e9).default(30 * 24 * 3_600),
  mailSeconds: count.max(86_400).default(600),
  smallestCount: count.max(1_000).default(10),
  ownBytes: count.default(256 * 2 ** 20),
});

export const settings = z.strictObject({
  timeZone: z.string().refine(isTimeZone, 'is not an IANA time zone, such as Europe/Amsterdam'),
  limits: consortiumLimits,
  /** Lets anyone sign in as a persona. It is set at the founding, or never. */
  demo: z.literal(true).optional(),
});
export type Settings = z.output<typeof settings>;

/** A patient as another party's rows name her: the identifier is a position in her list, or -1. */
export interface Subject {
  readonly patient: string;
  readonly identifier: number;
}
