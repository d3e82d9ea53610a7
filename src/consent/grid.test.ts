import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { allowedAt, instantsOf, isUnder } from '../../test/support/consent-model.js';
import {
  END,
  everyoneIn,
  leavesOf,
  SEED,
  situation,
  translate,
} from '../../test/support/situations.js';
import { atOnce } from '../input/steps.js';
import * as grid from './grid.js';
import { perTree } from './hierarchy.js';

const columnOf = (...args) => atOnce(grid.columnOf(...args));

const DATES = [undefined, ...instantsOf([-1, END + 1]).map((day) => [day, day + 1])];

describe('a cell of the grid', () => {
  it('says what the model says of everyone in it, for data that is held or could be', () => {
    const seen = { all: 0, some: 0, none: 0 };
    const agrees = fc.property(situation, (given) => {
      const { trees, rules, assets, asked } = given;
      const { processor, dataType, ...audience } = rules[0];
      const types = leavesOf(trees.dataType).filter((id) => isUnder(trees.dataType, id, dataType));
      const named = rules.flatMap((rule) => [rule, ...rule.except]).map(({ asset }) => asset);
      const possible = [
        ...types.flatMap((type) => DATES.map((dated) => ({ id: '', dataTypes: [type], dated }))),
        ...assets.filter(
          (one) => named.includes(one.id) && one.dataTypes.some((t) => types.includes(t)),
        ),
      ];
      const answers = new Set(
        everyoneIn(trees, audience).flatMap((requester) =>
          possible.map((asset) => allowedAt(trees, rules, requester, asset, asked[0])),
        ),
      );
      const [cell] = columnOf(translate(given), audience, [dataType]);
      expect(cell.shared, processor).toBe(
        answers.size > 1 ? 'some' : answers.has(true) ? 'all' : 'none',
      );
      if (answers.has(true)) expect(cell.rules.map(({ effect }) => effect)).toContain('grant');
      seen[cell.shared]++;
    });
    fc.assert(agrees, { seed: SEED, numRuns: 500 });
    expect(Math.min(...Object.values(seen))).toBeGreaterThan(40);
  });

  it('is refused, not worked at for minutes, when rules name a thousand people', () => {
    const trees = perTree(() => ({ n0: 'any' }));
    const rules = instantsOf([0, 1_000]).map((day) => ({
      ...perTree(() => 'any'),
      ...{ effect: 'grant', except: [], processor: `p${day}`, data: [day, day + 1] },
    }));
    const crowded = translate({ trees, rules, asked: [0] });
    expect(() =>
      columnOf(
        crowded,
        perTree(() => 'any'),
        ['any'],
      ),
    ).toThrow('too many groups');
  });
});
