// One processor's request for one patient's resources on the institution's own server.
import type { Calendar } from '../../consent/calendar.js';
import type { Requester } from '../../consent/decision.js';
import type { Hierarchy } from '../../consent/hierarchy.js';
import { accessFor, verdictNow } from '../../contract/access/recheck.js';
import type { Account } from '../../contract/core/caller.js';
import type { Identifier, Subject } from '../../contract/core/inputs.js';
import { calendarOf, hierarchiesOf } from '../../contract/governance/consortium.js';
import { isBornOtherwise } from '../../contract/patients/details.js';
import { findSubject, soleSubject } from '../../contract/patients/patients.js';
import { patients } from '../../contract/patients/tables.js';
import { retractionOf, retractions } from '../../contract/records/retractions.js';
import { assets, type Asset } from '../../contract/records/tables.js';
import { isRefusal } from '../../errors.js';
import { leavesFor, ordinaryTypesOf, withLabels } from '../../fhir/labelling/data-type.js';
import { dateOfResource } from '../../fhir/resources/data-date.js';
import { valuesAt } from '../../fhir/resources/json.js';
import { tagged } from '../../fhir/resources/relink.js';
import { isResource, recordName, type Resource } from '../../fhir/resources/resource.js';
import { IMPERSONAL_TYPES } from '../../fhir/resources/resource-types.js';
import { isStruckOut } from '../../fhir/resources/versions.js';
import { groupBy } from '../../input/group-by.js';
import { keyedHash } from '../../sealing/cipher.js';
import type { Batcher } from '../commit/batcher.js';
import type { Mirror } from '../storage/mirror.js';
import { digestOf, type Chart } from './charts.js';
import { copyTag } from './ids.js';
import { unavailable } from './upstream-http.js';

type Facts = Pick<Asset, 'id' | 'date'> & {
  readonly dataTypes: string[];
  readonly ordinary?: string[];
};

export class GuardedRequest {
  readonly #facts = new Map<Resource, Facts>();
  #subject: Subject | undefined;
  #withheld: Facts | undefined;

  /** @param named the identifier by which the processor asked for her, if it did */
  constructor(
    private readonly parts: { mirror: Mirror; batcher: Batcher; institution: string },
    private readonly requester: Requester,
    private readonly named?: Identifier,
  ) {
    this.#subject = named && findSubject(parts.mirror, named);
  }

  /** Learns from her chart who she is. False if nothing of hers can be allowed. */
  meet(chart: Chart): boolean {
    const verdict = this.#verdictOn(chart);
    if (!verdict) this.doubt('describes someone else under this identifier');
    return verdict?.decision.hasGrant ?? false;
  }

  /** Throws only if she was asked for by number, and has granted the caller anything. */
  doubt(what: string): void {
    const { mirror } = this.parts;
    const her = this.named && this.#subject?.patient;
    const verdict = her && verdictNow(mirror, mirror.now(), accessFor(this.requester), her);
    if (verdict && verdict.decision.hasGrant) throw unavailable(what);
  }

  #verdictOn({ identifiers, birthDate }: Chart) {
    const { mirror } = this.parts;
    const byNumber = soleSubject(mirror, identifiers);
    const bearer = byNumber && mirror.get(patients, byNumber.patient);
    const found = bearer && !isBornOtherwise(bearer, birthDate) ? byNumber : undefined;
    if (!this.named) this.#subject ??= found && { ...found, identifier: -1 };
    if (!found || found.patient !== this.#subject?.patient) return undefined;
    return verdictNow(mirror, mirror.now(), accessFor(this.requester), found.patient);
  }

  /** Those that her rules allow as they stand. It only sorts: {@link release} decides. */
  sift(chart: Chart, resources: readonly Resource[]): Resource[] {
    const { mirror, institution } = this.parts;
    const verdict = this.#verdictOn(chart);
    if (!verdict) return [];
    const held = mirror
      .list(assets, verdict.patient.id)
      .filter(({ holder, companion }) => holder === institution && !companion);
    const twins = groupBy(held, ({ fhir }) => fhir?.record);
    const retracted = new Set(
      mirror
        .list(retractions, verdict.patient.id)
        .filter(
          ({ id, holder, lifted, companion }) =>
            !companion &&
            holder === institution &&
            !lifted &&
            retractionOf(mirror, verdict.patient.id, id),
        )
        .map(({ fhir }) => fhir?.record),
    );
    const key = Buffer.from(verdict.patient.pseudonymKey);
    const [tree, calendar] = [hierarchiesOf(mirror).dataType, calendarOf(mirror)];
    return resources.filter((resource) => {
      const name = recordName(resource);
      const labels = chart.labels.get(digestOf(resource));
      const [twin, rival] = twins.get(name) ?? [];
      if (name === undefined || !labels || rival) return false;
      if (isStruckOut(resource) || twin?.withheld || (!twin && retracted.has(name))) return false;
      // An imported copy brings her mark and her rules about that one record.
      const id = twin?.id ?? keyedHash(key, institution, name).toString('hex', 0, 16);
      const own = describe(tree, calendar, resource, labels);
      if (!own) return false;
      const dataTypes = [...new Set([...own.dataTypes, ...(twin?.dataTypes ?? [])])];
      const facts = {
        id,
        dataTypes,
        ordinary: ordinaryTypesOf(tree, dataTypes, own.types),
        date: own.date,
      };
      if (verdict.decision.allows(facts, verdict.decision.from + 1)) {
        this.#facts.set(resource, facts);
        return true;
      }
      this.#withheld ??= facts;
      return false;
    });
  }

  /**
   * Commits the release, and gives each resource that it allowed by the one that was asked about.
   *
   * @param impersonal how many are passed on with them that are about no patient
   */
  async release(resources: readonly Resource[], impersonal = 0): Promise<Map<Resource, Resource>> {
    const { processor, ...terms } = this.requester;
    const caller: Account = { kind: 'processor', id: processor };
    const asked = resources.flatMap((resource) => {
      const facts = this.#facts.get(resource);
      return facts ? { resource, facts } : [];
    });
    // With one that is withheld, her trail says that consent was lacking, and not data.
    const all =
      asked.length === 0 && this.#withheld ? [this.#withheld] : asked.map(({ facts }) => facts);
    const { institution: holder } = this.parts;
    const input = { terms, subject: this.#subject ?? null, holder, resources: all, impersonal };
    const weight = 1 + all.length / 8;
    const allowed = await this.parts.batcher.submit(caller, 'releaseGuarded', input, { weight });
    return new Map(
      asked
        .filter((_, index) => allowed[index])
        .map(({ resource, facts }) => [resource, tagged(resource, copyTag(processor, facts.id))]),
    );
  }
}

/** Undefined for what no data type stands for, or whose date cannot be read. */
function describe(
  tree: Hierarchy,
  calendar: Calendar,
  resource: Resource,
  labels: readonly string[],
) {
  try {
    const contained = containedIn(resource).flatMap((one) => leavesFor(tree, one));
    const types = leavesFor(tree, resource);
    const dataTypes = [...withLabels(tree, types, labels), ...contained];
    return { types, dataTypes, date: dateOfResource(calendar, resource) };
  } catch (error) {
    if (isRefusal(error)) return undefined;
    throw error;
  }
}

/** Those within it that are records in their own right, and so need consent of their own. */
const containedIn = (resource: Resource): Resource[] =>
  valuesAt(resource, 'contained')
    .filter(isResource)
    .flatMap((one) => [
      ...(IMPERSONAL_TYPES.has(one.resourceType) ? [] : [one]),
      ...containedIn(one),
    ]);
