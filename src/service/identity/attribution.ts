// Whether content that comes for one patient, outside an import, says that it is another's.
import type { Identifier } from '../../contract/core/inputs.js';
import { isBornOtherwise } from '../../contract/patients/details.js';
import { isPersonal } from '../../contract/patients/numbering.js';
import { bearersOf, identifiersOf } from '../../contract/patients/patients.js';
import { patients, type Patient } from '../../contract/patients/tables.js';
import { assets } from '../../contract/records/tables.js';
import { PlacetError } from '../../errors.js';
import { isObject, textField, valuesAt } from '../../fhir/resources/json.js';
import { describePatient } from '../../fhir/resources/patient.js';
import { parseReference } from '../../fhir/resources/reference.js';
import { isResource, recordName, type Resource } from '../../fhir/resources/resource.js';
import { namingsIn } from '../../fhir/resources/subject.js';
import { groupBy } from '../../input/group-by.js';
import { contradicts } from '../import/owners.js';
import { INDEX } from '../storage/mirror-index.js';
import type { Replica } from '../storage/replica.js';

/** An id may be many patients', each in a Bundle of their own. */
const MOST_BEARERS = 16;

export const wrongPatient = (why: string) => new PlacetError('wrong-patient', why);

/** `unproven` names nobody whom this node can tell from her. */
export type Whose = 'hers' | 'another' | 'unproven';

export interface Finding {
  readonly whose: Whose;
  /** The references to a Patient that nothing here explains. */
  readonly unknown: readonly string[];
}

/** Every resource in any JSON, however it is wrapped. Contained ones go with their container. */
function resourcesIn(value: unknown, found: Resource[] = []): Resource[] {
  if (Array.isArray(value)) for (const one of value) resourcesIn(one, found);
  if (!isObject(value)) return found;
  if (isResource(value)) found.push(value);
  for (const key of Object.keys(value)) if (key !== 'contained') resourcesIn(value[key], found);
  return found;
}

/** Any sign of another decides, and it takes all of them to make it hers. */
const together = (all: readonly Whose[]): Whose =>
  all.includes('another')
    ? 'another'
    : all.length > 0 && !all.includes('unproven')
      ? 'hers'
      : 'unproven';

export class Attribution {
  #ids: string[] | undefined;

  /** @param holder whose ids the references are; left out for content from anywhere */
  constructor(
    private readonly replica: Replica,
    private readonly patient: Patient,
    private readonly holder?: string,
  ) {}

  of(content: unknown): Finding {
    const resources = resourcesIn(content);
    const entriesOf = groupBy(
      resources.flatMap((one) => valuesAt(one, 'entry')),
      (entry) => valuesAt(entry, 'resource')[0],
    );
    const people = new Map<string, Whose>();
    const verdicts: Whose[] = [];
    const unknown = new Set<string>();
    const byReference = (reference: string) => {
      const target = parseReference(reference);
      const name = target.form === 'literal' ? `Patient/${target.id}` : reference;
      const whose = people.get(reference) ?? people.get(name) ?? this.#ofName(name);
      if (whose === 'unproven' && !people.has(name)) unknown.add(name);
      return whose;
    };

    for (const person of resources.filter(({ resourceType }) => resourceType === 'Patient')) {
      const name = recordName(person);
      const stated = this.ofPatient(person);
      const whose = stated === 'unproven' && name ? this.#ofName(name) : stated;
      const entries = entriesOf.get(person) ?? [];
      for (const each of [name, ...entries.map((entry) => textField(entry, 'fullUrl'))]) {
        if (each !== undefined) people.set(each, whose);
      }
      verdicts.push(whose);
    }
    for (const resource of resources.filter(({ resourceType }) => resourceType !== 'Patient')) {
      const namings = namingsIn(resource).map((subject) => {
        if (subject.kind === 'patient') return this.ofPatient(subject.resource);
        if (subject.kind === 'identifier') return this.#ofNumbers([subject.identifier]);
        if (subject.kind !== 'reference') return 'unproven';
        const beside = this.#ofNumbers(subject.identifiers ?? []);
        const named = byReference(subject.reference);
        return named === 'another' || beside === 'unproven' ? named : beside;
      });
      verdicts.push(...namings);
    }
    return { whose: together(verdicts), unknown: [...unknown] };
  }

  ofPatient(resource: Resource): Whose {
    const { identifiers, details } = describePatient(resource);
    return isBornOtherwise(this.patient, details.birthDate)
      ? 'another'
      : this.#ofNumbers(identifiers);
  }

  /** Whether the holder has imported her under an id, so that another id is not hers. */
  get hasId(): boolean {
    return this.#ownIds().length > 0;
  }

  /** For text of no known form: whether it has someone's number in one of her systems, and not hers. */
  namesOnlyAnother(text: string): boolean {
    const { mirror } = this.replica;
    const hers = identifiersOf(this.patient);
    // Shorter ones are also years, doses and room numbers.
    const words = [...new Set(text.slice(0, 1 << 20).match(/[\w-]{6,64}/g))].filter((word) =>
      /\d/.test(word),
    );
    if (hers.some(({ value }) => text.includes(value))) return false;
    const systems = [...new Set(hers.map(({ system }) => system))];
    return words
      .slice(0, 1_000)
      .some((value) => systems.some((system) => bearersOf(mirror, { system, value }).length > 0));
  }

  #ofNumbers(given: readonly Identifier[]): Whose {
    const { mirror, erasures } = this.replica;
    const { patient } = this;
    const all = given.filter((one) => isPersonal(mirror, one));
    const isHers = (one: Identifier) => bearersOf(mirror, one).some(({ id }) => id === patient.id);
    const isAnothers = (one: Identifier) => bearersOf(mirror, one).length > 0 && !isHers(one);
    if (all.some(isAnothers)) return 'another';
    if (all.some(isHers)) return 'hers';
    const isDoubtful =
      all.some((one) => contradicts(mirror, one, patient)) || erasures.ofNumbers(all) !== undefined;
    return isDoubtful ? 'another' : 'unproven';
  }

  #ofName(name: string): Whose {
    const { mirror } = this.replica;
    if (this.holder === undefined) return 'unproven';
    let isAnothers = false;
    let looked = 0;
    for (const { group, key } of mirror.find(INDEX.record(this.holder, name))) {
      const asset = mirror.get(patients, group) && mirror.get(assets, group, key);
      if (group === this.patient.id && asset?.fhir?.record === name) return 'hers';
      isAnothers ||= asset !== undefined;
      if (++looked === MOST_BEARERS) break;
    }
    if (looked === MOST_BEARERS && this.#ownIds().includes(name)) return 'hers';
    return isAnothers ? 'another' : 'unproven';
  }

  #ownIds(): string[] {
    return (this.#ids ??= this.replica.mirror
      .list(assets, this.patient.id)
      .filter(
        ({ holder, fhir }) => holder === this.holder && fhir?.type === 'Patient' && fhir.source,
      )
      .flatMap(({ fhir }) => fhir?.record ?? []));
  }
}
