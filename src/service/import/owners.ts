import type { Subject as Position } from '../../contract/core/inputs.js';
import { compound, type Rows } from '../../contract/core/table.js';
import { subjectNow } from '../../contract/patients/merged-records.js';
import { isPersonal, sameIdentifier, sameSystem } from '../../contract/patients/numbering.js';
import {
  aliasKey,
  findPatient,
  findSubject,
  identifiersOf,
  meantBy,
} from '../../contract/patients/patients.js';
import { patients, type Patient } from '../../contract/patients/tables.js';
import type { Subject } from '../../fhir/resources/patient.js';
import { serverOf, type Identifier } from '../../fhir/resources/reference.js';
import { recordName, type Resource } from '../../fhir/resources/resource.js';
import { isUniqueName } from '../../fhir/resources/versions.js';
import { printable } from '../../input/printable.js';
import { isAfresh } from '../identity/erasures.js';
import { aliasesOf } from '../whole-record/records.js';
import { SharedResources } from '../whole-record/shared.js';
import type { Run } from './run.js';
import type { Spool } from './spool.js';

/** In place of a Bundle: the import as a whole. */
export const ALL = '';

/** Resources that name their patient in the same way, from the same Bundle and server if any. */
export interface Group {
  readonly bundle: string;
  readonly server?: string;
  readonly subject: Exclude<Subject, { kind: 'none' }>;
}

/** Why records go to no patient. A review's may have been discarded by its answer. */
export type Unplaced =
  | {
      readonly problem: string;
      /** Set if nobody is known by that name: the numbers that came with it. */
      readonly numbers?: readonly Identifier[];
    }
  | { readonly review: string }
  | { readonly erased: true };

export type Owner = { readonly patient: string; readonly subject: Position } | Unplaced;

const onNoServer = (reference: string) => `on no server ${reference}`;

/** All that a Patient resource can be looked up by. */
export function referencesTo(patient: Resource, fullUrl?: string): string[] {
  const name = recordName(patient);
  const unplaced = name !== undefined && serverOf(fullUrl) === undefined;
  return [...aliasesOf(patient, fullUrl), ...(unplaced ? [onNoServer(name)] : [])];
}

/** A relative reference means the server of its own entry (FHIR: references in Bundles). */
export const namesFor = (reference: string, server?: string) =>
  server !== undefined && reference.startsWith('Patient/')
    ? [server + reference, onNoServer(reference)]
    : [reference];

/** Whom an institution's earlier imports meant by a reference: two, if that is in doubt. */
export const fromEarlier = (rows: Rows, institution: string, source: string, name: string) =>
  meantBy(rows, aliasKey(institution, compound(source, name)));

/** Whether a number is another's, or is in a system in which hers is another. */
export function contradicts(rows: Rows, identifier: Identifier, patient: Patient): boolean {
  if (!isPersonal(rows, identifier)) return false;
  const hers = patient.identifiers.filter((own) => sameSystem(rows, own, identifier));
  const bearer = findPatient(rows, identifier);
  if (bearer && bearer.id !== patient.id) {
    // One number in two spellings may have made two records of her.
    return !identifiersOf(patient).some((own) => sameIdentifier(rows, own, identifier));
  }
  return hers.length > 0 && !hers.some(({ value }) => value === identifier.value);
}

/** Says whose records a group is. Any doubt is a problem: they must not land with another. */
export class Owners {
  readonly #byReference;
  /** By Bundle: the place of an entry that could not be read, and so may have been a Patient. */
  readonly #unread;
  readonly #patientsInBundle;

  constructor(
    spool: Pick<Spool, 'lists'>,
    private readonly run: Pick<Run, 'replica' | 'heldBack' | 'holder' | 'source'>,
  ) {
    this.#byReference = spool.lists<Owner>('owners');
    this.#unread = spool.lists<string>('unread');
    this.#patientsInBundle = spool.lists<true>('patients in bundle');
  }

  async countPatient(bundle: string): Promise<void> {
    if (bundle !== ALL) await this.#patientsInBundle.add(bundle, true);
  }

  /** Whether a Bundle has one Patient, as a document has whose ids are its own. */
  isAboutOne(bundle: string): boolean {
    const [first, second] = this.#patientsInBundle.read(bundle);
    return first !== undefined && second === undefined;
  }

  /** Whose a Bundle is that is about one person. */
  soleIn(bundle: string): Owner | undefined {
    const [first, second] = this.#byReference.read(bundle);
    return second ? undefined : first?.();
  }

  async notePatient(bundle: string, references: readonly string[], owner: Owner): Promise<void> {
    const key = 'patient' in owner ? owner.patient : JSON.stringify(owner);
    if (bundle !== ALL) await this.#byReference.add(bundle, owner, key);
    for (const scope of new Set([bundle, ALL])) {
      for (const reference of references) {
        await this.#byReference.add(compound(scope, reference), owner, key);
      }
    }
  }

  async noteUnread(bundle: string, place: string): Promise<void> {
    if (bundle !== ALL) await this.#unread.add(bundle, place);
  }

  of({ bundle, server, subject }: Group): Owner {
    if (subject.kind === 'unclear') return { problem: subject.reason };
    if (subject.kind === 'identifier') return this.#byNumber(subject.identifier);
    const { heldBack, source, replica } = this.run;
    const { reference, identifiers = [] } = subject;
    const owner = this.#resolve(reference, bundle, server);
    const patient = 'patient' in owner ? replica.mirror.get(patients, owner.patient) : undefined;
    if ('numbers' in owner && owner.numbers)
      return { ...owner, numbers: [...identifiers, ...owner.numbers] };
    if (!patient) return owner;
    const isAnswered = (one: Identifier) =>
      heldBack.claimOn(source, one)?.answered?.subject?.patient === patient.id;
    return identifiers.some((one) => contradicts(replica.mirror, one, patient) && !isAnswered(one))
      ? { problem: 'Its reference and the identifier beside it name different patients' }
      : owner;
  }

  #byNumber(identifier: Identifier): Owner {
    const { heldBack, source, replica } = this.run;
    const { mirror, erasures } = replica;
    if (!isPersonal(mirror, identifier)) {
      return { problem: 'The identifier that it names is a placeholder, or one that people share' };
    }
    const subject = findSubject(mirror, identifier);
    const review = heldBack.claimOn(source, identifier);
    const answered = review?.answered?.subject && subjectNow(mirror, review.answered.subject);
    if (subject && review && answered?.patient !== subject.patient) {
      return { problem: `Two people have the identifier that it names: see review ${review.id}` };
    }
    const found = subject ?? answered;
    if (found) return { patient: found.patient, subject: found };
    if (erasures.ofNumbers([identifier]) !== undefined) return { erased: true };
    return review
      ? { review: review.id }
      : { problem: 'No patient has the identifier that it names', numbers: [identifier] };
  }

  /** A reference means the Patient in its own Bundle, else in this import, else in an earlier. */
  #resolve(reference: string, bundle: string, server?: string): Owner {
    const shown = printable(reference, 120);
    const one = ([first, second]: Owner[]) =>
      second ? { problem: `Several patients go by ${shown}` } : first;
    const names = [...namesFor(reference, server), ...this.#onOwnServer(reference)];

    for (const name of bundle === ALL ? [] : names) {
      const owner = one(this.#inImport(bundle, name));
      if (owner) return owner;
    }
    const [unread] = this.#unread.read(bundle);
    if (unread) return { problem: `Its Patient may be ${unread()}, which was rejected` };
    for (const name of names) {
      const owner = one(this.#inImport(ALL, name)) ?? one(this.#inEarlier(name));
      if (owner) return owner;
    }
    const hint = serverOf(reference)
      ? "; if that is this source's own server, give it as `base`"
      : '';
    return { problem: `${shown} is in neither this import nor an earlier one${hint}`, numbers: [] };
  }

  /** A bulk export's Patients have no address, and its references to them may. */
  #onOwnServer(reference: string): string[] {
    const server = serverOf(reference);
    if (server === undefined) return [];
    const { replica, holder, source } = this.run;
    const { bases } = new SharedResources(replica.notes, holder).sourceOf(source);
    const name = reference.slice(server.length);
    return bases.includes(server) || isUniqueName(name) ? [onNoServer(name)] : [];
  }

  /** No more than two, which is enough to show a doubt. */
  #inImport(scope: string, name: string): Owner[] {
    const [first, second] = this.#byReference.read(compound(scope, name));
    return [first, second].flatMap((load) => load?.() ?? []);
  }

  #inEarlier(name: string): Owner[] {
    const { heldBack, holder, source, replica } = this.run;
    const review = heldBack.claimOn(source, name);
    // The id may have gone to someone else, whose records must not follow it to its last bearer.
    if (review && !review.answered?.subject) return [{ review: review.id }];
    const known = fromEarlier(replica.mirror, holder, source, name);
    const erasedAt = replica.erasures.ofReferences(holder, source, [name]);
    const isErased =
      erasedAt !== undefined &&
      !known.some(({ patient }) => isAfresh(replica.mirror.get(patients, patient), erasedAt));
    const owners = known.map((subject) => ({ patient: subject.patient, subject }));
    return isErased ? [...owners, { erased: true }] : owners;
  }
}
