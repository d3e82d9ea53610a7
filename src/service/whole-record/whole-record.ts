// One patient's records at one holder, taken as a whole: labels spread among them, and each brings
// along what it refers to. The caller must have her turn.
import type { InputOf } from '../../contract/execute.js';
import { calendarOf } from '../../contract/governance/consortium.js';
import { isLabelled } from '../../contract/records/labelling.js';
import type { NewAsset, Relabelled } from '../../contract/records/store.js';
import { assets } from '../../contract/records/tables.js';
import { isRefusal } from '../../errors.js';
import { sourceIdsOf } from '../../fhir/pseudonyms/source-ids.js';
import { dateOfResource } from '../../fhir/resources/data-date.js';
import type { Resource } from '../../fhir/resources/resource.js';
import { isStruckOut } from '../../fhir/resources/versions.js';
import { giveWay, mapInSlices } from '../../input/give-way.js';
import type { Batcher } from '../commit/batcher.js';
import type { Job } from '../commit/pace.js';
import { chunksOf } from '../../input/chunks.js';
import type { Replica } from '../storage/replica.js';
import { Copies } from './copies.js';
import { Frontiers } from './frontiers.js';
import { Labels } from './labels.js';
import { storedMembers, type Arrival, type Facts, type Member } from './members.js';
import type { Records } from './records.js';

export type { Facts };

export interface WholeRecordParts {
  readonly replica: Replica;
  readonly records: Records;
  readonly batcher: Batcher;
  /** If it is part of a longer one. */
  readonly job?: Job;
}

/** A shorter one is read about as fast as a note about it is written. */
const LONG_RECORD = 32;

const memberOf = ({ key, origin, types, load }: Arrival): Member => ({ key, origin, types, load });

export class WholeRecord {
  #members: Member[] = [];
  #isWhole = false;
  readonly #labels: Labels;
  readonly #copies: Copies;
  readonly #frontiers: Frontiers;
  readonly #job: Job;
  readonly #sourceIds = new Set<string>();
  #byKey: Map<string, Member> | undefined;
  /** Whether her labels were of another table, or of an earlier release. */
  readonly #wasOutdated: boolean;

  constructor(
    private readonly parts: WholeRecordParts,
    private readonly patient: string,
    private readonly holder: string,
  ) {
    this.#job = parts.job ?? parts.batcher.pace.job();
    this.#labels = new Labels(parts.replica.mirror, parts.records);
    this.#copies = new Copies(parts.replica, patient, holder);
    this.#frontiers = new Frontiers(parts.replica, patient, holder, parts.records.labellingDigest);
    this.#wasOutdated = !isLabelled(parts.replica.mirror, patient, holder);
  }

  /** Labels new resources together with those that stay, since labels spread both ways. */
  async read(arrivals: readonly Arrival[], { areOwn = false } = {}): Promise<this> {
    const stored = await storedMembers(this.parts.replica, this.patient, this.holder, arrivals);
    const given = arrivals.map(memberOf);
    const hers = [...(areOwn ? given : []), ...stored.filter(({ asset }) => asset?.own)];
    const holders = [
      ...(areOwn ? [] : given),
      ...stored.filter(({ asset }) => !asset?.own && !asset?.companion),
    ];

    const search = this.#copies.searchFrom(holders);
    const learn = async (member: Member) => {
      const resource = this.#look(member);
      if (member.origin && !member.found && !member.asset?.companion)
        member.leadsTo = search.follow(member.origin, resource);
      this.#labels.learn(member, resource);
      await giveWay();
    };
    for (const member of holders) await learn(member);
    const companions = await this.#copies.membersOf(search, stored);
    for (const member of companions) await learn(member);
    const all = [...holders, ...companions];
    await this.#labels.spread(all);
    for (const member of hers) this.#look(member);
    await this.#labels.extendTo(hers, all);
    this.#members = [...all, ...hers];
    this.#isWhole = true;
    return this;
  }

  /** As {@link read}, where nothing else has changed. It reads the rest only if it must. */
  async readMore(arrivals: readonly Arrival[], { areOwn = false } = {}): Promise<this> {
    const members = arrivals.map(memberOf);
    const frontier = this.#frontiers.current;
    const areApart =
      frontier &&
      arrivals.every(({ replaces }) => replaces === undefined) &&
      (await this.#labels.areApart(members, frontier)) &&
      (await this.#copies.sufficeFor(members));
    if (!areApart) return this.read(arrivals, { areOwn });
    await mapInSlices(members, (member) => this.#look(member));
    this.#members = members;
    return this;
  }

  /** Once all that was read is committed. */
  async keepFrontier(): Promise<void> {
    if (!this.#isWhole || this.#members.length < LONG_RECORD) return;
    await this.#frontiers.keep(this.#labels.frontier);
  }

  /** Of one of the arrivals. */
  factsOf({ key }: Pick<Arrival, 'key'>): Facts {
    this.#byKey ??= new Map(this.#members.map((member) => [member.key, member]));
    const member = this.#byKey.get(key);
    if (!member) throw new Error('This resource was not read');
    return this.#labels.factsOf(member);
  }

  /** What has changed about the assets that stay. */
  async relabelled(): Promise<Relabelled> {
    const changes = await mapInSlices(this.#members, (member) =>
      this.#copies.isOutdated(member) ? [] : this.#labels.changeOf(member),
    );
    return changes.flat();
  }

  /** Before the arrivals are stored: an import that stops halfway must not leave a label missing. */
  async commitLabels(): Promise<number> {
    const { replica } = this.parts;
    await this.noteIds();
    const relabelled = await this.relabelled();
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
        { bulk: this.#job },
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
    const due = this.#members.filter(
      (member) => member.found && (!member.asset || this.#copies.isOutdated(member)),
    );
    await this.#copies.seal(this.#members);
    for (const chunk of chunksOf(due, ({ found }) => found?.shared.text?.length ?? 0)) {
      await this.commit(
        chunk.flatMap((member) =>
          member.found
            ? [this.#copies.copyOf(member, member.found, this.#labels.factsOf(member))]
            : [],
        ),
      );
    }
    const dropped = this.#copies.deleted.map(({ id }) => id);
    const hasOrphans = this.#members.some(({ asset, found }) => asset?.companion && !found);
    if (this.#wasOutdated || dropped.length > 0 || hasOrphans) {
      await this.commit([], { dropped, labelledBy: this.parts.records.labellingDigest });
    }
    await this.keepFrontier();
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
      await batcher.submit(this.#caller, 'importAssets', input, { weight, bulk: this.#job });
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

  /** Loads it, and notes what labelling does not. */
  #look(member: Member): Resource {
    const { mirror } = this.parts.replica;
    const { asset, found } = member;
    const resource = member.load();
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
}
