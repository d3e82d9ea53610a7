// The decision alone. The baselines get what suits them best: one patient's rules and no others,
// parsed beforehand, and no periods to compare.
import * as cedar from '@cedar-policy/cedar-wasm/nodejs';
import { newEnforcer, newModelFromString } from 'casbin';
import { Decision, type Requester } from '../src/consent/decision.js';
import {
  Hierarchy,
  perTree,
  ROOT,
  TREES,
  type Hierarchies,
  type Tree,
} from '../src/consent/hierarchy.js';
import { ALWAYS } from '../src/consent/period.js';
import type { Rule } from '../src/consent/rule.js';
import { inTurn } from './load.js';
import type { Row, Scenario } from './scenario.js';

type Question = Record<Tree, string> & Requester;
type Decider = (question: Question, index: number) => boolean;

const FAN_OUT = 4;
const QUESTIONS = 200;
/** Rules for each patient, and nodes in each tree. The first is the one that has the target. */
const SIZES = [
  [10, 100],
  [1, 100],
  [100, 100],
  [1_000, 100],
  [10, 10_000],
] as const;

export const decision: Scenario = {
  name: 'decision',
  title: 'decisions per second on the same rules and trees, beside Casbin and Cedar',
  figures: ([first]) => ({
    decisionVsCasbin: Number(first?.['over Casbin']),
    decisionVsCedar: Number(first?.['over Cedar']),
  }),
  async run({ quick }) {
    const rows: Row[] = [];
    for (const [count, nodes] of quick ? SIZES.slice(0, 3) : SIZES) {
      const { trees, rules, questions } = situation(count, nodes);
      const deciders = [
        placet(trees, rules),
        await casbin(trees, rules),
        cedarOf(trees, rules, questions),
      ];
      const expected = questions.map(inTurn(deciders, 0));
      const [ours = 0, theirs = 0, cedars = 0] = deciders.map((decide) =>
        rateOf(decide, questions, expected, quick ? 0.5 : 2),
      );
      rows.push({
        rules: count,
        'nodes per tree': nodes,
        'allowed %': (100 * expected.filter(Boolean).length) / expected.length,
        Placet: ours,
        Casbin: theirs,
        Cedar: cedars,
        'over Casbin': ours / theirs,
        'over Cedar': ours / cedars,
      });
    }
    return rows;
  },
};

/** The better of two rounds, in which every answer must be the same as Placet's. */
function rateOf(decide: Decider, questions: Question[], expected: boolean[], seconds: number) {
  const round = () => {
    const start = performance.now();
    let turn = 0;
    for (; performance.now() - start < seconds * 500; turn += QUESTIONS) {
      const differs = questions.findIndex((one, index) => decide(one, index) !== expected[index]);
      if (differs !== -1) throw new Error(`The engines disagree on question ${differs}`);
    }
    return (turn * 1000) / (performance.now() - start);
  };
  return Math.max(round(), round());
}

/** Half of the questions lie within some rule. */
function situation(count: number, size: number) {
  let seed = 1;
  const below = (limit: number) => (seed = (seed * 48_271) % 2_147_483_647) % limit;
  const nodes = Array.from({ length: size }, (_, at) => {
    return { id: `n${at}`, parent: at < FAN_OUT ? ROOT : `n${Math.floor(at / FAN_OUT) - 1}` };
  });
  const trees = perTree((tree) => new Hierarchy(tree, nodes));
  const rules = Array.from({ length: count }, (_, at): Rule => {
    const effect = at % 10 === 9 ? 'block' : at % 4 === 3 ? 'revoke' : 'grant';
    const scope = perTree(() => (below(4) === 0 ? ROOT : `n${below(5 * FAN_OUT)}`));
    return { effect, ...scope, period: ALWAYS, except: [] };
  });
  const questions = Array.from({ length: QUESTIONS }, (_, at): Question => {
    const within = at % 2 ? inTurn(rules, below(count)) : undefined;
    const leafOf = (tree: Tree) =>
      inTurn(trees[tree].leavesUnder(within?.[tree] ?? ROOT), below(size));
    return { ...perTree(leafOf), processor: 'someone' };
  });
  return { trees, rules, questions };
}

/** As the contract does it: a new decision for each request, so that nothing is remembered. */
const placet =
  (trees: Hierarchies, rules: Rule[]): Decider =>
  (question) =>
    new Decision(trees, rules, question, 0).allows({ id: '', dataTypes: [question.dataType] }, 1);

/** Blocks, and then the others from the newest, so that the first to match decides. */
const byPriority = (rules: Rule[]) => [
  ...rules.filter(({ effect }) => effect === 'block'),
  ...rules.filter(({ effect }) => effect !== 'block').reverse(),
];

async function casbin(trees: Hierarchies, rules: Rule[]): Promise<Decider> {
  const relation = (index: number) => (index === 0 ? 'g' : `g${index + 1}`);
  const enforcer = await newEnforcer(
    newModelFromString(`
      [request_definition]
      r = ${TREES.join(', ')}
      [policy_definition]
      p = ${TREES.join(', ')}, eft
      [role_definition]
      ${TREES.map((_, index) => `${relation(index)} = _, _`).join('\n')}
      [policy_effect]
      e = priority(p.eft) || deny
      [matchers]
      m = ${TREES.map((tree, index) => `${relation(index)}(r.${tree}, p.${tree})`).join(' && ')}`),
  );
  for (const [index, tree] of TREES.entries()) {
    const links = trees[tree].nodes.flatMap(({ id, parent }) => (parent ? [[id, parent]] : []));
    await enforcer.addNamedGroupingPolicies(relation(index), links);
  }
  for (const rule of byPriority(rules)) {
    await enforcer.addPolicy(
      ...TREES.map((tree) => rule[tree]),
      rule.effect === 'grant' ? 'allow' : 'deny',
    );
  }
  return (question) => enforcer.enforceSync(...TREES.map((tree) => question[tree]));
}

/** Cedar's policies have no order, so it names those that match, and the first of them decides. */
function cedarOf(trees: Hierarchies, rules: Rule[], questions: Question[]): Decider {
  const ordered = byPriority(rules);
  const policies = ordered.map((rule, index): [string, string] => {
    const tests = TREES.map((tree) => `context.${tree} in ${tree}::"${rule[tree]}"`);
    return [String(index), `permit(principal, action, resource) when { ${tests.join(' && ')} };`];
  });
  cedar.preparsePolicySet('rules', { staticPolicies: Object.fromEntries(policies) });
  const anyone = { type: 'Party', id: '' };
  const calls = questions.map((question) => ({
    principal: anyone,
    action: { type: 'Action', id: '' },
    resource: anyone,
    preparsedPolicySetId: 'rules',
    context: perTree((type) => ({ __entity: { type, id: question[type] } })),
    // Only the four leaves, each with all its ancestors.
    entities: TREES.map((type) => {
      const parents = trees[type]
        .lineage(question[type])
        .slice(1)
        .map((id) => ({ type, id }));
      return { uid: { type, id: question[type] }, attrs: {}, parents };
    }),
  }));
  return (_question, index) => {
    const answer = cedar.statefulIsAuthorized(inTurn(calls, index));
    if (answer.type !== 'success') throw new Error(JSON.stringify(answer.errors));
    return ordered[Math.min(...answer.response.diagnostics.reason.map(Number))]?.effect === 'grant';
  };
}
