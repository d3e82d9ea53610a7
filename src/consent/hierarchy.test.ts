import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { isUnder } from '../../test/support/consent-model.js';
import { checkRequiredTypes, DEFAULT_TREES, withRequiredTypes } from './default-trees.js';
import { Hierarchy, nodeId, TREES } from './hierarchy.js';

const LIMITS = { treeNodes: 100_000, treeDepth: 32 };
const nodes = (parents) => Object.entries(parents).map(([id, parent]) => ({ id, parent }));
const grown = (list, tree = 'role') => new Hierarchy(tree, new Hierarchy(tree).grow(list, LIMITS));
const refusal = (code, message) =>
  expect.objectContaining({ code, message: expect.stringMatching(message) });

const STAFF = nodes({ care: 'any', doctor: 'care', nurse: 'care', clerk: 'any' });
const staff = grown(STAFF);

describe('leaf ranges', () => {
  it('number the leaves in order, and give a parent the range of its own', () => {
    const ranges = staff.nodes.map(({ id, firstLeaf, endLeaf }) => `${id} ${firstLeaf}-${endLeaf}`);
    expect(ranges).toEqual(['any 0-3', 'care 0-2', 'doctor 0-1', 'nurse 1-2', 'clerk 2-3']);
  });

  it('put a leaf under exactly its ancestors, in whatever order the nodes came', () => {
    const picks = fc.array(fc.tuple(fc.nat(), fc.nat()), { minLength: 1, maxLength: 25 });
    const agrees = fc.property(picks, (list) => {
      const parents = Object.fromEntries(
        list.map(([n], i) => [`n${i}`, n % (i + 1) ? `n${n % i}` : 'any']),
      );
      const rank = ({ id }) => list[Number(id.slice(1))][1];
      const tree = grown(nodes(parents).sort((a, b) => rank(a) - rank(b)));
      for (const { id } of tree.nodes.filter((node) => node.leaf)) {
        const above = (test) => tree.nodes.map((node) => node.id).filter(test);
        expect(above((outer) => tree.contains(outer, id))).toEqual(
          above((outer) => isUnder(parents, id, outer)),
        );
      }
    });
    fc.assert(agrees, { seed: 53, numRuns: 300 });
  });

  it('refuse a node that is not there, and a group where a leaf is needed', () => {
    expect(() => staff.contains('any', 'Doctor')).toThrow(refusal('unknown-node', /^role: /));
    expect(() => staff.leaf('care')).toThrow(refusal('not-a-leaf', /"care"/));
    expect(() => new Hierarchy('role').leaf('any')).toThrow(refusal('not-a-leaf', /"any"/));
  });
});

describe('growth', () => {
  it('puts a new node under its ancestors, and renumbers the leaves after it', () => {
    const added = staff.grow(nodes({ nurse: 'care', midwife: 'care' }), LIMITS);
    expect(added).toEqual([{ id: 'midwife', parent: 'care' }]);
    const larger = new Hierarchy('role', [...STAFF, ...added]);
    expect(larger.contains('care', 'midwife')).toBe(true);
    expect(larger.contains('care', 'clerk')).toBe(false);
    expect(staff.find('midwife')).toBeUndefined();
  });

  it.each([
    ['a move', nodes({ clerk: 'care' }), 'hierarchy-conflict', /move/],
    ['a parent for the root', nodes({ any: 'care' }), 'hierarchy-conflict', /move/],
    ['a child of a leaf', nodes({ surgeon: 'doctor' }), 'hierarchy-conflict', /stays a leaf/],
    ['an unknown parent', nodes({ a: 'b' }), 'unknown-node', /parent of "a"/],
    ['a cycle', nodes({ a: 'b', b: 'a' }), 'invalid-input', /own ancestor/],
    ['its own parent', nodes({ a: 'a' }), 'invalid-input', /own ancestor/],
    ['one id twice', [...nodes({ a: 'any' }), ...nodes({ a: 'care' })], 'invalid-input', /twice/],
  ])('refuses %s', (_, added, code, message) => {
    expect(() => staff.grow(added, LIMITS)).toThrow(refusal(code, message));
  });

  it('refuses a second node for one code', () => {
    const coded = (id) => ({ id, parent: 'any', codes: [{ system: 's', code: 'c' }] });
    const taken = refusal('hierarchy-conflict', /s\|c/);
    expect(() => grown([coded('a')]).grow([coded('b')], LIMITS)).toThrow(taken);
    expect(() => grown([coded('a'), coded('b')])).toThrow(taken);
  });

  it('takes 100,000 nodes and not one more', () => {
    const full = grown(
      Array.from({ length: 100_000 }, (_, i) => ({
        id: `n${i}`,
        parent: i < 10 ? 'any' : `n${Math.floor(i / 10) - 1}`,
      })),
    );
    expect(full.contains('n8', 'n99999')).toBe(true);
    expect(full.contains('n9', 'n99999')).toBe(false);
    expect(() => full.grow(nodes({ extra: 'any' }), LIMITS)).toThrow(
      refusal('limit-reached', /treeNodes \(100000\)/),
    );
  });

  it('takes depth 32 and not 33, also in two steps', () => {
    const chain = (name, top, length) =>
      Array.from({ length }, (_, i) => ({ id: name + (i + 1), parent: i ? name + i : top }));
    const tooDeep = refusal('limit-reached', /treeDepth \(32\)/);
    const deep = grown(chain('a', 'any', 32));
    expect(deep.lineage('a32')).toHaveLength(33);
    expect(deep.grow(chain('b', 'a30', 2), LIMITS)).toHaveLength(2);
    expect(() => deep.grow(chain('b', 'a30', 3), LIMITS)).toThrow(tooDeep);
    expect(() => grown(chain('a', 'any', 33))).toThrow(tooDeep);
    expect(() => grown(chain('a', 'any', 50_000).reverse())).toThrow(tooDeep);
  });

  it.each(['', ' a', 'a ', '..', 'a\u200bb', 'a\nb'])('refuses the id %j', (id) => {
    expect(nodeId.safeParse(id).success).toBe(false);
  });
});

describe('the default trees', () => {
  it.each(TREES)('pass their own checks: %s', (tree) => {
    expect(grown(DEFAULT_TREES[tree], tree).nodes).toHaveLength(DEFAULT_TREES[tree].length + 1);
  });

  it("add identity and the sensitive types to a consortium's own", () => {
    const tree = grown(withRequiredTypes(nodes({ notes: 'any' })), 'dataType');
    expect(tree.leaf('identity').parent).toBe('any');
    expect(tree.contains('sensitive', 'mental-health')).toBe(true);
  });

  it('refuse a sensitive type that a block on "sensitive" would miss', () => {
    const tree = grown(withRequiredTypes(nodes({ genetic: 'any' })), 'dataType');
    expect(() => checkRequiredTypes(tree)).toThrow(/"genetic" must be a leaf somewhere under/);
  });
});
