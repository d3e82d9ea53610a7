import type { Decision } from '../consent/decision.js';
import { FOREVER } from '../consent/period.js';
import { wasFetchedBefore } from './holdings.js';
import { decide } from './rules.js';
import { selects, type Selection } from './selection.js';
import { assets, cohortMatches, type Access, type Asset, type Patient } from './tables.js';
import type { Context } from './transaction.js';

/** One patient's consent, applied to one access. */
export class Verdict {
  readonly decision: Decision;
  #withheld = false;
  #matches: boolean | undefined;

  constructor(
    private readonly context: Context,
    readonly access: Access,
    readonly patient: Patient,
  ) {
    this.decision = decide(context, patient, access.requester, access.period.from);
  }

  allows(asset: Asset): boolean {
    const { access, patient, context } = this;
    if (!this.#isAsked(asset)) return false;
    const allowed = this.#isShared(asset);
    this.#withheld ||= !allowed;
    if (!allowed || !this.#meetsCriteria()) return false;
    return access.use !== 'feed' || !wasFetchedBefore(context.state, access, patient.id, asset);
  }

  *allowedAssets(after = ''): Generator<[slot: string, asset: Asset]> {
    if (!this.decision.hasGrant) return;
    for (const entry of this.context.state.scan(assets, this.patient.id, after)) {
      if (this.allows(entry[1])) yield entry;
    }
  }

  /** A criterion is tested only on what the requester could fetch, and not on what she added. */
  mayTest(asset: Asset, kind: Selection): boolean {
    return !asset.own && selects(kind, asset) && this.#isShared(asset);
  }

  /** Why nothing was allowed. For the patient's eyes only. */
  get reason(): string {
    if (this.#matches === false) return 'no-match';
    return this.#withheld || !this.decision.hasGrant ? 'no-consent' : 'no-data';
  }

  #isAsked(asset: Asset): boolean {
    const { dataType, select, kind } = this.access;
    if (select && !selects(select, asset)) return false;
    // Nothing can take her name out of a file.
    if (asset.file && kind === 'cohort') return false;
    const tree = this.context.hierarchies.dataType;
    return asset.dataTypes.some((leaf) => tree.contains(dataType, leaf));
  }

  #isShared(asset: Asset): boolean {
    const { to } = this.access.period;
    return this.decision.allows(asset, to === FOREVER ? this.decision.from + 1 : to);
  }

  /**
   * Being in the cohort tells of the records that matched, so it lasts only while she shares them.
   */
  #meetsCriteria(): boolean {
    const { access, patient, context } = this;
    if (!access.criteria) return true;
    return (this.#matches ??= access.criteria.kinds.every((kind, index) => {
      const id = context.state.get(cohortMatches, access.id, patient.id)?.[index];
      const asset = id === undefined ? undefined : context.state.get(assets, patient.id, id);
      return asset !== undefined && this.mayTest(asset, kind);
    }));
  }
}
