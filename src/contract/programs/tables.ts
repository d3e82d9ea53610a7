import type { Identifier } from '../core/inputs.js';
import { Table } from '../core/table.js';

/** A processor that is no person. Its one credential has its terms and scopes. */
export interface Program {
  /** That of the processor, and its `client_id`. */
  readonly id: string;
  readonly credential: string;
  /** Its public keys, or where they are. With neither, its credential is a client secret. */
  readonly keys?: readonly Readonly<Record<string, string>>[];
  readonly keySetUrl?: string;
  /** What it calls itself in CDS Hooks. */
  readonly actors?: readonly Identifier[];
  readonly registeredAt: number;
  readonly registeredBy?: string;
}
/** Among the rows of the processor. */
export const programs = Table.ofParty<Program>('program', 'single');
/** An institution's, oldest first. */
export const programLists = Table.ofParty<string>('programList', 'ordered');

/** By the hash of its `jti`: the end of each used assertion, until that has passed. */
export const usedAssertions = Table.ofParty<Readonly<Record<string, number>>>(
  'usedAssertion',
  'single',
);
