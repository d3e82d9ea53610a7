import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { allowedAt, isUnder } from '../../test/support/consent-model.js';
import { everyoneIn, SEED, situation, translate } from '../../test/support/situations.js';
import { atOnce } from '../input/steps.js';
import { differences } from './preview.js';

const ids = (assets) => assets.map(({ id }) => id).sort();

describe('the preview of a change', () => {
  it('tells everyone what the model does, by the last audience that they are in', () => {
    const seen = { gains: 0, loses: 0, exceptions: 0 };
    const agrees = fc.property(situation, fc.nat(8), fc.boolean(), (given, pick, adds) => {
      const { trees, rules, assets, asked } = given;
      const at = adds ? rules.length - 1 : pick % rules.length;
      const [was, will] = adds ? [rules.slice(0, -1), rules] : [rules, rules.toSpliced(at, 1)];
      const [before, after] = [was, will].map((some) => translate({ ...given, rules: some }));
      const told = atOnce(differences(before, after, rules[at]));

      for (const requester of everyoneIn(trees, {})) {
        const those = (then, later) =>
          assets.filter(
            (asset) =>
              allowedAt(trees, was, requester, asset, asked[0]) === then &&
              allowedAt(trees, will, requester, asset, asked[0]) === later,
          );
        const row = told.findLast(
          ({ audience: { processor = requester.processor, ...nodes } }) =>
            processor === requester.processor &&
            Object.keys(nodes).every((name) => isUnder(trees[name], requester[name], nodes[name])),
        );
        expect(ids(row?.gains ?? [])).toEqual(ids(those(false, true)));
        expect(ids(row?.loses ?? [])).toEqual(ids(those(true, false)));
        if (row) expect(ids(row.keeps)).toEqual(ids(those(true, true)));
      }
      if (told.some(({ gains }) => gains.length > 0)) seen.gains++;
      if (told.some(({ loses }) => loses.length > 0)) seen.loses++;
      if (told.length > 1) seen.exceptions++;
    });
    fc.assert(agrees, { seed: SEED, numRuns: 1_000 });
    expect(Math.min(...Object.values(seen))).toBeGreaterThan(40);
  });
});
