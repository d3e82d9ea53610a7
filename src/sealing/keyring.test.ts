import { describe, expect, it } from 'vitest';
import { keyringFrom, newRootKeys } from './keyring.js';

/** By use, something that two keys have in common only if they are the same. */
const printsOf = (rootKeys) =>
  Object.entries(keyringFrom(rootKeys))
    .filter(([use]) => !['epochs', 'attested', 'holders'].includes(use))
    .map(([use, key]) => [
      use,
      (key.seal?.('', Buffer.alloc(0)) ?? key.publicKey ?? key).toString('hex'),
    ]);

describe('a keyring', () => {
  it('has another key for every use', () => {
    const prints = printsOf(newRootKeys()).map(([, print]) => print);
    expect(new Set(prints).size).toBe(prints.length);
  });

  it("shares with another member's only the keys that members must have in common", () => {
    const mine = newRootKeys();
    const theirs = Object.fromEntries(printsOf({ ...mine, node: newRootKeys().node }));
    const shared = printsOf(mine).filter(([use, print]) => theirs[use] === print);
    const uses = ['segments', 'transit', 'sharedKeys', 'escrow', 'resourceIds', 'names', 'handles'];
    expect(shared.map(([use]) => use)).toEqual(uses);
  });
});
