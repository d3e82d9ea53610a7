import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { allowedAt, allowedDuring, TREE_NAMES } from '../../test/support/consent-model.js';
import { END, SEED, situation, translate } from '../../test/support/situations.js';
import { Decision } from './decision.js';
import { perTree } from './hierarchy.js';

function decisionOf(given) {
  const { hierarchies, rules, now } = translate(given);
  return new Decision(hierarchies, rules, given.requester, now);
}

describe('the decision', () => {
  it('agrees with the brute-force model, on both answers and on when consent ends', () => {
    const seen = { allowed: 0, refused: 0, bySeveralRules: 0 };
    const agrees = fc.property(situation, (given) => {
      const { trees, rules, requester, assets, asked } = given;
      const decision = decisionOf(given);
      for (const [index, asset] of assets.entries()) {
        const facts = translate(given).assets[index];
        const expected = allowedDuring(trees, rules, requester, asset, asked);
        expect(decision.allows(facts, asked[1])).toBe(expected);
        if (expected) expect(decision.hasGrant).toBe(true);
        expect(decision.decidersOf(facts).every((rule) => rule?.effect === 'grant')).toBe(
          allowedAt(trees, rules, requester, asset, asked[0]),
        );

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
