// From clauses to rules. Each deny is a revoke, and each permit is a later grant that leaves out
// every deny but those that it is itself an exception to. So where two branches disagree, the deny
// wins.
import { FOREVER } from '../../consent/period.js';
import type { Effect, Scope } from '../../consent/rule.js';
import { bearsOn, EVERYTHING, inputOf, intersect } from '../../consent/scope.js';
import type { FormRule } from '../../contract/documents/forms.js';
import { BLOCK, GAP } from '../resources/systems.js';
import { Conditions, type Surroundings } from './conditions.js';
import type { Part, Side } from './meanings.js';
import type { Reading } from './reading.js';
import { hasExtension, type Clause } from './tree.js';

const MOST_RULES = 1_000;

interface Region {
  readonly scope: Scope;
  readonly holes: readonly Partial<Scope>[];
}

export function rulesFrom(reading: Reading, all: readonly Clause[], around: Surroundings) {
  const { hierarchies, now } = reading.setting;
  const conditions = new Conditions(reading, around);
  const isGap = ({ terms }: Clause) => hasExtension(terms, GAP);
  const clauses = all.filter((clause) => ![...clause.ancestors, clause].some(isGap));

  /** What meets the conditions of all these clauses. Undefined if they contradict each other. */
  function regionsOf(chain: readonly Clause[], side: Side): Region[] | undefined {
    const factors = chain.flatMap((clause) => conditions.of(clause, side));
    if (factors.some((parts) => parts.length === 0)) return [];
    let regions: Region[] = [{ scope: EVERYTHING, holes: [] }];
    for (const parts of factors) {
      regions = regions.flatMap((region) => parts.flatMap((part) => narrowed(region, part)));
      if (regions.length <= MOST_RULES) continue;
      reading.refuse(chain.at(-1)?.path ?? '', `it would take more than ${MOST_RULES} rules`);
      return [];
    }
    return regions.length > 0 ? regions : undefined;
  }

  function narrowed({ scope, holes }: Region, { holes: more = [], ...part }: Part): Region[] {
    const both = intersect(hierarchies, scope, part);
    return both ? [{ scope: both, holes: [...holes, ...more] }] : [];
  }

  const gapsIn = (clause: Clause, side: Side) =>
    all
      .filter((one) => isGap(one) && one.ancestors.at(-1) === clause)
      .flatMap((one) => regionsOf([one], side) ?? [])
      .flatMap(({ scope, holes }) => (holes.length === 0 ? scope : []));

  function ruleOf(effect: Effect, clause: Clause, scope: Scope, holes: Region['holes']) {
    if (scope.period.to <= now) {
      reading.note(clause.path, 'its period has ended, so it makes no rule');
      return [];
    }
    const except = holes.map((hole) => inputOf({ ...EVERYTHING, ...hole }));
    const { beforeCollection } = clause.research ?? {};
    const more = {
      ...(except.length > 0 && { except: distinct(except) }),
      ...(beforeCollection && { beforeCollection }),
    };
    return [{ effect, ...inputOf(scope), ...more }];
  }

  function ended(clause: Clause, scope: Scope): Scope | undefined {
    const { until } = reading.setting;
    if (scope.period.to < FOREVER) return scope;
    const to = until === undefined ? undefined : reading.span('--until', until)?.to;
    if (to !== undefined) return intersect(hierarchies, scope, { period: { ...scope.period, to } });
    reading.refuse(`${clause.path}.period.end`, 'a grant must have an end', '--until DATE');
    return undefined;
  }

  const denies = clauses
    .filter(({ type }) => type === 'deny')
    .flatMap((clause) => {
      // One that lies outside its parent still says what she does not want.
      const regions = regionsOf([...clause.ancestors, clause], 'outer');
      const own = regions ?? regionsOf([clause], 'outer') ?? [];
      return own.map(({ scope }) => ({ clause, scope }));
    });

  const revokes = denies.flatMap(({ clause, scope }) => {
    const effect = hasExtension(clause.terms, BLOCK) ? 'block' : 'revoke';
    return ruleOf(effect, clause, scope, gapsIn(clause, 'inner'));
  });

  const grants = clauses
    .filter(({ type }) => type === 'permit')
    .flatMap((clause) => {
      const regions = regionsOf(contextOf(clause), 'inner');
      if (!regions) reading.inexpressible('inner', clause.path, 'no rule meets all its conditions');
      const others = denies.filter((deny) => !clause.ancestors.includes(deny.clause));
      return (regions ?? []).flatMap((region) => {
        const scope = ended(clause, region.scope);
        if (!scope) return [];
        const within = [
          ...region.holes.filter((hole) => intersect(hierarchies, scope, hole)),
          ...others.map((deny) => deny.scope).filter((hole) => bearsOn(hierarchies, scope, hole)),
        ];
        return ruleOf('grant', clause, scope, [...within, ...gapsIn(clause, 'outer')]);
      });
    });

  return distinct<FormRule>([...revokes, ...grants]);
}

/** In IHE's patterns, a permit within a permit adds data with other labels to it. */
function contextOf(clause: Clause): Clause[] {
  const parent = clause.ancestors.at(-1);
  if (parent?.type !== 'permit' || !clause.terms.securityLabel)
    return [...clause.ancestors, clause];
  const unlabelled = { ...parent, terms: { ...parent.terms, securityLabel: undefined } };
  return [...clause.ancestors.slice(0, -1), unlabelled, clause];
}

export const distinct = <T>(items: readonly T[]) => [
  ...new Map(items.map((item) => [JSON.stringify(item), item])).values(),
];
