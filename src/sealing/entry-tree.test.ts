import { describe, expect, it } from 'vitest';
import { climb, leafOf, prover, publicText, rootOf, treeOf } from './entry-tree.js';

const entries = (count) => Array.from({ length: count }, (_, at) => ({ id: `${at}`, time: 1 }));
const leaf = (entry) => leafOf(publicText(entry));

describe('the tree of a batch', () => {
  it.for([1, 2, 3, 8, 257])(
    'proves each of %i entries, with a proof of the one length',
    (count) => {
      const tree = treeOf(entries(count), 'filler');
      const [prove, root] = [prover(tree), rootOf(tree)];
      for (const entry of entries(count)) {
        const siblings = prove(leaf(entry));
        expect(new Set(siblings.map((one) => one.toString('hex'))).size).toBe(20);
        expect(climb(leaf(entry), siblings)).toEqual(root);
        expect(climb(leaf({ ...entry, time: 2 }), siblings)).not.toEqual(root);
      }
      expect(prove(leaf({ id: 'absent' }))).toBeUndefined();
    },
  );

  it('has no root that shows a batch to be without entries', () => {
    expect(rootOf(treeOf([], 'one'))).not.toEqual(rootOf(treeOf([], 'two')));
  });

  it('leaves out the ids by which a node knows a patient', () => {
    const entry = { id: '1', subject: 'pat_a', actor: { kind: 'patient', id: 'pat_a' } };
    expect(publicText(entry)).toBe('{"id":"1","actor":{"kind":"patient"}}');
  });
});
