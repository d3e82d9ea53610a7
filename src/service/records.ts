import { SENSITIVE } from '../consent/default-trees.js';
import { hierarchiesOf } from '../contract/consortium.js';
import { patientThen, recordsOf } from '../contract/former.js';
import { labelsOf } from '../contract/marks.js';
import { assets, type Asset, type Patient } from '../contract/tables.js';
import type { Relabelled } from '../contract/transactions/vault.js';
import { invalid } from '../errors.js';
import type { CodeTable } from '../fhir/code-table.js';
import { isSensitive, withLabels } from '../fhir/data-type.js';
import { Labeller, type LabellingItem } from '../fhir/labelling.js';
import { traitsOf } from '../fhir/pseudonyms.js';
import { recordName, type Resource } from '../fhir/resource.js';
import { labellingDigest } from '../fhir/table-digest.js';
import { giveWay } from '../input/give-way.js';
import { PdfReader } from './pdf/reader.js';
import type { Replica } from './replica.js';

/** A FHIR resource on its way in. It is loaded when needed: a patient may have very many. */
export interface Arrival {
  readonly key: string;
  readonly fullUrl?: string;
  /** Its data types before labelling. */
  readonly types: readonly string[];
  readonly load: () => Resource;
}

/** What identifies a patient in one holder's records, and must be kept out of cohorts. */
export interface Profile {
  readonly aliases: readonly string[];
  readonly traits: readonly string[];
}

export const profileBlob = (holder: string) => `profile ${holder}`;

/** Each patient's FHIR resources at one holder, taken as a whole. */
export class Records {
  /** Changes when the code table or the labeller does, and so perhaps the labels of a record. */
  readonly labellingDigest: string;
  readonly pdfs = new PdfReader();
  readonly #labeller: Labeller;
  readonly #turns = new Map<string, Promise<unknown>>();

  constructor(
    private readonly replica: Replica,
    private readonly codeTable: CodeTable,
  ) {
    this.#labeller = new Labeller(codeTable);
    this.labellingDigest = labellingDigest(codeTable);
  }

  /** A category that is no sensitive leaf would label records with a type that no rule names. */
  checkCodeTable(): void {
    const tree = hierarchiesOf(this.replica.mirror).dataType;
    for (const category of Object.keys(this.codeTable.categories)) {
      if (tree.find(category)?.leaf && isSensitive(tree, category)) continue;
      throw invalid('code table', `"${category}" is not a leaf under the data type "${SENSITIVE}"`);
    }
  }

  /** One change to a patient's records at a time, so that each is labelled knowing the last. */
  async inTurn<T>(patient: string, change: () => Promise<T>): Promise<T> {
    const turn = (this.#turns.get(patient) ?? Promise.resolve()).then(change, change);
    this.#turns.set(patient, turn);
    try {
      return await turn;
    } finally {
      if (this.#turns.get(patient) === turn) this.#turns.delete(patient);
    }
  }

  stored(patient: string, holder: string): Asset[] {
    const all = this.replica.mirror.list(assets, patient);
    return all.filter((asset) => asset.holder === holder && asset.fhir);
  }

  /** Labels new resources together with those that stay, since labels spread both ways. */
  async label(patient: string, staying: readonly Asset[], arrivals: readonly Arrival[]) {
    const { mirror, vault } = this.replica;
    const tree = hierarchiesOf(mirror).dataType;
    const all = [
      ...arrivals,
      ...staying.map((asset) => ({
        key: asset.id,
        fullUrl: asset.fhir?.fullUrl,
        types: labelsOf(asset),
        load: () => JSON.parse(vault.read(patient, asset).toString()) as Resource,
      })),
    ];
    const labels = await this.#labelAll(all, (arrival) =>
      itemOf(
        arrival,
        arrival.types.filter((type) => isSensitive(tree, type)),
      ),
    );
    const finalTypes = ({ key, types }: Pick<Arrival, 'key' | 'types'>) =>
      withLabels(tree, types, labels.get(key) ?? []);
    const relabelled: Relabelled = staying.flatMap((asset) => {
      const [id, types] = [asset.id, labelsOf(asset)];
      const dataTypes = finalTypes({ key: id, types });
      return dataTypes.join('\n') === types.toSorted().join('\n') ? [] : [{ id, dataTypes }];
    });
    return { finalTypes, relabelled };
  }

  /** The sensitive categories of resources that are not stored, by key. Versions share theirs. */
  async labelsOf(items: readonly Omit<LabellingItem, 'labels'>[]): Promise<Map<string, string[]>> {
    return this.#labelAll(items, (item) => ({ ...item, labels: [] }));
  }

  async #labelAll<T>(all: readonly T[], load: (one: T) => LabellingItem) {
    const labelling = this.#labeller.record();
    for (const one of all) {
      labelling.learn(load(one));
      await giveWay();
    }
    for (const one of all) {
      for (const pdf of labelling.match(load(one))) pdf.give(await this.pdfs.read(pdf.data));
      await giveWay();
    }
    return labelling.finish();
  }

  /** With what the records that were merged into hers said of her. */
  wholeProfile(patient: Patient, holder: string): Profile {
    const { mirror } = this.replica;
    const profiles = recordsOf(patient).map((id) => this.#profile(id, holder));
    const names = (patient.former ?? []).flatMap((id) => patientThen(mirror, id)?.name ?? []);
    const asResource = { resourceType: 'Patient', name: names.map((text) => ({ text })) };
    return {
      aliases: profiles.flatMap(({ aliases }) => aliases),
      traits: [...profiles.flatMap(({ traits }) => traits), ...traitsOf(asResource)],
    };
  }

  #profile(patient: string, holder: string): Profile {
    const stored = this.replica.vault.find(patient, profileBlob(holder));
    return stored ? (JSON.parse(stored.toString()) as Profile) : { aliases: [], traits: [] };
  }

  /** Must come before the resource is committed. A former name stays in the profile. */
  async noteInProfile(patient: string, holder: string, resource: Resource, fullUrl?: string) {
    if (resource.resourceType !== 'Patient') return;
    const known = this.#profile(patient, holder);
    const profile: Profile = {
      aliases: [...new Set([...known.aliases, ...aliasesOf(resource, fullUrl)])],
      traits: [...new Set([...known.traits, ...traitsOf(resource)])],
    };
    const content = Buffer.from(JSON.stringify(profile));
    await this.replica.vault.put(patient, [[profileBlob(holder), content]]);
  }
}

export const aliasesOf = (resource: Resource, fullUrl?: string) =>
  [recordName(resource), fullUrl].filter((alias) => alias !== undefined);

function itemOf(arrival: Arrival, labels: readonly string[]): LabellingItem {
  const resource = arrival.load();
  return { key: arrival.key, aliases: aliasesOf(resource, arrival.fullUrl), resource, labels };
}
