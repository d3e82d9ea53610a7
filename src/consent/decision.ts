import { IDENTITY } from './default-trees.js';
import { spans, type Hierarchies } from './hierarchy.js';
import { Coverage, encloses, FOREVER, overlaps, subtract } from './period.js';
import type { DataDate, Period } from './period.js';
import type { Rule, Scope } from './rule.js';
import { Telling } from './telling.js';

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
  /** Those that its sensitive types have replaced. Refusing one refuses it; granting one does not. */
  readonly ordinary?: readonly string[];
  readonly date?: DataDate;
  /** Set while she has asked for a correction, and for it to be withheld meanwhile. */
  readonly withheld?: true;
}

/** One patient's rules as they bear on one requester, from one instant on. */
export class Decision {
  /** Those that concern the requester. A block beats later grants as well, so blocks come first. */
  readonly #newestFirst: Rule[] = [];
  readonly #concerns: (scope: Scope) => boolean;
  /** By what the rules can tell of an asset. */
  readonly #known = new Map<string, number>();
  #perAsset = false;
  #telling: Telling | undefined;
  /** For each of those rules, when the last of the grants from there on ends. */
  #lastEnds: number[] | undefined;
  /** No asset is allowed from here on. */
  #end = FOREVER;

  /**
   * @param rules in ledger order, oldest first, without those that were deleted
   * @param vetoes other decisions that must allow an asset too
   */
  constructor(
    private readonly hierarchies: Hierarchies,
    rules: readonly Rule[],
    requester: Requester,
    readonly from: number,
    private readonly vetoes: readonly Decision[] = [],
  ) {
    this.#concerns = concerning(hierarchies, requester);
    const blocks: Rule[] = [];
    for (const rule of rules) {
      if (rule.period.to <= from || !this.#concerns(rule)) continue;
      (rule.effect === 'block' ? blocks : this.#newestFirst).push(rule);
      this.#perAsset ||=
        singlesOut(rule) || rule.except.some(singlesOut) || rule.yieldsTo !== undefined;
    }
    for (const block of blocks) this.#newestFirst.push(block);
    this.#newestFirst.reverse();
  }

  /** False when no asset can be allowed, which saves looking at them. */
  get hasGrant(): boolean {
    return this.#newestFirst.some((rule) => rule.effect === 'grant');
  }

  /**
   * Narrows it for someone who knows who she is. Where she has kept `identity` out by name, they
   * get nothing without it: what they got could be matched with what they get under her pseudonym.
   */
  asIdentified(): this {
    const keepsOut = (rule: Rule) =>
      (rule.effect === 'grant' ? rule.except.filter(this.#concerns) : [rule]).some(
        ({ dataType }) => dataType === IDENTITY,
      );
    for (const veto of this.vetoes) veto.asIdentified();
    if (this.#newestFirst.some(keepsOut)) {
      this.#end = this.#typeAllowedUntil({ id: '', dataTypes: [IDENTITY] }, IDENTITY);
    }
    return this;
  }

  /** Whether any rule is about this one asset. */
  singlesOut(id: string): boolean {
    return (
      (this.#perAsset && this.#tells.assets.has(id)) ||
      this.vetoes.some((one) => one.singlesOut(id))
    );
  }

  /** Whether every instant up to `to` is allowed. */
  allows(asset: AssetFacts, to: number): boolean {
    return to > this.from && this.allowedUntil(asset) >= to;
  }

  /** The first instant at which the asset is not allowed: `from` itself if it is not now. */
  allowedUntil(asset: AssetFacts): number {
    let until = asset.dataTypes.length === 0 || asset.withheld ? this.from : this.#end;
    for (const veto of this.vetoes) until = Math.min(until, veto.allowedUntil(asset));
    const apart = this.#perAsset ? this.#tells.of(asset) : '';
    for (const dataType of asset.dataTypes) {
      const kind = (asset.ordinary ? [dataType, ...asset.ordinary].join('\n') : dataType) + apart;
      let known = this.#known.get(kind);
      if (known === undefined) {
        known = this.#typeAllowedUntil(asset, dataType);
        this.#known.set(kind, known);
      }
      until = Math.min(until, known);
    }
    return until;
  }

  /** For each data type of the asset, the rule that settles it at `from`, if any covers it. */
  decidersOf(asset: AssetFacts): (Rule | undefined)[] {
    const isNow = ({ from, to }: Period) => from <= this.from && this.from < to;
    return asset.dataTypes.map((type) =>
      this.#newestFirst.find((rule) => this.#coveredBy(rule, asset, type).some(isNow)),
    );
  }

  get #tells(): Telling {
    return (this.#telling ??= new Telling(this.#newestFirst));
  }

  #typeAllowedUntil(asset: AssetFacts, dataType: string): number {
    // An instant is denied by a rule that no newer grant overrides, or for want of any grant.
    const granted = new Coverage();
    let until = FOREVER;
    const lastEnds = this.#perAsset ? (this.#lastEnds ??= lastEndsOf(this.#newestFirst)) : [];
    for (const [at, rule] of this.#newestFirst.entries()) {
      // No older rule can change what comes before the first gap, and none can fill that.
      const lastEnd = lastEnds[at];
      if (lastEnd !== undefined && granted.firstGapFrom(this.from) >= Math.min(until, lastEnd))
        break;
      for (const period of this.#coveredBy(rule, asset, dataType)) {
        if (rule.effect === 'grant') {
          granted.add(period);
        } else {
          const gap = granted.firstGapFrom(Math.max(period.from, this.from));
          if (gap < period.to) until = Math.min(until, gap);
        }
      }
    }
    return Math.min(until, granted.firstGapFrom(this.from));
  }

  /** The times at which a rule covers the asset. */
  #coveredBy(rule: Rule, asset: AssetFacts, dataType: string): readonly Period[] {
    const grants = rule.effect === 'grant';
    // Dates come first throughout: comparing them costs far less than a look into a tree.
    if (!isAbout(rule, rule, asset, { undated: !grants, straddling: !grants })) return [];
    const tree = this.hierarchies.dataType;
    const hasOwn = (scope: Scope) => tree.contains(scope.dataType, dataType);
    const hasOrdinary = (scope: Scope) =>
      asset.ordinary?.some((type) => tree.contains(scope.dataType, type)) ?? false;
    const isByOwn = hasOwn(rule);
    if (!isByOwn && (grants || !hasOrdinary(rule))) return [];
    if (rule.except.length === 0 && !rule.yieldsTo) return [rule.period];
    // Leaving medication out of a block of everything does not let an antidepressant through.
    const isLeftOut = (scope: Scope) =>
      hasOwn(scope) || ((grants || !isByOwn) && hasOrdinary(scope));
    const doubt = { undated: true, straddling: grants };
    const holes = rule.except
      .filter(
        (scope) => isAbout(scope, rule, asset, doubt) && this.#concerns(scope) && isLeftOut(scope),
      )
      .map((scope) => scope.period);
    const permitted = (rule.yieldsTo ?? [])
      .filter(this.#concerns)
      .flatMap((grant) => this.#coveredBy(grant, asset, dataType));
    return subtract([rule.period], [...holes, ...permitted]);
  }
}

/** @param rule that which the scope is of */
function isAbout(scope: Scope, rule: Rule, { id, date }: AssetFacts, doubt: Doubt): boolean {
  const { asset, dataPeriod } = scope;
  if (asset !== undefined && asset !== id) return false;
  if (dataPeriod === undefined) return true;
  if (date === undefined) return doubt.undated;
  const recorded = (rule.ofCollection && date.recorded) ?? date;
  return doubt.straddling
    ? overlaps(dataPeriod, date) || overlaps(dataPeriod, recorded)
    : encloses(dataPeriod, date) && encloses(dataPeriod, recorded);
}

function lastEndsOf(newestFirst: readonly Rule[]): number[] {
  let last = -FOREVER;
  return newestFirst
    .toReversed()
    .map(({ effect, period }) => (last = Math.max(last, effect === 'grant' ? period.to : last)))
    .reverse();
}

const singlesOut = ({ asset, dataPeriod }: Scope) =>
  asset !== undefined || dataPeriod !== undefined;

/** The requester's three leaves are looked up once, for all the scopes. */
function concerning({ role, institution, purpose }: Hierarchies, requester: Requester) {
  const asRole = role.node(requester.role);
  const at = institution.node(requester.institution);
  const forPurpose = purpose.node(requester.purpose);
  return (scope: Scope) =>
    (scope.processor === undefined || scope.processor === requester.processor) &&
    spans(purpose.node(scope.purpose), forPurpose) &&
    spans(role.node(scope.role), asRole) &&
    spans(institution.node(scope.institution), at);
}

/** Whether data counts as inside a data period when it has no date, or lies across an end. */
interface Doubt {
  readonly undated: boolean;
  readonly straddling: boolean;
}
