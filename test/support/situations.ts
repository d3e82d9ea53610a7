// Random trees, rules and assets in the model's terms, and the same in those of the source.
import fc from 'fast-check';
import { Hierarchy, perTree } from '../../src/consent/hierarchy.js';
import { ALWAYS } from '../../src/consent/period.js';
import { isUnder, TREE_NAMES } from './consent-model.js';

export const SEED = 20210701;
export const END = 10;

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

export const leavesOf = (parents) =>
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

export const situation = fc
  .record(Object.fromEntries(TREE_NAMES.map((name) => [name, tree])))
  .chain(situationIn);

const periodOf = (pair) => pair && { from: pair[0], to: pair[1] };
const scopeOf = ({ during, data, ...rest }) => ({
  ...rest,
  period: periodOf(during) ?? ALWAYS,
  dataPeriod: periodOf(data),
});

export function translate({ trees, rules, assets = [], asked }) {
  const nodes = (name) => Object.entries(trees[name]).map(([id, parent]) => ({ id, parent }));
  return {
    hierarchies: perTree((name) => new Hierarchy(name, nodes(name))),
    rules: rules.map((rule) => ({ ...scopeOf(rule), except: rule.except.map(scopeOf) })),
    assets: assets.map((asset) => ({ ...asset, date: periodOf(asset.dated) })),
    now: asked[0],
  };
}

/** Every leaf requester in an audience. No rule names `cy`. */
export function everyoneIn(trees, audience) {
  const leaves = (name) =>
    leavesOf(trees[name]).filter((leaf) => isUnder(trees[name], leaf, audience[name]));
  return ['ann', 'bob', 'cy'].flatMap((processor) =>
    leaves('role').flatMap((role) =>
      leaves('institution').flatMap((institution) =>
        leaves('purpose').map((purpose) => ({ processor, role, institution, purpose })),
      ),
    ),
  );
}
