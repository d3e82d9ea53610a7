import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { allowedAt, allowedDuring, isUnder, TREE_NAMES } from '../../test/support/consent-model.js';
import { Decision } from './decision.js';
import { Hierarchy, perTree } from './hierarchy.js';
import { ALWAYS } from './period.js';

const SEED = 20210701;
const END = 10;

const rarely = (arbitrary, oneIn) =>
  fc.oneof({ arbitrary: fc.constant(undefined), weight: oneIn - 1 }, { arbitrary, weight: 1 });

const span = fc
  .uniqueArray(fc.nat(END), { minLength: 2, maxLength: 2 })
  .map((ends) => ends.toSorted((a, b) => a - b));

/** Each node hangs under the root or an earlier node. */
const tree = fc
  .array(fc.nat(99), { minLength: 1, maxLength: 7 })
  .map((picks) =>
    Object.fromEntries(picks.map((n, i) => [`n${i}`, n % (i + 1) ? `n${n % i}` : 'any'])),
  );

const leavesOf = (parents) =>
  Object.keys(parents).filter((id) => !Object.values(parents).includes(id));

function situationIn(trees) {
  const leaf = (name) => fc.constantFrom(...leavesOf(trees[name]));
  const processor = fc.constantFrom('ann', 'bob');
  const requester = fc.record({
    processor,
    role: leaf('role'),
    institution: leaf('institution'),
    purpose: leaf('purpose'),
  });
  const asset = (id) =>
    fc.record({
      id: fc.constant(id),
      dataTypes: fc.uniqueArray(leaf('dataType'), { minLength: 1, maxLength: 2 }),
      dated: fc.option(span, { nil: undefined, freq: 3 }),
    });
  return requester.chain((who) => {
    // Mostly nodes above the requester, or hardly any rule would apply.
    const node = (name) => {
      const all = ['any', ...Object.keys(trees[name])];
      const above = all.filter((id) => isUnder(trees[name], who[name] ?? 'any', id));
      return fc.oneof(
        { arbitrary: fc.constantFrom(...above), weight: name === 'dataType' ? 2 : 9 },
        { arbitrary: fc.constantFrom(...all), weight: 1 },
      );
    };
    const scope = {
      ...Object.fromEntries(TREE_NAMES.map((name) => [name, node(name)])),
      during: fc.option(span, { nil: undefined, freq: 3 }),
      processor: rarely(processor, 5),
      asset: rarely(fc.constantFrom('x', 'y'), 6),
      data: rarely(span, 4),
    };
    const rule = fc.record({
      ...scope,
      effect: fc.constantFrom('grant', 'grant', 'grant', 'grant', 'revoke', 'block'),
      except: rarely(fc.array(fc.record(scope), { maxLength: 3 }), 3).map((list) => list ?? []),
    });
    return fc.record({
      trees: fc.constant(trees),
      requester: fc.constant(who),
      rules: fc.array(rule, { minLength: 1, maxLength: 9 }),
      assets: fc.tuple(asset('x'), asset('y'), asset('z')),
      asked: span,
    });
  });
}

const situation = fc
  .record(Object.fromEntries(TREE_NAMES.map((name) => [name, tree])))
  .chain(situationIn);

const periodOf = (pair) => pair && { from: pair[0], to: pair[1] };
const scopeOf = ({ during, data, ...rest }) => ({
  ...rest,
  period: periodOf(during) ?? ALWAYS,
  dataPeriod: periodOf(data),
});

function decisionOf({ trees, rules, requester, asked }) {
  const nodes = (name) => Object.entries(trees[name]).map(([id, parent]) => ({ id, parent }));
  return new Decision(
    perTree((name) => new Hierarchy(name, nodes(name))),
    rules.map((rule) => ({ ...scopeOf(rule), except: rule.except.map(scopeOf) })),
    requester,
    asked[0],
  );
}

describe('the decision', () => {
  it('agrees with the brute-force model, on both answers and on when consent ends', () => {
    const seen = { allowed: 0, refused: 0, bySeveralRules: 0 };
    const agrees = fc.property(situation, (given) => {
      const { trees, rules, requester, assets, asked } = given;
      const decision = decisionOf(given);
      for (const asset of assets) {
        const facts = { ...asset, date: periodOf(asset.dated) };
        const expected = allowedDuring(trees, rules, requester, asset, asked);
        expect(decision.allows(facts, asked[1])).toBe(expected);
        if (expected) expect(decision.hasGrant).toBe(true);

        let until = asked[0];
        while (until <= END && allowedAt(trees, rules, requester, asset, until)) until++;
        expect(Math.min(decision.allowedUntil(facts), END + 1)).toBe(until);

        seen[expected ? 'allowed' : 'refused']++;
        const suffices = (rule) => allowedDuring(trees, [rule], requester, asset, asked);
        if (expected && !rules.some(suffices)) seen.bySeveralRules++;
      }
    });
    fc.assert(agrees, { seed: SEED, numRuns: 6_000 });
    expect(Math.min(seen.allowed, seen.refused)).toBeGreaterThan(4_000);
    expect(seen.bySeveralRules).toBeGreaterThan(50);
  });

  const trees = Object.fromEntries(TREE_NAMES.map((name) => [name, { n0: 'any' }]));
  const requester = { processor: 'ann', role: 'n0', institution: 'n0', purpose: 'n0' };
  const everything = perTree(() => 'any');
  const under = (...rules) =>
    decisionOf({
      trees,
      requester,
      rules: rules.map((rule) => ({ ...everything, effect: 'grant', except: [], ...rule })),
      asked: [0, 0],
    });
  const asset = { id: 'x', dataTypes: ['n0'] };

  it('allows neither an asset without a data type nor an empty period', () => {
    expect(under({}).allows(asset, 1)).toBe(true);
    expect(under({}).allows({ id: 'x', dataTypes: [] }, 1)).toBe(false);
    expect(under({}).allows(asset, 0)).toBe(false);
  });

  it('decides a thousand rules that each leave thirty-two gaps', () => {
    const comb = (effect, start, shift) => ({
      effect,
      during: [start, start + 64],
      except: Array.from({ length: 32 }, (_, tooth) => {
        const from = start + 2 * tooth + shift;
        return { ...everything, during: [from, from + 1] };
      }),
    });
    const starts = Array.from({ length: 333 }, (_, index) => 64 * index);
    const decision = under(
      ...starts.map((start) => comb('revoke', start, 0)),
      ...starts.map((start) => comb('grant', start, 0)),
      ...starts.map((start) => comb('grant', start, 1)),
    );
    expect(decision.allowedUntil(asset)).toBe(64 * 333);
  });
});
