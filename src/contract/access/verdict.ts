import type { Decision } from '../../consent/decision.js';
import { FOREVER } from '../../consent/period.js';
import type { Context } from '../core/context.js';
import { fetchedBefore } from '../obligations/holdings.js';
import type { Patient } from '../patients/tables.js';
import { allowedWith, Reach, timeLimits } from '../records/companions.js';
import { dependsOnTable, isLabelled, LabelsOutdated } from '../records/labelling.js';
import { assets, type Asset } from '../records/tables.js';
import { decide } from '../rules/decide.js';
import { openedSince } from './incremental.js';
import { selects, type Selection } from './selection.js';
import { cohortMatches, type Access } from './tables.js';

/** One patient's consent, applied to one access. */
export class Verdict {
  readonly decision: Decision;
  #withheld = false;
  #matches: boolean | undefined;
  #reach: Reach | undefined;
  #wasFetched: ((asset: Asset) => boolean) | undefined;
  #opened: ((asset: Asset) => boolean) | undefined;
  readonly #labelled = new Set<string>();
  /** The first instant at which an asset of hers is not allowed. */
  readonly until: (asset: Asset) => number;

  constructor(
    private readonly context: Context,
    readonly access: Access,
    readonly patient: Patient,
    /** Whether it can have the command wait for labels that are outdated, and not just say no. */
    private readonly mayWait = true,
  ) {
    const terms = { from: access.period.from, isIdentified: access.kind === 'patient' };
    this.decision = decide(context, patient, access.requester, terms);
    this.until = timeLimits(this.decision, context.hierarchies.dataType, () => this.#reached);
  }

  allows(asset: Asset): boolean {
    const { access, patient, context } = this;
    if (!this.#isAsked(asset)) return false;
    const allowed = this.#isShared(asset);
    this.#withheld ||= !allowed;
    if (!allowed || !this.#meetsCriteria()) return false;
    if (access.use !== 'feed') return true;
    return !(this.#wasFetched ??= fetchedBefore(context.state, access, patient.id))(asset);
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
    const { select, kind } = this.access;
    if (select && !selects(select, asset) && !this.#hasOpened(select, asset)) return false;
    // Nothing can take her name out of a file.
    if (asset.file && kind === 'cohort') return false;
    return this.#leadersOf(asset).length > 0;
  }

  #hasOpened({ since, ...rest }: Selection, asset: Asset): boolean {
    const { context, access, patient } = this;
    if (since === undefined || access.kind !== 'cohort' || !selects(rest, asset)) return false;
    return (this.#opened ??= openedSince(context, access, patient, since))(asset);
  }

  /** The records of the asked type that lead to a companion. Any other asset leads to itself. */
  #leadersOf(asset: Asset): readonly Asset[] {
    const tree = this.context.hierarchies.dataType;
    const isOfType = ({ dataTypes }: Asset) =>
      dataTypes.some((leaf) => tree.contains(this.access.dataType, leaf));
    return (asset.companion ? this.#reached.leadersOf(asset) : [asset]).filter(isOfType);
  }

  get #reached(): Reach {
    return (this.#reach ??= new Reach(this.context.state.list(assets, this.patient.id)));
  }

  #isShared(asset: Asset): boolean {
    const { to } = this.access.period;
    const { decision, context } = this;
    const end = to === FOREVER ? decision.from + 1 : to;
    const goesWith = (leader: Asset) =>
      allowedWith(decision, context.hierarchies.dataType, asset, leader) >= end;
    const isAllowed = asset.companion
      ? end > decision.from && this.#leadersOf(asset).some(goesWith)
      : decision.allows(asset, end);
    return isAllowed && this.#isLabelled(asset);
  }

  /** Labels are only ever added, so what the old ones withhold needs no waiting. */
  #isLabelled(asset: Asset): boolean {
    const { holder } = asset;
    const { context, patient } = this;
    if (!dependsOnTable(asset) || this.#labelled.has(holder)) return true;
    if (isLabelled(context.state, patient.id, holder)) {
      this.#labelled.add(holder);
      return true;
    }
    if (!this.mayWait || !context.consortium.members.includes(holder)) return false;
    throw new LabelsOutdated(patient.id, holder);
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
