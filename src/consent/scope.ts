import { PURPOSE_OF_USE, SENSITIVE } from './default-trees.js';
import { perTree, ROOT, TREES, type Hierarchies, type Hierarchy } from './hierarchy.js';
import { ALWAYS, overlaps, type Period } from './period.js';
import type { Scope, ScopeInput } from './rule.js';

export const EVERYTHING: Scope = { ...perTree(() => ROOT), period: ALWAYS };

/** What lies in both, or undefined if nothing does. */
export function intersect(trees: Hierarchies, a: Scope, part: Partial<Scope>): Scope | undefined {
  const b = { ...EVERYTHING, ...part };
  const nodes = perTree((tree) => innerOf(trees[tree], a[tree], b[tree]));
  const [aData, bData] = [a.dataPeriod ?? ALWAYS, b.dataPeriod ?? ALWAYS];
  const differ = (name: 'processor' | 'asset') => (a[name] ?? b[name]) !== (b[name] ?? a[name]);
  if (TREES.some((tree) => nodes[tree] === '') || differ('processor') || differ('asset')) return;
  if (!overlaps(a.period, b.period) || !overlaps(aData, bData)) return;
  return {
    ...nodes,
    period: common(a.period, b.period),
    processor: a.processor ?? b.processor,
    asset: a.asset ?? b.asset,
    dataPeriod: (a.dataPeriod ?? b.dataPeriod) && common(aData, bData),
  };
}

/** Whether a refusal can take anything from a grant: that of an ordinary type covers sensitive records. */
export function bearsOn(trees: Hierarchies, grant: Scope, refusal: Scope): boolean {
  const isSensitive = ({ dataType }: Scope) => trees.dataType.contains(SENSITIVE, dataType);
  const dataType = isSensitive(grant) && !isSensitive(refusal) ? grant.dataType : refusal.dataType;
  return intersect(trees, grant, { ...refusal, dataType }) !== undefined;
}

export function isWithin(trees: Hierarchies, inner: Scope, outer: Scope): boolean {
  const both = intersect(trees, inner, outer);
  return both !== undefined && JSON.stringify(scopeOf(both)) === JSON.stringify(scopeOf(inner));
}

/** Without what else a rule has. */
export function scopeOf(scope: Scope): Scope {
  const { role, institution, purpose, dataType, period, processor, asset, dataPeriod } = scope;
  return { role, institution, purpose, dataType, period, processor, asset, dataPeriod };
}

export function isResearch(purposes: Hierarchy, purpose: string): boolean {
  const research =
    purposes.find('research') ?? purposes.findByCode({ system: PURPOSE_OF_USE, code: 'HRESCH' });
  return research !== undefined && purposes.contains(research.id, purpose);
}

/** A node that the tree lacks counts as a leaf under its root. */
function innerOf(tree: Hierarchy, a: string, b: string): string {
  const isUnder = (inner: string, outer: string) =>
    inner === outer ||
    outer === ROOT ||
    (!!tree.find(inner) && tree.lineage(inner).includes(outer));
  return isUnder(a, b) ? a : isUnder(b, a) ? b : '';
}

const common = (a: Period, b: Period) => ({
  from: Math.max(a.from, b.from),
  to: Math.min(a.to, b.to),
});

/** ISO 8601 has four digits for the year. */
const LAST = Date.parse('9999-12-31T23:59:59.999Z');

export const textOf = (time: number) =>
  Math.abs(time) === ALWAYS.to ? undefined : new Date(Math.min(time, LAST)).toISOString();

/** A scope as a patient would write it. */
export function inputOf(scope: Scope): ScopeInput {
  const { period, processor, asset, dataPeriod = ALWAYS } = scope;
  return {
    ...perTree((tree) => scope[tree]),
    from: textOf(period.from),
    to: textOf(period.to),
    processor,
    asset,
    dataFrom: textOf(dataPeriod.from),
    dataTo: textOf(dataPeriod.to),
  };
}
