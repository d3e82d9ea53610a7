// Says who each Patient resource of an import is: someone enrolled, someone new, someone erased, or
// someone to ask about.
import type { Identifier, Subject } from '../../contract/core/inputs.js';
import { compound } from '../../contract/core/table.js';
import { conflictWith, type Conflict } from '../../contract/patients/matching.js';
import { patientNow } from '../../contract/patients/merged-records.js';
import { isShared } from '../../contract/patients/numbering.js';
import { bearersOf } from '../../contract/patients/patients.js';
import type { Patient } from '../../contract/patients/tables.js';
import { isRefusal } from '../../errors.js';
import {
  describePatient,
  linksOf,
  nameToEnrol,
  type Description,
} from '../../fhir/resources/patient.js';
import { serverOf } from '../../fhir/resources/reference.js';
import { recordName, type Resource } from '../../fhir/resources/resource.js';
import { isUniqueName } from '../../fhir/resources/versions.js';
import { isAfresh } from '../identity/erasures.js';
import type { Person, Review } from '../identity/held-back.js';
import { bearerIfPlain, formerBearer, isRounded, plainForms } from '../identity/numbers.js';
import { detailsOf } from '../identity/on-file.js';
import { fromEarlier, namesFor, referencesTo, type Owner } from './owners.js';
import type { Run } from './run.js';
import type { Spooled } from './spool.js';

const NO_IDENTIFIER = 'A Patient needs an identifier with a system and a value';

/** One Patient resource. */
export class Enrolment {
  readonly references: string[];
  readonly #description: Description;
  readonly #person: Person;
  readonly #bearers: Patient[];

  constructor(
    private readonly run: Run,
    private readonly spooled: Spooled,
    private readonly resource: Resource,
  ) {
    const { mirror } = run.replica;
    const all = describePatient(resource);
    const identifiers = all.identifiers.filter(
      (one) => !isShared(mirror, one) && !isRounded(one.value),
    );
    const shared = [...all.shared, ...all.identifiers.filter((one) => isShared(mirror, one))];
    const placeholders = [
      ...all.placeholders,
      ...all.identifiers.filter(({ value }) => isRounded(value)),
    ];
    this.#description = { ...all, identifiers, shared, placeholders };
    this.references = referencesTo(resource, spooled.fullUrl);
    this.#bearers = identifiers.flatMap((one) => bearersOf(mirror, one));
    const { birthDate } = all.details;
    const record = recordName(resource);
    this.#person = { source: run.source, record, identifiers, name: nameToEnrol(all), birthDate };
  }

  async settle(): Promise<Owner> {
    const { heldBack, tally } = this.run;
    const { identifiers, shared, placeholders } = this.#description;
    const why =
      placeholders.length > 0
        ? 'a placeholder, or a number that a spreadsheet has rounded'
        : 'a number that people share';
    if (identifiers.length === 0) {
      const hasSome = placeholders.length + shared.length > 0;
      return { problem: hasSome ? `${NO_IDENTIFIER}, and not ${why}` : NO_IDENTIFIER };
    }
    if (placeholders.length > 0)
      tally.note(this.spooled.place, `One of its identifiers is ${why}, and is left out`);

    const erasedAt = this.#erasedAt();
    if (erasedAt !== undefined && !this.#isOfSomeoneLiving()) return this.#passOver(erasedAt);
    const review = heldBack.get(heldBack.idOf(this.#person));
    if (review && !review.answered?.subject) return { review: review.id };
    try {
      const owner =
        (review ? undefined : await this.#doubtOfNumbers()) ?? (await this.#match(review));
      if (erasedAt !== undefined && 'patient' in owner)
        await this.#noteHeir(owner.patient, erasedAt);
      return owner;
    } catch (error) {
      if (isRefusal(error)) return { problem: error.message };
      throw error;
    }
  }

  /** When someone was erased whom it names by a number, or, if none leads to anyone, in another way. */
  #erasedAt(): number | undefined {
    const { replica, holder, source } = this.run;
    const { erasures, mirror } = replica;
    const { identifiers, details } = this.#description;
    const byNumber = erasures.ofNumbers(identifiers);
    if (byNumber !== undefined || this.#bearers.length > 0) return byNumber;

    const server = serverOf(this.spooled.fullUrl);
    const unknown = (names: readonly string[]) =>
      names.some((name) => fromEarlier(mirror, holder, source, name).length > 0) ? [] : names;
    const links = linksOf(this.resource).map(({ other }) => other);
    const linkedNumbers = links.flatMap((other) =>
      other.kind === 'identifier' ? other.identifier : [],
    );
    const linkedNames = links.flatMap((other) =>
      other.kind === 'reference' ? unknown(namesFor(other.reference, server)) : [],
    );
    // Everyone may be Patient/1 in a Bundle of their own.
    const isLocal = this.spooled.local && !server && !isUniqueName(this.#person.record);
    const byId = isLocal
      ? erasures.ofReferences(holder, source, this.references, details.birthDate ?? 'unknown')
      : erasures.ofReferences(holder, source, unknown(this.references));
    return (
      byId ??
      erasures.ofNumbers([...plainForms(identifiers), ...linkedNumbers]) ??
      erasures.ofReferences(holder, source, linkedNames)
    );
  }

  /** With a number of someone erased, it is filed only with a patient whom all else bears out. */
  #isOfSomeoneLiving(): boolean {
    const { replica, holder, source } = this.run;
    const { identifiers, details } = this.#description;
    const known = this.references.flatMap((name) =>
      fromEarlier(replica.mirror, holder, source, name),
    );
    return this.#bearers.some((bearer) => {
      const isKnownRecord = known.some(({ patient }) => patient === bearer.id);
      const claim = { identifiers, details, name: this.#person.name, isKnownRecord };
      const described = { ...bearer, details: detailsOf(replica, bearer) };
      return !conflictWith(replica.mirror, described, {
        ...claim,
        isAtHome: bearer.home === holder,
      });
    });
  }

  async #passOver(erasedAt: number): Promise<Owner> {
    const { replica, holder, source, tally } = this.run;
    const server = serverOf(this.spooled.fullUrl);
    const successors = linksOf(this.resource)
      .flatMap(({ other }) => (other.kind === 'reference' ? namesFor(other.reference, server) : []))
      .filter((name) => fromEarlier(replica.mirror, holder, source, name).length === 0);
    const lasting = [...this.references, ...successors].filter((name) => !name.startsWith('urn:'));
    await replica.erasures.learnReferences(holder, source, lasting, erasedAt);
    tally.note(
      this.spooled.place,
      'This patient was erased, so she and her records are passed over',
    );
    return { erased: true };
  }

  async #noteHeir(id: string, erasedAt: number): Promise<void> {
    const { replica, tally } = this.run;
    if (isAfresh(patientNow(replica.mirror, id), erasedAt)) return;
    await replica.erasures.noteHeir(id);
    tally.note(
      this.spooled.place,
      "It has an erased patient's number too, which is left out with that one's records",
    );
  }

  /** For one whose numbers lead to nobody, and yet are not new. */
  async #doubtOfNumbers(): Promise<Owner | undefined> {
    const { mirror } = this.run.replica;
    const { identifiers } = this.#description;
    if (this.#bearers.length > 0) return undefined;
    const [former] = identifiers.flatMap((one) => formerBearer(mirror, one) ?? []);
    if (former) return this.#holdBack('retired', [former]);
    const [plain] = identifiers.flatMap((one) => bearerIfPlain(mirror, one) ?? []);
    if (plain) return this.#holdBack('reformatted', [plain]);
    if (plainForms(identifiers).length > 0) {
      this.run.tally.note(
        this.spooled.place,
        'Its number looks as if a spreadsheet has reformatted it',
      );
    }
    return undefined;
  }

  async #match(review?: Review): Promise<Owner> {
    const { replica, batcher, caller, source, tally } = this.run;
    const { mirror, erasures } = replica;
    const { identifiers, old, shared, details } = this.#description;
    const aliases = this.references.map((reference) => compound(source, reference));
    const known = this.references
      .flatMap((name) => fromEarlier(mirror, caller.id, source, name))
      .flatMap(({ patient }) => patientNow(mirror, patient) ?? []);
    const onFile = [...this.#bearers, ...known].flatMap((one) => {
      const found = one.details ? undefined : detailsOf(replica, one);
      return found ? [[one.id, found] as const] : [];
    });
    const isUsable = (one: Identifier) => {
      const erasedAt = erasures.ofNumbers([one]);
      const isErased =
        erasedAt !== undefined && !this.#bearers.some((her) => isAfresh(her, erasedAt));
      return !isErased && !formerBearer(mirror, one) && !bearerIfPlain(mirror, one);
    };
    const input = {
      ...{ identifiers: identifiers.filter(isUsable), old, shared, details, aliases },
      name: this.#person.name,
      onFile: Object.fromEntries(onFile),
      isLinked: linksOf(this.resource).length > 0,
      answer: review?.answered?.subject,
      rebind: review !== undefined && review.misfiled.length > 0,
    };
    const match = await batcher.submit(caller, 'importPatient', input, { bulk: this.run.job });
    if ('conflict' in match) return this.#holdBack(match.conflict, match.with as Review['with']);
    if (match.enrolled) tally.report.patientsEnrolled += 1;
    tally.report.mergesProposed += match.proposed;
    return { patient: match.patient, subject: match.subject };
  }

  async #holdBack(conflict: Conflict, others: readonly [Subject, ...Subject[]]): Promise<Owner> {
    const { heldBack, batcher, caller, replica } = this.run;
    const id = heldBack.idOf(this.#person);
    if (heldBack.get(id)) return { review: id };
    const references = this.references.filter((name) => !name.startsWith('urn:'));
    const createdAt = replica.mirror.now();
    await heldBack.store({
      id,
      person: this.#person,
      conflict,
      with: others,
      references,
      misfiled: [],
      createdAt,
    });
    await batcher.submit(
      caller,
      'noteReview',
      { action: 'holdBack', review: id },
      { bulk: this.run.job },
    );
    return { review: id };
  }
}
