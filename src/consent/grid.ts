// Who can see what now, for groups of people against kinds of data.
import { mapInSteps, type Steps } from '../input/steps.js';
import { partition, samplesOf, scopesOf, type Audience } from './audiences.js';
import { Decision, type AssetFacts, type Requester } from './decision.js';
import { IDENTITY, SENSITIVE } from './default-trees.js';
import { ROOT, type Hierarchies } from './hierarchy.js';
import { ALWAYS } from './period.js';
import type { Rule } from './rule.js';

export interface Situation<R extends Rule = Rule> {
  readonly hierarchies: Hierarchies;
  readonly rules: readonly R[];
  readonly assets: readonly AssetFacts[];
  readonly now: number;
  /** For each record that is linked to hers, rules that must allow an asset too. */
  readonly vetoes?: readonly (readonly Rule[])[];
}

/** Every rule that can tell two people, or two assets, apart. */
export const allRulesOf = ({ rules, vetoes = [] }: Situation) => [...rules, ...vetoes.flat()];

export function decisionIn(situation: Situation, requester: Requester, now: number): Decision {
  const { hierarchies, rules, vetoes = [] } = situation;
  const others = vetoes.map((some) => new Decision(hierarchies, some, requester, now));
  return new Decision(hierarchies, rules, requester, now, others);
}

export interface Cell<R extends Rule> {
  readonly dataType: string;
  /** Whether everyone in the audience may see all such data, held now or added later. */
  readonly shared: 'all' | 'some' | 'none';
  /** The rules that decide some part of it, in ledger order. */
  readonly rules: R[];
  /** Whether some part is covered by no rule, and so is not shared. */
  readonly uncovered: boolean;
}

/** One audience's column of the grid. */
export function* columnOf<R extends Rule>(
  situation: Situation<R>,
  audience: Audience,
  dataTypes: readonly string[],
): Steps<Cell<R>[]> {
  const { hierarchies, rules, now } = situation;
  const rows = yield* mapInSteps(dataTypes, (dataType) => ({
    dataType,
    probes: probesOf(situation, dataType),
  }));
  const questions = rows.reduce((sum, { probes }) => sum + probes.length, 0);
  const samples = samplesOf(hierarchies, allRulesOf(situation), audience, questions);
  const decisions = yield* mapInSteps(samples, ({ requester }) =>
    decisionIn(situation, requester, now),
  );
  const cells: Cell<R>[] = [];
  for (const { dataType, probes } of rows) {
    const answers = new Set<boolean>();
    const deciders = new Set<Rule | undefined>();
    for (const decision of decisions) {
      for (const probe of probes) {
        answers.add(decision.allowedUntil(probe) > now);
        for (const rule of decision.decidersOf(probe)) deciders.add(rule);
        yield;
      }
    }
    cells.push({
      dataType,
      shared: !answers.has(true) ? 'none' : answers.has(false) ? 'some' : 'all',
      rules: rules.filter((rule) => deciders.has(rule)),
      uncovered: deciders.has(undefined),
    });
  }
  return cells;
}

/** An asset of each kind that the rules tell apart, and those of hers that are a case apart. */
function probesOf(situation: Situation, dataType: string): AssetFacts[] {
  const { hierarchies, assets } = situation;
  const rules = allRulesOf(situation);
  const tree = hierarchies.dataType;
  const scopes = scopesOf(rules);
  const ends = new Set(
    scopes.flatMap(({ dataPeriod: p }) => (p ? [ALWAYS.from, p.from, p.to] : [])),
  );
  ends.delete(ALWAYS.to);
  const dates = [undefined, ...[...ends].map((from) => ({ from, to: from + 1 }))];
  const named = scopes.map((scope) => scope.dataType);
  const isSensitive = (id: string) =>
    tree.find(SENSITIVE) !== undefined && tree.contains(SENSITIVE, id);
  // A sensitive record is of some ordinary type too, which she may have refused.
  const refused = rules
    .flatMap((rule) => (rule.effect === 'grant' ? rule.except : [rule]))
    .map((scope) => scope.dataType);
  const kinds = [...new Set(refused)]
    .filter((id) => id !== ROOT && id !== IDENTITY && !isSensitive(id))
    .map((id) => [id]);
  const imagined = partition(tree, dataType, named).flatMap(({ leaf }) =>
    [undefined, ...(isSensitive(leaf) ? kinds : [])].flatMap((ordinary) =>
      dates.map((date) => ({ id: '', dataTypes: [leaf], ordinary, date })),
    ),
  );
  const singled = new Set(scopes.map(({ asset }) => asset));
  const apart = assets.filter(
    ({ id, dataTypes }) => singled.has(id) && dataTypes.some((one) => tree.contains(dataType, one)),
  );
  return [...imagined, ...apart];
}
