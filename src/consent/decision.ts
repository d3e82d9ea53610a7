import type { Hierarchies } from './hierarchy.js';
import { Coverage, encloses, FOREVER, overlaps, subtract, type Period } from './period.js';
import type { Rule, Scope } from './rule.js';

/** Who asks, as what, and why. The role, institution and purpose are leaves. */
export interface Requester {
  readonly processor: string;
  readonly role: string;
  readonly institution: string;
  readonly purpose: string;
  /** The emergency that they declared, if they ask under one. */
  readonly emergency?: string;
}

/** All that a decision knows of an asset. */
export interface AssetFacts {
  readonly id: string;
  readonly dataTypes: readonly string[];
  readonly date?: Period;
}

/** A rule with only those of its exceptions that concern the requester. */
interface Narrowed extends Rule {
  readonly whole: Rule;
}

/** One patient's rules as they bear on one requester, from one instant on. */
export class Decision {
  readonly #newestFirst: readonly Narrowed[];
  readonly #known = new Map<string, number>();
  /** Whether any rule tells two assets of one data type apart. */
  readonly #perAsset: boolean;

  /** @param rules in ledger order, oldest first, without those that were deleted */
  constructor(
    private readonly hierarchies: Hierarchies,
    rules: readonly Rule[],
    requester: Requester,
    readonly from: number,
  ) {
    const concerns = (scope: Scope) => concernsRequester(hierarchies, scope, requester);
    const relevant = rules
      .filter((rule) => rule.period.to > from && concerns(rule))
      .map((rule) => ({ ...rule, except: rule.except.filter(concerns), whole: rule }));
    // A block beats later grants as well, so it acts as a revoke that is newer than all of them.
    this.#newestFirst = [
      ...relevant.filter((rule) => rule.effect !== 'block'),
      ...relevant.filter((rule) => rule.effect === 'block'),
    ].reverse();
    this.#perAsset = relevant
      .flatMap((rule) => [rule, ...rule.except])
      .some((scope) => scope.asset !== undefined || scope.dataPeriod !== undefined);
  }

  /** False when no asset can be allowed, which saves looking at them. */
  get hasGrant(): boolean {
    return this.#newestFirst.some((rule) => rule.effect === 'grant');
  }

  /** Whether every instant up to `to` is allowed. */
  allows(asset: AssetFacts, to: number): boolean {
    return to > this.from && this.allowedUntil(asset) >= to;
  }

  /** The first instant at which the asset is not allowed: `from` itself if it is not now. */
  allowedUntil(asset: AssetFacts): number {
    if (asset.dataTypes.length === 0) return this.from;
    return Math.min(...asset.dataTypes.map((dataType) => this.#typeAllowedUntil(asset, dataType)));
  }

  /** For each data type of the asset, the rule that settles it at `from`, if any covers it. */
  decidersOf(asset: AssetFacts): (Rule | undefined)[] {
    const isNow = ({ from, to }: Period) => from <= this.from && this.from < to;
    return asset.dataTypes.map(
      (type) =>
        this.#newestFirst.find((rule) => this.#coveredBy(rule, asset, type).some(isNow))?.whole,
    );
  }

  #typeAllowedUntil(asset: AssetFacts, dataType: string): number {
    const known = this.#known.get(dataType);
    if (known !== undefined) return known;

    // An instant is denied by a rule that no newer grant overrides, or for want of any grant.
    const granted = new Coverage();
    let until = FOREVER;
    for (const rule of this.#newestFirst) {
      for (const period of this.#coveredBy(rule, asset, dataType)) {
        if (rule.effect === 'grant') {
          granted.add(period);
        } else {
          const gap = granted.firstGapFrom(Math.max(period.from, this.from));
          if (gap < period.to) until = Math.min(until, gap);
        }
      }
    }
    until = Math.min(until, granted.firstGapFrom(this.from));
    if (!this.#perAsset) this.#known.set(dataType, until);
    return until;
  }

  /** The times at which a rule covers the asset. */
  #coveredBy(rule: Rule, asset: AssetFacts, dataType: string): readonly Period[] {
    const grants = rule.effect === 'grant';
    const concerns = (scope: Scope, doubt: Doubt) =>
      this.hierarchies.dataType.contains(scope.dataType, dataType) &&
      (scope.asset === undefined || scope.asset === asset.id) &&
      inDataPeriod(scope.dataPeriod, asset.date, doubt);

    if (!concerns(rule, { undated: !grants, straddling: !grants })) return [];
    const holes = rule.except
      .filter((scope) => concerns(scope, { undated: true, straddling: grants }))
      .map((scope) => scope.period);
    return subtract([rule.period], holes);
  }
}

function concernsRequester(hierarchies: Hierarchies, scope: Scope, requester: Requester): boolean {
  return (
    (scope.processor === undefined || scope.processor === requester.processor) &&
    hierarchies.role.contains(scope.role, requester.role) &&
    hierarchies.institution.contains(scope.institution, requester.institution) &&
    hierarchies.purpose.contains(scope.purpose, requester.purpose)
  );
}

/** Whether data counts as inside a data period when it has no date, or lies across an end. */
interface Doubt {
  readonly undated: boolean;
  readonly straddling: boolean;
}

function inDataPeriod(period: Period | undefined, date: Period | undefined, doubt: Doubt): boolean {
  if (period === undefined) return true;
  if (date === undefined) return doubt.undated;
  return doubt.straddling ? overlaps(period, date) : encloses(period, date);
}
