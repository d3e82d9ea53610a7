// Labels for resources that are not stored. One resource does not show all that makes it sensitive,
// so her whole record is read from the server and labelled, as an import would. Only the labels are
// kept.
import { hash } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import pLimit from 'p-limit';
import type { Identifier } from '../../contract/core/inputs.js';
import { setOf } from '../../fhir/resources/json.js';
import { describePatient, subjectOf } from '../../fhir/resources/patient.js';
import { referencesIn } from '../../fhir/resources/relink.js';
import { recordName, type Resource } from '../../fhir/resources/resource.js';
import type { NodeLimits } from '../settings.js';
import type { Records } from '../whole-record/records.js';
import type { Upstream } from './upstream.js';

/** What is asked of a server that has no `$everything`. */
const CLINICAL_TYPES = setOf(`
  AllergyIntolerance Appointment CarePlan CareTeam Claim ClinicalImpression Communication Composition
  Condition DiagnosticReport DocumentReference Encounter EpisodeOfCare ExplanationOfBenefit
  FamilyMemberHistory Goal ImagingStudy Immunization MedicationAdministration MedicationDispense
  MedicationRequest MedicationStatement Observation Procedure QuestionnaireResponse ServiceRequest
`);

const DRUGS_AT_ONCE = 8;

export interface Chart {
  readonly identifiers: readonly Identifier[];
  readonly birthDate?: string;
  /** By the digest of each resource that was labelled. */
  readonly labels: ReadonlyMap<string, readonly string[]>;
}

const digests = new WeakMap<Resource, string>();

export function digestOf(resource: Resource): string {
  const digest = digests.get(resource) ?? hash('sha256', JSON.stringify(resource), 'base64');
  digests.set(resource, digest);
  return digest;
}

export class Charts {
  readonly #known: LRUCache<string, Chart>;

  constructor(
    private readonly upstream: Upstream,
    private readonly records: Records,
    { guardSeconds }: NodeLimits,
  ) {
    const sizeCalculation = ({ labels }: Chart) => labels.size + 1;
    this.#known = new LRUCache({ maxSize: 200_000, sizeCalculation, ttl: guardSeconds * 1000 });
  }

  /** The `Patient/1` whose record a resource is, unless there is any doubt. */
  patientOf(resource: Resource): string | undefined {
    const subject = subjectOf(resource);
    const name = subject.kind === 'reference' ? this.upstream.relative(subject.reference) : '';
    return /^Patient\/(?!\.+$)[A-Za-z\d.-]{1,64}$/.test(name) ? name : undefined;
  }

  /** A chart that has these. Any that is new or changed has her record read again. */
  async covering(patient: string, resources: readonly Resource[]): Promise<Chart> {
    const known = this.#known.get(patient);
    if (known && resources.every((one) => known.labels.has(digestOf(one)))) return known;
    return this.chartOf(patient, await this.recordOf(patient), resources);
  }

  /** Her Patient resource, and then all else of hers. Empty if the server does not know her. */
  async recordOf(patient: string): Promise<Resource[]> {
    const herself = await this.upstream.read(patient);
    if (!herself || recordName(herself) !== patient) return [];
    const everything = await this.#all(`${patient}/$everything?_count=1000`, [400, 404, 405, 501]);
    const searches = () =>
      [...CLINICAL_TYPES].map((type) => this.#all(`${type}?patient=${patient}&_count=1000`, [404]));
    const found = everything.length > 0 ? everything : (await Promise.all(searches())).flat();
    const isHers = (one: Resource) =>
      one.resourceType !== 'Patient' && this.patientOf(one) === patient;
    return [herself, ...found.filter(isHers)];
  }

  /** @param more such as earlier versions, which share their labels with the present one */
  async chartOf(patient: string, record: readonly Resource[], more: readonly Resource[] = []) {
    const hers = [...record, ...more];
    const distinct = new Map(
      [...hers, ...(await this.#drugsOf(hers))].map((one) => [digestOf(one), one]),
    );
    const items = [...distinct].map(([digest, resource]) => {
      const key = recordName(resource) ?? digest;
      return { digest, key, aliases: [key, this.upstream.absolute(key)], resource };
    });
    const byKey = await this.records.labelsOf(items);
    const { identifiers = [], details } = record[0] ? describePatient(record[0]) : {};
    const chart: Chart = {
      identifiers,
      birthDate: details?.birthDate,
      labels: new Map(items.map(({ digest, key }) => [digest, byKey.get(key) ?? []])),
    };
    this.#known.set(patient, chart);
    return chart;
  }

  /** A prescription that names its drug by reference does not show by itself what it is for. */
  async #drugsOf(resources: readonly Resource[]): Promise<Resource[]> {
    const names = new Set(
      resources.flatMap(referencesIn).map((one) => this.upstream.relative(one)),
    );
    const drugs = [...names].filter((name) =>
      /^Medication\/(?!\.+$)[A-Za-z\d.-]{1,64}$/.test(name),
    );
    const inTurn = pLimit(DRUGS_AT_ONCE);
    const read = await Promise.all(drugs.map((name) => inTurn(() => this.upstream.read(name))));
    return read.filter((one) => one !== undefined);
  }

  async #all(path: string, absent: number[]): Promise<Resource[]> {
    const all: Resource[] = [];
    for await (const page of this.upstream.pages(path, absent)) {
      all.push(...page.map(({ resource }) => resource));
    }
    return all;
  }
}
