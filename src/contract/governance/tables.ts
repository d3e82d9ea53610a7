import type { AdmittedCode } from '../../attestation/verify.js';
import type { NewNode, Tree } from '../../consent/hierarchy.js';
import type { Settings } from '../core/inputs.js';
import { Table } from '../core/table.js';
import type { EmergencyPolicy } from '../emergencies/tables.js';
import type { Numbering } from '../patients/inputs.js';
import type { StudyDraft } from '../studies/inputs.js';
import type { Motion } from './motion.js';

export interface Consortium extends Settings {
  readonly members: readonly string[];
  /** For each tree, a hash over all its growth so far. */
  readonly revisions: Readonly<Record<Tree, string>>;
  /** The number of the key under which the next batch is sealed. */
  readonly epoch: number;
  /** Whether someone has the key who may no longer. Nothing else is recorded until it changes. */
  readonly rotationDue: boolean;
  readonly emergency?: EmergencyPolicy;
  readonly numbering?: Numbering;
  /** By holder: the digest of its code table. That of the founding is under the root. */
  readonly labelling?: Readonly<Record<string, string>>;
}
export const consortia = Table.lookup<Consortium>('consortium', 'single');
/** By tree: the nodes that each change added. */
export const treeGrowth = Table.lookup<readonly NewNode[]>('treeGrowth', 'ordered');

/** The growth of a tree, a motion, a policy for emergencies, or what numbering systems mean. */
export interface Proposal {
  readonly id: string;
  readonly tree?: Tree;
  readonly nodes: readonly NewNode[];
  /** A leaf of the institution tree that becomes a member. */
  readonly member?: string;
  readonly motion?: Motion;
  /** The study that the new leaf of the purpose tree stands for. */
  readonly study?: StudyDraft;
  readonly emergency?: EmergencyPolicy;
  readonly numbering?: Numbering;
  readonly approvals: readonly string[];
}
export const proposals = Table.ofParty<Proposal>('proposal', 'keyed');

export interface KeyHolder {
  readonly member: string;
  readonly publicKey: string;
}
export interface Trust {
  readonly softwareAllowed: boolean;
  /** Each member's node in software mode. */
  readonly pinned: readonly KeyHolder[];
  /** Each member's node in hardware mode, by the key that it made when it last started. */
  readonly attested: readonly (KeyHolder & { readonly measurement: string })[];
  readonly code: readonly AdmittedCode[];
  /** Whose private key exists only as shares. */
  readonly recoveryKey?: string;
}
export const trusts = Table.ofParty<Trust>('trust', 'single');

export interface Rotation {
  readonly epoch: number;
  /** Shows that every envelope holds the same key. */
  readonly check: string;
  readonly envelopes: { to: string; sealed: string }[];
}
export const rotations = Table.lookup<Rotation>('rotation', 'ordered');
