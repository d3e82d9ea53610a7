// Labels for resources that are not stored. One resource does not show all that makes it sensitive,
// so her whole record is read from the server and labelled, as an import would. Only the labels are
// kept.
import { hash } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import pLimit from 'p-limit';
import type { Identifier } from '../../contract/core/inputs.js';
import { setOf } from '../../fhir/resources/json.js';
import { describePatient, subjectOf } from '../../fhir/resources/patient.js';
import { isId, parseReference } from '../../fhir/resources/reference.js';
import { referencesIn } from '../../fhir/resources/relink.js';
import { recordName, type Resource } from '../../fhir/resources/resource.js';
import type { NodeLimits } from '../settings.js';
import type { Records } from '../whole-record/records.js';
import { unavailable } from './upstream-http.js';
import { Refused, type Upstream } from './upstream.js';

/** What is asked of a server that has no `$everything`. */
const CLINICAL_TYPES = setOf(`
  AllergyIntolerance Appointment CarePlan CareTeam Claim ClinicalImpression Communication Composition
  Condition DiagnosticReport DocumentReference Encounter EpisodeOfCare ExplanationOfBenefit
  FamilyMemberHistory Goal ImagingStudy Immunization MedicationAdministration MedicationDispense
  MedicationRequest MedicationStatement Observation Procedure QuestionnaireResponse ServiceRequest
`);

/** For a server that searches these only by category: those of R4 and of US Core. */
const CATEGORIES: Partial<Record<string, ReadonlySet<string>>> = {
  CarePlan: setOf('assess-plan'),
  Condition: setOf('encounter-diagnosis health-concern problem-list-item'),
  Observation: setOf(`
    activity cognitive-status disability-status exam functional-status imaging laboratory procedure
    sdoh social-history survey therapy vital-signs
  `),
};

const NO_OPERATION = [400, 403, 404, 405, 422, 501];
const BAD_QUERY = [400, 422];
const AT_ONCE = 8;

export interface WholeChart {
  /** Her Patient resource, and then all else of hers. Empty if the server does not know her. */
  readonly resources: readonly Resource[];
  /** The types of which the server may have more, in a category that was not asked for. */
  readonly partial: readonly string[];
}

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
    return subject.kind === 'reference' ? this.#nameIn(subject.reference, 'Patient') : undefined;
  }

  /** Throws for one that has her id at an address which the server is not known to have. */
  isOf(patient: string, resource: Resource): boolean {
    if (this.patientOf(resource) === patient) return true;
    const subject = subjectOf(resource);
    const target = subject.kind === 'reference' ? parseReference(subject.reference) : undefined;
    if (target?.form !== 'literal' || `${target.type}/${target.id}` !== patient) return false;
    throw unavailable('refers to her at an address that is not known to be its own');
  }

  /** A chart that has these. Any that is new or changed has her record read again. */
  async covering(patient: string, resources: readonly Resource[]): Promise<Chart> {
    const known = this.#known.get(patient);
    if (known && resources.every((one) => known.labels.has(digestOf(one)))) return known;
    return this.chartOf(patient, (await this.recordOf(patient)).resources, resources);
  }

  async recordOf(patient: string): Promise<WholeChart> {
    const herself = await this.upstream.read(patient);
    if (!herself || recordName(herself) !== patient) return { resources: [], partial: [] };
    const everything = await this.#all(`${patient}/$everything?_count=1000`, NO_OPERATION);
    const { resources, partial } =
      everything.resources.length > 0
        ? { resources: everything.resources, partial: [] }
        : await this.#searchAll(patient);
    const hers = resources.filter(
      (one) => one.resourceType !== 'Patient' && this.isOf(patient, one),
    );
    return { resources: [herself, ...hers], partial };
  }

  async #searchAll(patient: string): Promise<WholeChart> {
    const inTurn = pLimit(AT_ONCE);
    const partial: string[] = [];
    const search = (type: string, more: string, absent: number[]) =>
      inTurn(() => this.#all(`${type}?patient=${patient}${more}&_count=1000`, absent));

    const ofType = async (type: string) => {
      const categories = [...(CATEGORIES[type] ?? [])];
      const all = await search(type, '', categories.length > 0 ? [404, ...BAD_QUERY] : [404]);
      if (all.refusal === undefined || all.refusal === 404) return all.resources;
      const answers = await Promise.all(
        categories.map((one) => search(type, `&category=${one}`, BAD_QUERY)),
      );
      if (answers.every(({ refusal }) => refusal)) throw unavailable(`refuses to search ${type}`);
      partial.push(type);
      const found = answers.flatMap(({ resources }) => resources);
      return [...new Map(found.map((one) => [digestOf(one), one])).values()];
    };
    return { resources: (await Promise.all([...CLINICAL_TYPES].map(ofType))).flat(), partial };
  }

  /** @param more such as earlier versions, which share their labels with the present one */
  async chartOf(patient: string, record: readonly Resource[], more: readonly Resource[] = []) {
    const hers = [...record, ...more];
    const distinct = new Map(
      [...hers, ...(await this.#drugsOf(hers))].map((one) => [digestOf(one), one]),
    );
    const items = [...distinct].map(([digest, resource]) => {
      const key = recordName(resource) ?? digest;
      return { digest, key, aliases: [key, ...this.upstream.absolute(key)], resource };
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
    const named = resources.flatMap(referencesIn).map((one) => this.#nameIn(one, 'Medication'));
    const drugs = [...new Set(named)].filter((name) => name !== undefined);
    const inTurn = pLimit(AT_ONCE);
    const read = await Promise.all(drugs.map((name) => inTurn(() => this.upstream.read(name))));
    return read.filter((one) => one !== undefined);
  }

  /** Such as `Patient/1`, if it refers to one of that type on this server. */
  #nameIn(reference: string, type: string): string | undefined {
    const name = this.upstream.relative(reference);
    return name.startsWith(`${type}/`) && isId(name.slice(type.length + 1)) ? name : undefined;
  }

  /** @param refusals the statuses that the caller can make sense of */
  async #all(path: string, refusals: number[]) {
    const resources: Resource[] = [];
    try {
      for await (const page of this.upstream.pages(path, [])) {
        resources.push(...page.map(({ resource }) => resource));
      }
    } catch (error) {
      if (!(error instanceof Refused && refusals.includes(error.status))) throw error;
      return { resources, refusal: error.status };
    }
    return { resources };
  }
}
