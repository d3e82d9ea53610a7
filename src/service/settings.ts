import { z } from 'zod';
import type { CodeTable } from '../fhir/labelling/code-table.js';
import type { AccessTokens } from './oauth/access-tokens.js';
import type { Origins } from './origins.js';

const MB = 2 ** 20;
const count = z.number().int().positive();

/** Limits that each node sets for itself. */
export const nodeLimits = z.strictObject({
  bodyBytes: count.max(256 * MB).default(MB),
  assetBytes: count.max(256 * MB).default(64 * MB),
  bundleBytes: count.max(2_048 * MB).default(256 * MB),
  scanBytes: count.max(64 * MB).default(20 * MB),
  jsonDepth: count.max(1_000).default(64),
  requestsPerSecond: count.default(20_000),
  queuedCommands: count.default(10_000),
  importsAtOnce: count.default(2),
  pointerSeconds: count.max(3_600).default(30),
  sendSeconds: count.max(600).default(15),
  guardSeconds: count.max(3_600).default(60),
  guardResources: count.default(20_000),
  tableRows: count.default(100_000),
  listedRejections: count.default(100_000),
  idleSeconds: count.max(86_400).default(15 * 60),
  signInSeconds: count.max(30 * 86_400).default(12 * 3_600),
  failedSignInsPerMinute: count.default(30),
  streamsPerAccount: count.default(32),
});
export type NodeLimits = z.output<typeof nodeLimits>;

export interface NodeSettings {
  readonly limits: NodeLimits;
  readonly codeTable: CodeTable;
  /** The servers that each institution's pointers may lead to. */
  readonly pointerOrigins: Origins;
  /** Whether what a pointer leads to must itself show that it is the patient's. */
  readonly pointerProof?: boolean;
  /** Those to which its people may have webhooks sent. */
  readonly webhookOrigins: Origins;
  /** Those at which its programs may publish their keys. */
  readonly keySetOrigins: Origins;
  /** An `smtp:` or `smtps:` URL, the sender, and where the mail leads. */
  readonly mail?: { server: string; from: string; link?: string; tokens?: AccessTokens };
  /** The FHIR server that `/fhir` stands in front of, if any. */
  readonly guard?: {
    institution: string;
    url: string;
    authorization?: string;
    tokens?: AccessTokens;
  };
}
