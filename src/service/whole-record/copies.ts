// One patient's copies of the companions that her records at one holder lead to.
import { hash, randomUUID } from 'node:crypto';
import { ROOT } from '../../consent/hierarchy.js';
import { hierarchiesOf } from '../../contract/governance/consortium.js';
import { linkedTo } from '../../contract/patients/links.js';
import { recordsOf } from '../../contract/patients/merged-records.js';
import { patients } from '../../contract/patients/tables.js';
import {
  locationOf,
  retractionOf,
  retractions,
  type Retraction,
} from '../../contract/records/retractions.js';
import type { NewAsset } from '../../contract/records/store.js';
import { assets, type Asset } from '../../contract/records/tables.js';
import { accessDenied } from '../../errors.js';
import { isSensitive, typesOf } from '../../fhir/labelling/data-type.js';
import { isPersonal, standInFor } from '../../fhir/resources/companions.js';
import { recordName, type Resource } from '../../fhir/resources/resource.js';
import { mapInSlices } from '../../input/give-way.js';
import { groupBy } from '../../input/group-by.js';
import type { Replica } from '../storage/replica.js';
import { companionOf, CompanionSearch, type Found } from './companions.js';
import type { Facts, Member } from './members.js';
import { SharedResources } from './shared.js';

export class Copies {
  /** Those of what the source has deleted. */
  readonly deleted: Asset[] = [];
  readonly #shared: SharedResources;
  #gone: readonly Retraction[] | undefined;

  constructor(
    private readonly replica: Replica,
    private readonly patient: string,
    private readonly holder: string,
  ) {
    this.#shared = new SharedResources(replica.notes, holder);
  }

  searchFrom(records: readonly Pick<Member, 'origin'>[]): CompanionSearch {
    const { mirror } = this.replica;
    const her = mirror.get(patients, this.patient);
    if (!her) throw accessDenied();
    const scopes = [her, ...linkedTo(mirror, her)].flatMap(recordsOf);
    const origins = records.flatMap(({ origin }) => origin ?? []);
    return new CompanionSearch(this.#shared, scopes, origins);
  }

  /** A copy of something that the node no longer has, after a restore, stays as it is. */
  async membersOf(search: CompanionSearch, stored: readonly Member[]): Promise<Member[]> {
    const leads = await search.finish();
    const tree = hierarchiesOf(this.replica.mirror).dataType;
    const copies = stored.filter(({ asset }) => asset?.companion);
    const current = [...search.found.values()].flatMap((found): Member[] => {
      const { id, text, fullUrl } = found.shared;
      const own = copies.filter(({ asset }) => asset?.companion?.of === id);
      if (text === undefined) {
        this.deleted.push(...own.flatMap(({ asset }) => asset ?? []));
        return [];
      }
      const load = () => JSON.parse(text) as Resource;
      const listed = typesOf(tree, standInFor(load())).flatMap(
        (type) => tree.leavesUnder(type)[0] ?? [],
      );
      const types = listed.length > 0 ? listed : tree.leavesUnder(ROOT).slice(0, 1);
      const copy = {
        key: id,
        types,
        origin: { fullUrl },
        found,
        aliases: found.aliases,
        load,
        leadsTo: leads.get(id),
      };
      return own.length > 0
        ? own.map(({ key, asset, types }) => ({ ...copy, key, asset, types }))
        : [copy];
    });
    return [
      ...current,
      ...copies.filter(({ asset }) => !search.found.has(asset?.companion?.of ?? '')),
    ];
  }

  /**
   * Whether new records have no Provenance, and lead only to what she has a current and ordinary
   * copy of. It notes what each leads to.
   */
  async sufficeFor(added: readonly Member[]): Promise<boolean> {
    if (added.every(({ origin }) => !origin)) return true;
    if ((await this.searchFrom(added).finish()).size > 0) return false;
    const { mirror } = this.replica;
    await mirror.load(assets, this.patient);
    const held = mirror.list(assets, this.patient).filter(({ holder }) => holder === this.holder);
    const records = held.filter(({ own, companion }) => !own && !companion);
    const search = this.searchFrom([...added, ...records.map(({ fhir }) => ({ origin: fhir }))]);
    await mapInSlices(added, (member) => {
      member.leadsTo = member.origin && search.follow(member.origin, member.load());
    });
    const tree = hierarchiesOf(mirror).dataType;
    const copies = groupBy(held, ({ companion }) => companion?.of);
    const serves = (asset: Asset, found: Found) =>
      !this.isOutdated({ asset, found }) && !asset.dataTypes.some((one) => isSensitive(tree, one));
    return [...search.found].every(([id, found]) =>
      copies.get(id)?.every((asset) => serves(asset, found)),
    );
  }

  isOutdated({ asset, found }: Pick<Member, 'asset' | 'found'>): boolean {
    if (!asset || !found) return false;
    const digest = this.replica.vault.digestOf(locationOf(this.patient, asset));
    const isRenamed = companionOf(found.shared).keys.some(
      (key) => !asset.companion?.keys.includes(key),
    );
    return isRenamed || digest !== hash('sha256', found.shared.text ?? '');
  }

  /** A copy that was taken away and comes back has its old id, and so her rules about it. */
  copyOf(member: Member, { shared }: Found, facts: Facts): readonly [string, NewAsset] {
    const { mirror } = this.replica;
    const { text = '', type, fullUrl } = shared;
    this.#gone ??= mirror
      .list(retractions, this.patient)
      .filter(({ id, companion }) => companion && retractionOf(mirror, this.patient, id));
    const gone = member.asset
      ? undefined
      : this.#gone.find(({ companion }) => companion?.of === shared.id);
    const asset = {
      ...facts,
      companion: companionOf(shared),
      fhir: { type, record: recordName(member.load()), fullUrl },
      size: Buffer.byteLength(text),
      blob: randomUUID(),
      replaces: member.asset?.id ?? gone?.id,
      retractedFrom: gone && this.patient,
    };
    return [text, asset];
  }

  /** From now on her erasure takes the node's own copy of a letter too. */
  async seal(members: readonly Member[]): Promise<void> {
    const unsealed = members
      .flatMap(({ found }) => found?.shared ?? [])
      .filter(
        ({ type, sealedFor, patient }) =>
          isPersonal(type) && sealedFor !== this.patient && !patient,
      );
    await this.replica.notes.write(unsealed.map((one) => this.#shared.sealFor(one, this.patient)));
  }
}
