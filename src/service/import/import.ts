import type { Account } from '../../contract/caller.js';
import { compound } from '../../contract/table.js';
import { isRefusal, PlacetError } from '../../errors.js';
import { textField } from '../../fhir/json.js';
import { describePatient, subjectOf } from '../../fhir/patient.js';
import { serverOf } from '../../fhir/reference.js';
import { R4_TYPES } from '../../fhir/resource-types.js';
import { isResource, normaliseReference, type Resource } from '../../fhir/resource.js';
import { NO_RESOURCE } from '../../input/bundle.js';
import { giveWay } from '../../input/give-way.js';
import { stringifyJson } from '../../input/json.js';
import { printable } from '../../input/printable.js';
import { readResources, type ReadItem, type Source } from '../../input/resources.js';
import type { NodeLimits } from '../settings.js';
import { Filing, type FilingParts } from './filing.js';
import { ALL, Owners, referencesTo, type Group, type Owner } from './owners.js';
import { Tally, type ImportReport } from './report.js';
import { Spool } from './spool.js';
import type { Spooled } from './versions.js';

/** How many are under way together, so that they share flushes. */
const ENROLMENTS_AT_ONCE = 128;
const PATIENTS_AT_ONCE = 32;

export interface ImportParts extends FilingParts {
  readonly limits: NodeLimits;
  readonly spoolFolder: string;
}

/**
 * One import. It reads everything into a spool first, so the order of files does not matter and
 * an upload that breaks off changes nothing. Then it enrols the patients, and files each one's
 * resources together.
 */
export class Import {
  readonly tally: Tally;
  readonly #spool: Spool;
  readonly #people;
  readonly #groups;
  readonly #resources;
  readonly #owners;
  readonly #patients;
  readonly #groupsByPatient;
  #files = 0;
  /** Most resources are of the same group as the one before. */
  #lastGroup = '';

  /** @param source names the system that the resources' ids come from */
  constructor(
    private readonly parts: ImportParts,
    private readonly caller: Account,
    private readonly source: string,
  ) {
    this.tally = new Tally(parts.limits.listedRejections);
    this.#spool = new Spool(parts.spoolFolder);
    this.#people = this.#spool.lists<Spooled & { bundle: string }>('people');
    this.#groups = this.#spool.lists<Group>('groups');
    this.#resources = this.#spool.lists<Spooled>('resources');
    this.#owners = new Owners(this.#spool, parts.replica.mirror, caller.id, source);
    this.#patients = this.#spool.lists<string>('patients');
    this.#groupsByPatient = this.#spool.lists<string>('groups by patient');
  }

  async read(sources: AsyncIterable<Source> | Iterable<Source>): Promise<void> {
    let anyResource = false;
    for await (const source of sources) {
      this.#files += 1;
      for await (const item of readResources(source, this.parts.limits)) {
        await this.parts.batcher.pace.turn();
        this.tally.report.resources += 1;
        anyResource = (await this.#sort(item)) || anyResource;
      }
    }
    const [first] = this.tally.report.rejections;
    if (this.#files === 0 || (!anyResource && first)) {
      const cause = first ? `${first.place}: ${first.reason}` : 'there is no file in it';
      throw new PlacetError('invalid-input', `The upload holds no FHIR resource: ${cause}`);
    }
    await this.#spool.flush();
  }

  async commit(): Promise<ImportReport> {
    await inParallel(this.#people.read(ALL), ENROLMENTS_AT_ONCE, (load) => this.#enrol(load()));
    await this.#spool.flush();
    for (const load of this.#groups.read(ALL)) await this.#assign(load());
    await this.#spool.flush();
    await inParallel(this.#patients.read(ALL), PATIENTS_AT_ONCE, (load) => {
      const filing = new Filing(this.parts, this.caller, this.source, this.tally, load());
      return filing.run(this.#resourcesOf(load()));
    });
    return this.tally.report;
  }

  discard(): Promise<void> {
    return this.#spool.discard();
  }

  /** Settles an item, or spools it. False if it is not a resource at all. */
  async #sort(item: ReadItem): Promise<boolean> {
    const { place } = item;
    const bundle = item.bundle === undefined ? ALL : `${this.#files} ${item.bundle}`;
    // A type that is only nearly right would be filed under another, and escape the rules on it.
    if ('problem' in item || !isResource(item.value) || !R4_TYPES.has(item.value.resourceType)) {
      const problem = 'problem' in item ? item.problem : typeProblem(item.value);
      this.tally.reject(place, problem);
      if (problem !== NO_RESOURCE) await this.#owners.noteUnread(bundle, place);
      return false;
    }
    const resource = item.value;
    const fullUrl = item.fullUrl === undefined ? undefined : normaliseReference(item.fullUrl);
    const order = this.tally.report.resources;
    const spooled = { place, order, fullUrl, text: stringifyJson(resource) };
    const subject = resource.resourceType === 'Patient' ? undefined : subjectOf(resource);
    if (!subject) await this.#people.add(ALL, { ...spooled, bundle });
    else if (subject.kind === 'none') this.tally.passOver(resource.resourceType);
    else if (subject.kind === 'unclear') this.tally.reject(place, subject.reason);
    else {
      const group = { bundle, server: serverOf(fullUrl), subject };
      const name = JSON.stringify(group);
      if (name !== this.#lastGroup) await this.#groups.add(ALL, group, name);
      this.#lastGroup = name;
      await this.#resources.add(name, spooled);
    }
    return true;
  }

  async #enrol({ bundle, ...spooled }: Spooled & { bundle: string }): Promise<void> {
    const resource = JSON.parse(spooled.text) as Resource;
    const references = referencesTo(resource, spooled.fullUrl);
    const found = await this.#findOrEnrol(resource, references);
    if ('patient' in found) {
      await this.#resources.add(found.patient, spooled);
      await this.#patients.add(ALL, found.patient, found.patient);
    } else {
      this.tally.reject(spooled.place, found.problem);
    }
    const owner =
      'patient' in found ? found : { problem: `Its Patient, at ${spooled.place}, was rejected` };
    await this.#owners.notePatient(bundle, references, owner);
  }

  async #findOrEnrol(resource: Resource, references: string[]): Promise<Owner> {
    const { identifiers, name } = describePatient(resource);
    if (identifiers.length === 0) {
      return { problem: 'A Patient needs an identifier with a system and a value' };
    }
    const aliases = references.map((reference) => compound(this.source, reference));
    const input = { identifiers, name: name.slice(0, 512) || 'Name unknown', aliases };
    try {
      const result = await this.parts.batcher.submit(this.caller, 'importPatient', input, {
        bulk: true,
      });
      if (result.enrolled) this.tally.report.patientsEnrolled += 1;
      return { patient: result.patient };
    } catch (error) {
      if (isRefusal(error)) return { problem: error.message };
      throw error;
    }
  }

  async #assign(group: Group): Promise<void> {
    await this.parts.batcher.pace.turn();
    await giveWay();
    const name = JSON.stringify(group);
    const owner = this.#owners.of(group);
    if ('problem' in owner) {
      for (const load of this.#resources.read(name)) {
        this.tally.reject(load().place, owner.problem);
        await giveWay();
      }
      return;
    }
    await this.#groupsByPatient.add(owner.patient, name);
    await this.#patients.add(ALL, owner.patient, owner.patient);
  }

  *#resourcesOf(patient: string): Generator<() => Spooled> {
    yield* this.#resources.read(patient);
    for (const name of this.#groupsByPatient.read(patient)) yield* this.#resources.read(name());
  }
}

function typeProblem(value: unknown): string {
  const type = textField(value, 'resourceType');
  return type === undefined
    ? 'Not a FHIR resource: it has no resourceType'
    : `resourceType: FHIR R4 has none that is written "${printable(type)}"`;
}

/** Stops taking items at the first failure, and throws it once all under way have ended. */
async function inParallel<T>(items: Iterable<T>, lanes: number, work: (item: T) => Promise<void>) {
  const iterator = items[Symbol.iterator]();
  const failures: unknown[] = [];
  const lane = async () => {
    try {
      for (let next; failures.length === 0 && !(next = iterator.next()).done;) {
        await work(next.value);
      }
    } catch (error) {
      failures.push(error);
    }
  };
  await Promise.all(Array.from({ length: lanes }, lane));
  if (failures.length > 0) throw failures[0];
}
