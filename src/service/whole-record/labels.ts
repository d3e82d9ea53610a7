// The data types of one patient's resources at one holder, among which labels spread.
import { hierarchiesOf } from '../../contract/governance/consortium.js';
import { labelsOf } from '../../contract/records/marks.js';
import type { Relabelled } from '../../contract/records/store.js';
import {
  isSensitive,
  ordinaryTypesOf,
  typesOf,
  withLabels,
} from '../../fhir/labelling/data-type.js';
import type { Frontier, LabellingItem, RecordLabelling } from '../../fhir/labelling/labelling.js';
import { standInFor } from '../../fhir/resources/companions.js';
import type { Resource } from '../../fhir/resources/resource.js';
import type { Mirror } from '../storage/mirror.js';
import type { Facts, Member } from './members.js';
import { aliasesOf, type Records } from './records.js';

const isCompanion = ({ found, asset }: Member) => (found ?? asset?.companion) !== undefined;

export class Labels {
  readonly #labelling: RecordLabelling;
  /** By key: the types that a resource has by its kind. */
  readonly #inherent = new Map<string, readonly string[]>();
  #labels = new Map<string, string[]>();

  constructor(
    private readonly mirror: Mirror,
    private readonly records: Records,
  ) {
    this.#labelling = records.labelling();
  }

  /** For each of the holder's resources, before they {@link spread}. */
  learn(member: Member, resource: Resource): void {
    this.#noteKind(member, resource);
    this.#labelling.learn(this.#itemOf(member, resource));
  }

  async spread(learnt: readonly Member[]): Promise<void> {
    this.#labels = await this.records.finish(this.#labelling, learnt, (member) =>
      this.#itemOf(member, member.load()),
    );
  }

  get frontier(): Frontier {
    return this.#labelling.frontier;
  }

  /** In place of learning and spreading, if it is true. */
  async areApart(members: readonly Member[], frontier: Frontier): Promise<boolean> {
    const labelling = this.records.labelling();
    labelling.assume(frontier);
    const load = (member: Member) => {
      const resource = member.load();
      this.#noteKind(member, resource);
      return this.#itemOf(member, resource);
    };
    await this.records.labelAll(members, load, labelling);
    return labelling.isApartFrom(frontier);
  }

  /** What she adds takes the labels of the hospital's records, and gives them none. */
  async extendTo(hers: readonly Member[], learnt: readonly Member[]): Promise<void> {
    if (hers.length === 0) return;
    for (const member of hers) this.#noteKind(member, member.load());
    const together = await this.records.labelAll([...learnt, ...hers], (member) =>
      this.#itemOf(member, member.load()),
    );
    for (const { key } of hers) this.#labels.set(key, together.get(key) ?? []);
  }

  factsOf({ key, types, asset, leadsTo }: Member): Facts {
    const dataTypes = withLabels(this.#tree, types, this.#labels.get(key) ?? []);
    const ordinary = ordinaryTypesOf(this.#tree, dataTypes, [
      ...types,
      ...(this.#inherent.get(key) ?? []),
      ...(asset?.ordinary ?? []),
    ]);
    return { dataTypes, ordinary, leadsTo };
  }

  /** Empty unless it is stored, and the ledger says otherwise of it. */
  changeOf(member: Member): Relabelled {
    const { asset } = member;
    if (!asset) return [];
    const facts = { ...this.factsOf(member), date: member.date ?? asset.date };
    const before = {
      dataTypes: labelsOf(asset).toSorted(),
      ordinary: asset.ordinary,
      leadsTo: asset.leadsTo,
      date: asset.date,
    };
    return JSON.stringify(facts) === JSON.stringify(before) ? [] : [{ id: asset.id, ...facts }];
  }

  get #tree() {
    return hierarchiesOf(this.mirror).dataType;
  }

  #noteKind(member: Member, resource: Resource): void {
    if (!isCompanion(member))
      this.#inherent.set(member.key, typesOf(this.#tree, standInFor(resource)));
  }

  #itemOf(member: Member, resource: Resource): LabellingItem {
    const { key, origin, types, aliases = [] } = member;
    return {
      key,
      resource,
      aliases: [...aliasesOf(resource, origin?.fullUrl), ...aliases],
      labels: types.filter((type) => isSensitive(this.#tree, type)),
      isCompanion: isCompanion(member),
    };
  }
}
