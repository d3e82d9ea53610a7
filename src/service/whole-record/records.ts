import { SENSITIVE } from '../../consent/default-trees.js';
import { hierarchiesOf } from '../../contract/governance/consortium.js';
import { patientThen, recordsOf } from '../../contract/patients/merged-records.js';
import type { Patient } from '../../contract/patients/tables.js';
import { invalid } from '../../errors.js';
import type { CodeTable } from '../../fhir/labelling/code-table.js';
import { isSensitive } from '../../fhir/labelling/data-type.js';
import {
  Labeller,
  type LabellingItem,
  type RecordLabelling,
} from '../../fhir/labelling/labelling.js';
import { labellingDigest } from '../../fhir/labelling/table-digest.js';
import { traitsOf, type Profile } from '../../fhir/pseudonyms/pseudonyms.js';
import { recordName, type Resource } from '../../fhir/resources/resource.js';
import { isUniqueName } from '../../fhir/resources/versions.js';
import { giveWay, inSlices } from '../../input/give-way.js';
import { PdfReader } from '../pdf/reader.js';
import type { Replica } from '../storage/replica.js';

const profileBlob = (holder: string) => `profile ${holder}`;
/** Ids that have come a few at a time. Adding to this costs the same however many she has. */
const latestBlob = (holder: string) => `latest ids ${holder}`;
const MOST_LATEST = 256;

export const profileBlobs = (holder: string) => [profileBlob(holder), latestBlob(holder)];

/** What a node needs to read a patient's records: the labeller, her turn, and her profile. */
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

  /** For one patient's resources: `learn` each, and then {@link finish}. */
  labelling(): RecordLabelling {
    return this.#labeller.record();
  }

  /** The sensitive categories of resources that are not stored, by key. Versions share theirs. */
  async labelsOf(items: readonly Omit<LabellingItem, 'labels'>[]): Promise<Map<string, string[]>> {
    return this.labelAll(items, (item) => ({ ...item, labels: [] }));
  }

  async labelAll<T>(
    all: readonly T[],
    load: (one: T) => LabellingItem,
    labelling = this.labelling(),
  ) {
    for (const one of all) {
      labelling.learn(load(one));
      await giveWay();
    }
    return this.finish(labelling, all, load);
  }

  async finish<T>(labelling: RecordLabelling, all: readonly T[], load: (one: T) => LabellingItem) {
    for (const one of all) {
      const item = load(one);
      await giveWay();
      for (const pdf of await inSlices(labelling.match(item))) {
        await inSlices(pdf.give(await this.pdfs.read(pdf.data)));
      }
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
      sourceIds: profiles.flatMap(({ sourceIds = [] }) => sourceIds),
    };
  }

  #profile(patient: string, holder: string): Profile {
    const stored = this.replica.vault.find(patient, profileBlob(holder));
    const profile = stored
      ? (JSON.parse(stored.toString()) as Profile)
      : { aliases: [], traits: [] };
    const ids = new Set([...(profile.sourceIds ?? []), ...this.#latestIds(patient, holder)]);
    return { ...profile, sourceIds: [...ids] };
  }

  #latestIds(patient: string, holder: string): string[] {
    const stored = this.replica.vault.find(patient, latestBlob(holder));
    return stored ? (JSON.parse(stored.toString()) as string[]) : [];
  }

  /** Must come before the resource is committed. A former name stays in the profile. */
  async noteInProfile(patient: string, holder: string, resource: Resource, fullUrl?: string) {
    if (resource.resourceType !== 'Patient') return;
    const known = this.#profile(patient, holder);
    await this.#store(patient, holder, {
      ...known,
      aliases: [...new Set([...known.aliases, ...aliasesOf(resource, fullUrl)])],
      traits: [...new Set([...known.traits, ...traitsOf(resource)])],
    });
  }

  /** Must come before the resources that declare them are committed. */
  async noteIds(patient: string, holder: string, ids: Iterable<string>): Promise<void> {
    const given = [...ids].filter((id) => !isUniqueName(id));
    if (given.length === 0) return;
    const before = this.#latestIds(patient, holder);
    const latest = [...new Set([...before, ...given])];
    if (latest.length === before.length) return;
    if (latest.length <= MOST_LATEST) return this.#put(patient, [latestBlob(holder), latest]);
    const known = this.#profile(patient, holder);
    const sourceIds = [...new Set([...(known.sourceIds ?? []), ...given])];
    await this.#store(patient, holder, { ...known, sourceIds });
  }

  #store(patient: string, holder: string, profile: Profile): Promise<void> {
    return this.#put(patient, [profileBlob(holder), profile], [latestBlob(holder), []]);
  }

  #put(patient: string, ...blobs: [blob: string, value: unknown][]): Promise<void> {
    const contents = blobs.map(
      ([blob, value]) => [blob, Buffer.from(JSON.stringify(value))] as const,
    );
    return this.replica.vault.put(patient, contents);
  }
}

export const aliasesOf = (resource: Resource, fullUrl?: string) =>
  [recordName(resource), fullUrl].filter((alias) => alias !== undefined);
