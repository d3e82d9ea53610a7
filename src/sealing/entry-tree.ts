// A Merkle tree over a batch's audit entries. Its root stands in clear on the ledger, so one entry
// can be shown to be there. A proof says nothing of the others: each leaf has an unguessable id
// in it, pairs are hashed in sorted order, and every proof is as long as every other.
import { hash } from 'node:crypto';
import type { Entry } from '../contract/core/audit.js';
import { bytesOf } from './compact.js';

export const HASH_BYTES = 32;
const DEPTH = 20;

export interface EntryTree {
  /** All of them. Release 0.1.0 wrote base64. */
  readonly leaves: Buffer | string;
  /** A secret from which the siblings follow that the leaves do not give. */
  readonly filler: string;
}

/**
 * An entry without the ids by which a node knows patients, or the names of an institution's staff.
 */
export const publicText = ({ actor, subject, release, ...entry }: Entry) =>
  JSON.stringify({
    ...entry,
    released: release?.digest,
    actor: actor && { kind: actor.kind, id: actor.kind === 'patient' ? undefined : actor.id },
  });

export const leafOf = (text: string) => hash('sha256', `\0${text}`, 'buffer');

const NODE = Buffer.of(1);
const parentOf = (a: Buffer, b: Buffer) =>
  hash('sha256', Buffer.concat(a.compare(b) < 0 ? [NODE, a, b] : [NODE, b, a]), 'buffer');

export const treeOf = (entries: readonly Entry[], filler: string): EntryTree => ({
  leaves: Buffer.concat(entries.map((entry) => leafOf(publicText(entry)))),
  filler,
});

/** The levels from the leaves up to the root, each of even length but the last. */
function levelsOf({ leaves, filler }: EntryTree): Buffer[][] {
  const bytes = bytesOf(leaves);
  let level = Array.from({ length: bytes.length / HASH_BYTES }, (_, at) =>
    bytes.subarray(at * HASH_BYTES, (at + 1) * HASH_BYTES),
  );
  const levels = [];
  while (levels.length < DEPTH || level.length > 1) {
    while (level.length % 2 === 1 || level.length === 0) {
      level.push(hash('sha256', `${filler} ${levels.length} ${level.length}`, 'buffer'));
    }
    levels.push(level);
    level = level.flatMap((left, at, all) => (at % 2 ? [] : [parentOf(left, all[at + 1] ?? left)]));
  }
  return [...levels, level];
}

export const rootOf = (tree: EntryTree) => Buffer.concat(levelsOf(tree).at(-1) ?? []);

/** Gives a function that gives a leaf's siblings, or undefined for one that is not in the tree. */
export function prover(tree: EntryTree): (leaf: Buffer) => Buffer[] | undefined {
  const levels = levelsOf(tree).slice(0, -1);
  return (leaf) => {
    const index = levels[0]?.findIndex((one) => one.equals(leaf)) ?? -1;
    return index === -1 ? undefined : levels.flatMap((level, up) => level[(index >> up) ^ 1] ?? []);
  };
}

export const climb = (leaf: Buffer, siblings: readonly Buffer[]) => siblings.reduce(parentOf, leaf);
