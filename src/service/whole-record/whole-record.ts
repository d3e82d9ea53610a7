// One patient's records at one holder, taken as a whole: labels spread among them, and each brings
// along what it refers to. The caller must have her turn.
import { hash, randomUUID } from 'node:crypto';
import { ROOT } from '../../consent/hierarchy.js';
import type { Period } from '../../consent/period.js';
import { calendarOf, hierarchiesOf } from '../../contract/consortium.js';
import type { InputOf } from '../../contract/execute.js';
import { recordsOf } from '../../contract/former.js';
import { linkedTo } from '../../contract/identity/links.js';
import { labelsOf } from '../../contract/marks.js';
import { isLabelled } from '../../contract/records/labelling.js';
import {
  locationOf,
  retractionOf,
  retractions,
  type Retraction,
} from '../../contract/records/retractions.js';
import { assets, patients, type Asset } from '../../contract/tables.js';
import type { NewAsset, Relabelled } from '../../contract/transactions/vault.js';
import { accessDenied, isRefusal } from '../../errors.js';
import { isPersonal, standInFor } from '../../fhir/companions.js';
import { isSensitive, ordinaryTypesOf, typesOf, withLabels } from '../../fhir/data-type.js';
import { dateOfResource } from '../../fhir/data-date.js';
import { recordName, type Resource } from '../../fhir/resource.js';
import { sourceIdsOf } from '../../fhir/source-ids.js';
import { isStruckOut } from '../../fhir/versions.js';
import { giveWay } from '../../input/give-way.js';
import type { Batcher } from '../batcher.js';
import { chunksOf } from '../import/chunks.js';
import { aliasesOf, type Records } from '../records.js';
import type { Replica } from '../replica.js';
import { CompanionSearch, companionOf, type Found, type Origin } from './companions.js';
import { SharedResources } from './shared.js';

export interface WholeRecordParts {
  readonly replica: Replica;
  readonly records: Records;
  readonly batcher: Batcher;
}

/** A FHIR resource on its way in. It is loaded when needed: a patient may have very many. */
export interface Arrival {
  readonly key: string;
  readonly origin?: Origin;
  /** Its data types before labelling. */
  readonly types: readonly string[];
  readonly load: () => Resource;
  /** The asset of which it is the next version. */
  readonly replaces?: string;
}

export type Facts = Pick<NewAsset, 'dataTypes' | 'ordinary' | 'leadsTo'>;

/** A resource among those that are labelled together, with what reading it has shown. */
interface Member extends Arrival {
  readonly asset?: Asset;
  readonly found?: Found;
  readonly aliases?: Iterable<string>;
  leadsTo?: string[];
  inherent?: readonly string[];
  date?: Period;
  isStruckOut?: boolean;
}

export class WholeRecord {
  #members: Member[] = [];
  readonly #shared: SharedResources;
  readonly #sourceIds = new Set<string>();
  /** Her copies of what the source has deleted. */
  readonly #deleted: Asset[] = [];
  #byKey: Map<string, Member> | undefined;
  #gone: readonly Retraction[] | undefined;
  #labels = new Map<string, string[]>();
  /** Whether her labels were of another table, or of an earlier release. */
  readonly #wasOutdated: boolean;

  constructor(
    private readonly parts: WholeRecordParts,
    private readonly patient: string,
    private readonly holder: string,
  ) {
    this.#shared = new SharedResources(parts.replica.notes, holder);
    this.#wasOutdated = !isLabelled(parts.replica.mirror, patient, holder);
  }

  /** Labels new resources together with those that stay, since labels spread both ways. */
  async read(arrivals: readonly Arrival[], { areOwn = false } = {}): Promise<this> {
    const { replica, records } = this.parts;
    const replaced = new Set(arrivals.map(({ replaces }) => replaces));
    const stored = replica.mirror
      .list(assets, this.patient)
      .filter(({ id, holder, fhir }) => holder === this.holder && fhir && !replaced.has(id))
      // Content that a restore has lost must not keep her other records from being labelled.
      .filter((asset) => replica.vault.has(locationOf(this.patient, asset)))
      .map((asset) => this.#memberOf(asset));
    const given = arrivals.map(({ key, origin, types, load }): Member => ({
      key,
      origin,
      types,
      load,
    }));
    const hers = [...(areOwn ? given : []), ...stored.filter(({ asset }) => asset?.own)];
    const holders = [
      ...(areOwn ? [] : given),
      ...stored.filter(({ asset }) => !asset?.own && !asset?.companion),
    ];

    const her = replica.mirror.get(patients, this.patient);
    if (!her) throw accessDenied();
    const scopes = [her, ...linkedTo(replica.mirror, her)].flatMap(recordsOf);
    const search = new CompanionSearch(
      this.#shared,
      scopes,
      holders.flatMap(({ origin }) => origin ?? []),
    );
    const labelling = records.labelling();
    const learn = async (member: Member) => {
      const resource = this.#look(member);
      if (member.origin && !member.found && !member.asset?.companion)
        member.leadsTo = search.follow(member.origin, resource);
      labelling.learn(this.#itemOf(member, resource));
      await giveWay();
    };
    for (const member of holders) await learn(member);
    const companions = this.#companions(search, await search.finish(), stored);
    for (const member of companions) await learn(member);
    const all = [...holders, ...companions];
    this.#labels = await records.finish(labelling, all, (member) =>
      this.#itemOf(member, member.load()),
    );
    this.#members = [...all, ...hers];

    // What she adds takes the labels of the hospital's records, and gives them none.
    if (hers.length === 0) return this;
    for (const member of hers) this.#look(member);
    const together = await records.labelAll([...all, ...hers], (member) =>
      this.#itemOf(member, member.load()),
    );
    for (const { key } of hers) this.#labels.set(key, together.get(key) ?? []);
    return this;
  }

  /** Of one of the arrivals. */
  factsOf({ key }: Pick<Arrival, 'key'>): Facts {
    this.#byKey ??= new Map(this.#members.map((member) => [member.key, member]));
    const member = this.#byKey.get(key);
    if (!member) throw new Error('This resource was not read');
    return this.#factsOf(member);
  }

  /** What has changed about the assets that stay. */
  get relabelled(): Relabelled {
    return this.#members.flatMap((member) => {
      const { asset } = member;
      if (!asset || this.#isOutdatedCopy(member)) return [];
      const facts = { ...this.#factsOf(member), date: member.date ?? asset.date };
      const before = {
        dataTypes: labelsOf(asset).toSorted(),
        ordinary: asset.ordinary,
        leadsTo: asset.leadsTo,
        date: asset.date,
      };
      return JSON.stringify(facts) === JSON.stringify(before) ? [] : [{ id: asset.id, ...facts }];
    });
  }

  /** Before the arrivals are stored: an import that stops halfway must not leave a label missing. */
  async commitLabels(): Promise<number> {
    const { replica } = this.parts;
    await this.noteIds();
    const { relabelled } = this;
    const isMoreSensitive = ({ id, dataTypes }: Relabelled[number]) => {
      const before = replica.mirror.get(assets, this.patient, id);
      return !before?.companion && dataTypes.some((type) => !before?.dataTypes.includes(type));
    };
    const count = relabelled.filter(isMoreSensitive).length;
    for (const chunk of chunksOf(relabelled)) await this.commit([], { relabelled: chunk });
    const struck = this.#members.flatMap(({ asset, isStruckOut }) =>
      asset && isStruckOut && !asset.own ? asset : [],
    );
    for (const chunk of chunksOf(struck)) {
      const all = chunk.map(({ id }) => ({ id }));
      await this.parts.batcher.submit(
        this.#caller,
        'retractAssets',
        { patient: this.patient, assets: all, cause: 'entered-in-error' },
        { bulk: true },
      );
    }
    return count;
  }

  /** So that a cohort's masks know every number that one record declares and another quotes. */
  noteIds(): Promise<void> {
    return this.parts.records.noteIds(this.patient, this.holder, this.#sourceIds);
  }

  /** After the arrivals are stored. Returns how many companions she has gained. */
  async commitCompanions(): Promise<number> {
    const { replica, records } = this.parts;
    const due = this.#members.filter(
      (member) => member.found && (!member.asset || this.#isOutdatedCopy(member)),
    );
    await replica.notes.write(
      this.#members.flatMap(({ found }) =>
        found &&
        isPersonal(found.shared.type) &&
        found.shared.sealedFor !== this.patient &&
        !found.shared.patient
          ? [this.#shared.sealFor(found.shared, this.patient)]
          : [],
      ),
    );
    for (const chunk of chunksOf(due, ({ found }) => found?.shared.text?.length ?? 0)) {
      await this.commit(
        chunk.flatMap((member) => (member.found ? [this.#copyOf(member, member.found)] : [])),
      );
    }
    const dropped = this.#deleted.map(({ id }) => id);
    const hasOrphans = this.#members.some(({ asset, found }) => asset?.companion && !found);
    if (this.#wasOutdated || dropped.length > 0 || hasOrphans) {
      await this.commit([], { dropped, labelledBy: records.labellingDigest });
    }
    return due.length;
  }

  /** Puts content in the vault, and then on the ledger. */
  async commit(
    filed: readonly (readonly [text: string, NewAsset])[],
    more: Partial<InputOf<'importAssets'>> = {},
  ) {
    const { replica, batcher } = this.parts;
    const { patient } = this;
    const added = filed.map(([, asset]) => asset);
    const input = { patient, assets: added, relabelled: [], ...more };
    await replica.vault.put(
      patient,
      filed.map(([text, { blob }]) => [blob, Buffer.from(text)]),
    );
    const weight = 1 + (added.length + input.relabelled.length) / 4;
    try {
      await batcher.submit(this.#caller, 'importAssets', input, { weight, bulk: true });
    } catch (error) {
      if (isRefusal(error))
        await replica.vault.remove(
          patient,
          added.map(({ blob }) => blob),
        );
      throw error;
    }
  }

  get #caller() {
    return { kind: 'institution', id: this.holder } as const;
  }

  #memberOf(asset: Asset): Member {
    const { vault } = this.parts.replica;
    const load = () => JSON.parse(vault.read(this.patient, asset).toString()) as Resource;
    return {
      key: asset.id,
      origin: asset.fhir,
      types: labelsOf(asset),
      load,
      asset,
      leadsTo: asset.leadsTo?.slice(),
    };
  }

  /** A copy of something that the node no longer has, after a restore, stays as it is. */
  #companions(search: CompanionSearch, leads: Map<string, string[] | undefined>, stored: Member[]) {
    const tree = hierarchiesOf(this.parts.replica.mirror).dataType;
    const copies = stored.filter(({ asset }) => asset?.companion);
    const current = [...search.found.values()].flatMap((found): Member[] => {
      const { id, text, fullUrl } = found.shared;
      const own = copies.filter(({ asset }) => asset?.companion?.of === id);
      if (text === undefined) {
        this.#deleted.push(...own.flatMap(({ asset }) => asset ?? []));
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

  #isOutdatedCopy({ asset, found }: Member): boolean {
    if (!asset || !found) return false;
    const digest = this.parts.replica.vault.digestOf(locationOf(this.patient, asset));
    const isRenamed = companionOf(found.shared).keys.some(
      (key) => !asset.companion?.keys.includes(key),
    );
    return isRenamed || digest !== hash('sha256', found.shared.text ?? '');
  }

  /** A copy that was taken away and comes back has its old id, and so her rules about it. */
  #copyOf(member: Member, { shared }: Found): readonly [string, NewAsset] {
    const { mirror } = this.parts.replica;
    const { text = '', type, fullUrl } = shared;
    this.#gone ??= mirror
      .list(retractions, this.patient)
      .filter(({ id, companion }) => companion && retractionOf(mirror, this.patient, id));
    const gone = member.asset
      ? undefined
      : this.#gone.find(({ companion }) => companion?.of === shared.id);
    const asset = {
      ...this.#factsOf(member),
      companion: companionOf(shared),
      fhir: { type, record: recordName(member.load()), fullUrl },
      size: Buffer.byteLength(text),
      blob: randomUUID(),
      replaces: member.asset?.id ?? gone?.id,
      retractedFrom: gone && this.patient,
    };
    return [text, asset];
  }

  /** Loads it, and notes what labelling does not. */
  #look(member: Member): Resource {
    const { mirror } = this.parts.replica;
    const { asset, found } = member;
    const resource = member.load();
    member.inherent =
      (found ?? asset?.companion)
        ? []
        : typesOf(hierarchiesOf(mirror).dataType, standInFor(resource));
    if (!asset || found || this.#wasOutdated) {
      for (const id of sourceIdsOf(resource)) this.#sourceIds.add(id);
    }
    if (!asset || !this.#wasOutdated || asset.companion) return resource;
    // Release 0.1.0 stored what was struck out, gave an end to a period that has none, and kept
    // no time of recording.
    member.isStruckOut = isStruckOut(resource);
    try {
      const date = dateOfResource(calendarOf(mirror), resource);
      if (date && date.from === asset.date?.from && date.to >= asset.date.to) member.date = date;
    } catch (error) {
      if (!isRefusal(error)) throw error;
    }
    return resource;
  }

  #itemOf({ key, origin, types, aliases = [], found, asset }: Member, resource: Resource) {
    const tree = hierarchiesOf(this.parts.replica.mirror).dataType;
    return {
      key,
      resource,
      aliases: [...aliasesOf(resource, origin?.fullUrl), ...aliases],
      labels: types.filter((type) => isSensitive(tree, type)),
      isCompanion: (found ?? asset?.companion) !== undefined,
    };
  }

  #factsOf({ key, types, inherent = [], asset, leadsTo }: Member): Facts {
    const tree = hierarchiesOf(this.parts.replica.mirror).dataType;
    const dataTypes = withLabels(tree, types, this.#labels.get(key) ?? []);
    const ordinary = ordinaryTypesOf(tree, dataTypes, [
      ...types,
      ...inherent,
      ...(asset?.ordinary ?? []),
    ]);
    return { dataTypes, ordinary, leadsTo };
  }
}
