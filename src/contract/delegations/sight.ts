// What a delegate is shown of her, and may act on. All else looks to them as if it were not there.
import { SENSITIVE, SENSITIVE_ROLES } from '../../consent/default-trees.js';
import type { Hierarchies } from '../../consent/hierarchy.js';
import type { Scope } from '../../consent/rule.js';
import { invalid } from '../../errors.js';
import { assetsIn, type Entry } from '../core/audit.js';
import type { Account } from '../core/caller.js';
import type { Rows } from '../core/table.js';
import { hierarchiesOf } from '../governance/consortium.js';
import { copiesOf } from '../obligations/copies.js';
import { obligations, type Obligation } from '../obligations/tables.js';
import { currentId } from '../patients/merged-records.js';
import { patients } from '../patients/tables.js';
import { Reach } from '../records/companions.js';
import { corrections, type Correction } from '../records/corrections.js';
import { dependsOnTable, isLabelled } from '../records/labelling.js';
import { ReleaseBook } from '../records/releases.js';
import { assets, type Asset } from '../records/tables.js';
import { consentRequests, type ConsentRequest } from '../requests/tables.js';
import { findRule, noSuchAsset } from '../rules/rules.js';
import type { StoredRule } from '../rules/tables.js';
import { findStudy } from '../studies/studies.js';
import type { Part, Terms } from '../studies/tables.js';
import { confidentialFrom } from './delegations.js';
import { delegations } from './tables.js';

/** Each says that there is something to hide, whatever it is about. */
const TELLING_ACTIONS = ['markAsset', 'relabelAssets', 'muteProcessor', 'unmuteProcessor'];

export class Sight {
  /** Whether they are a guardian, and she is old enough to keep things from them. */
  readonly isConfidential: boolean;
  /** True for herself. */
  readonly isWhole: boolean;
  /** Those that the delegation is limited to. */
  readonly #dataTypes: readonly string[] | undefined;
  readonly #trees: Hierarchies;
  readonly #seen = new Map<string, boolean>();
  #reach: Reach | undefined;

  constructor(
    private readonly rows: Rows,
    private readonly account: Account,
    now: number,
  ) {
    const { id, by } = account;
    const delegation = by && rows.get(delegations, id, by.delegation);
    const patient = delegation?.kind === 'guardian' ? rows.get(patients, id) : undefined;
    this.isConfidential =
      !!delegation && !!patient && confidentialFrom(rows, patient, delegation) <= now;
    this.#dataTypes = delegation?.dataTypes;
    this.isWhole = !this.isConfidential && !this.#dataTypes;
    this.#trees = hierarchiesOf(rows);
  }

  /** Whether some of what lies under a node is theirs to see. */
  seesType(dataType: string): boolean {
    const tree = this.#trees.dataType;
    if (this.isConfidential && tree.contains(SENSITIVE, dataType)) return false;
    const overlaps = (own: string) => tree.contains(own, dataType) || tree.contains(dataType, own);
    return this.#dataTypes?.some(overlaps) ?? true;
  }

  /** Refuses a decision about data that the delegation does not wholly take in. */
  checkCovers(dataType: string, field = 'dataType'): void {
    const own = this.#dataTypes;
    if (!own || own.some((one) => this.#trees.dataType.contains(one, dataType))) return;
    throw invalid(field, `your delegation is only for: ${own.join(', ')}`, 'forbidden');
  }

  /** One that is about a single record may leave its data type open. */
  checkMayMake(rule: StoredRule): void {
    const scopes = [rule, ...rule.except];
    const at = scopes.findIndex(({ asset }) => asset !== undefined && !this.seesAsset(asset));
    if (at >= 0) throw noSuchAsset(at);
    if (rule.asset === undefined) this.checkCovers(rule.dataType);
  }

  /** By its id, as it is now. One that is gone may have been anything. */
  seesAsset(id: string): boolean {
    if (this.isWhole) return true;
    let isSeen = this.#seen.get(id);
    if (isSeen === undefined) {
      const asset = this.rows.get(assets, this.account.id, id);
      this.#seen.set(id, (isSeen = asset !== undefined && this.seesVersion(asset)));
    }
    return isSeen;
  }

  seesVersion(asset: Asset): boolean {
    if (this.isWhole || this.#isAddedByThem(asset)) return true;
    const { rows, account } = this;
    // Its labels are not known yet.
    const isUnread = dependsOnTable(asset) && !isLabelled(rows, account.id, asset.holder);
    if (isUnread || asset.pointer) return false;
    if (!asset.companion) return asset.dataTypes.every((type) => this.seesType(type));
    const labels = asset.dataTypes.filter((one) => this.#trees.dataType.contains(SENSITIVE, one));
    this.#reach ??= new Reach(rows.list(assets, account.id));
    return (
      labels.every((type) => this.seesType(type)) &&
      this.#reach.leadersOf(asset).some((leader) => this.seesAsset(leader.id))
    );
  }

  /** What they added takes labels from her other records, which must not show. */
  withoutLabels(asset: Asset): Asset {
    if (this.isWhole || !this.#isAddedByThem(asset)) return asset;
    const dataTypes = [...new Set([...(asset.ordinary ?? []), ...asset.dataTypes])].filter((type) =>
      this.seesType(type),
    );
    return { ...asset, dataTypes, ordinary: undefined, mark: undefined };
  }

  /** To name one person, or a psychologist, may be as telling as to name a diagnosis. */
  seesScope(scope: Partial<Scope>): boolean {
    if (this.isWhole) return true;
    const { dataType, asset, processor } = scope;
    if (this.isConfidential && processor !== undefined) return false;
    return (
      this.#seesCapacity(scope) &&
      (dataType === undefined || this.seesType(dataType)) &&
      (asset === undefined || this.seesAsset(asset))
    );
  }

  seesRule(rule: StoredRule): boolean {
    return this.#isOwn(rule.madeBy) || this.seesScope(rule);
  }

  /**
   * Without the exceptions that are about what they do not see.
   *
   * @param written how many of them its maker wrote, whom those tell nothing
   */
  withoutHiddenExceptions(rule: StoredRule, written = 0): StoredRule {
    if (this.isWhole) return rule;
    const kept = this.#isOwn(rule.madeBy) ? written : 0;
    return { ...rule, except: rule.except.filter((one, at) => at < kept || this.seesScope(one)) };
  }

  /** Her own words may say anything. */
  seesWordingOf(rule: StoredRule): boolean {
    return this.isWhole || this.#isOwn(rule.madeBy);
  }

  seesRequest({ requester, dataType }: Pick<ConsentRequest, 'requester' | 'dataType'>): boolean {
    return this.isWhole || (this.#seesCapacity(requester) && this.seesType(dataType));
  }

  /** Its words may say anything, unless they are their own. */
  seesCorrection({ asset, by }: Correction): boolean {
    return this.isWhole || (this.#isOwn(by) && this.seesAsset(asset));
  }

  /** A form, and what she ticked on it, may be about anything. */
  seesSignedBy(by: Account['by']): boolean {
    return this.isWhole || this.#isOwn(by);
  }

  seesPart({ dataTypes }: Part): boolean {
    return dataTypes.every((type) => this.seesType(type));
  }

  /** Whether she takes part in it. */
  seesStudy({ parts }: Terms): boolean {
    const required = parts.filter(({ optional }) => !optional);
    return (required.length > 0 ? required : parts).every((part) => this.seesPart(part));
  }

  seesObligation(obligation: Obligation): boolean {
    if (this.isWhole) return true;
    return (
      this.#seesCapacity(obligation.requester) &&
      copiesOf(this.#book, obligation).every(({ asset }) => this.seesAsset(asset))
    );
  }

  /** An entry is shown whole or not at all, since a gap in one would tell what was there. */
  seesEntry(entry: Entry): boolean {
    if (this.isWhole) return true;
    const { rows, account } = this;
    const { actor, action, dataType, dataTypes = [], processor = '' } = entry;
    const isOwn = actor?.kind === 'patient' && this.#isOwn({ delegate: actor.id });
    const isSeen = <Row>(
      id: string | undefined,
      find: (id: string) => Row | undefined,
      sees: (row: Row) => boolean,
    ) => {
      const row = id === undefined ? undefined : find(id);
      return id === undefined || (row !== undefined && sees(row));
    };
    const seesRule = (id?: string) =>
      isSeen(
        id,
        (one) => findRule(rows, account.id, one),
        (rule) => this.seesRule(rule),
      );
    return (
      (isOwn || !TELLING_ACTIONS.includes(action)) &&
      (isOwn || (entry.form ?? entry.explanation) === undefined) &&
      (isOwn || this.#seesCapacity(entry)) &&
      (isOwn || [dataType ?? [], dataTypes].flat().every((type) => this.seesType(type))) &&
      (assetsIn(this.#book, entry).assets ?? []).every((id) => this.seesAsset(id)) &&
      [entry.rule, ...(entry.rules ?? []), ...(entry.ended ?? [])].every(seesRule) &&
      isSeen(
        entry.study,
        (id) => findStudy(rows, id),
        (study) => this.seesStudy(study),
      ) &&
      isSeen(
        entry.request,
        (id) => rows.get(consentRequests, account.id, id),
        (one) => this.seesRequest(one),
      ) &&
      isSeen(
        entry.correction,
        (id) => rows.get(corrections, account.id, id),
        (one) => this.seesCorrection(one),
      ) &&
      isSeen(
        entry.obligation,
        (id) => rows.get(obligations, processor, id),
        (one) => this.seesObligation(one),
      ) &&
      // It stands for records that are no longer there to look at.
      !(['retractAssets', 'setAsideAssets'].includes(action) && !entry.assets)
    );
  }

  /** Anew each time, since a stream of messages keeps its sight while she changes. */
  get #book(): ReleaseBook {
    return new ReleaseBook(this.rows);
  }

  #seesCapacity({ role, purpose }: { role?: string; purpose?: string }): boolean {
    if (this.isConfidential && role !== undefined && SENSITIVE_ROLES.includes(role)) return false;
    const study = purpose === undefined ? undefined : findStudy(this.rows, purpose);
    return !study || this.seesStudy(study);
  }

  #isAddedByThem({ addedBy }: Asset): boolean {
    return addedBy !== undefined && this.#isOwn({ delegate: addedBy });
  }

  #isOwn(by: { delegate: string } | undefined): boolean {
    return by !== undefined && currentId(this.rows, by.delegate) === this.account.by?.delegate;
  }
}

export const sightOf = (context: { state: Rows; account: Account; now: number }) =>
  new Sight(context.state, context.account, context.now);
