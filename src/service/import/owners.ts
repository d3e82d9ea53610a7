import { currentId } from '../../contract/former.js';
import { aliasKey, findPatient } from '../../contract/people.js';
import { compound, type Rows } from '../../contract/table.js';
import { patients, patientsByAlias } from '../../contract/tables.js';
import type { Subject } from '../../fhir/patient.js';
import { serverOf, type Identifier } from '../../fhir/reference.js';
import { recordName, type Resource } from '../../fhir/resource.js';
import { printable } from '../../input/printable.js';
import { aliasesOf } from '../records.js';
import type { Spool } from './spool.js';

/** In place of a Bundle: the import as a whole. */
export const ALL = '';

/** Resources that name their patient in the same way, from the same Bundle and server if any. */
export interface Group {
  readonly bundle: string;
  readonly server?: string;
  readonly subject: Extract<Subject, { kind: 'reference' | 'identifier' }>;
}

export type Owner = { readonly patient: string } | { readonly problem: string };

const onNoServer = (reference: string) => `on no server ${reference}`;

/** All that a Patient resource can be looked up by. */
export function referencesTo(patient: Resource, fullUrl?: string): string[] {
  const name = recordName(patient);
  const unplaced = name !== undefined && serverOf(fullUrl) === undefined;
  return [...aliasesOf(patient, fullUrl), ...(unplaced ? [onNoServer(name)] : [])];
}

/** Whom an institution's earlier imports meant by a reference: twice, if that is in doubt. */
export function fromEarlier(rows: Rows, institution: string, source: string, name: string) {
  const [known] = rows.list(patientsByAlias, aliasKey(institution, compound(source, name)), 1);
  if (!known) return [];
  const owner = { patient: currentId(rows, known.patient) };
  // Her namesake may have been erased since, and still counts.
  return known.ambiguous ? [owner, owner] : [owner];
}

/** Says whose records a group is. Any doubt is a problem: they must not land with another. */
export class Owners {
  readonly #byReference;
  /** By Bundle: the place of an entry that could not be read, and so may have been a Patient. */
  readonly #unread;

  constructor(
    spool: Spool,
    private readonly rows: Rows,
    private readonly institution: string,
    private readonly source: string,
  ) {
    this.#byReference = spool.lists<Owner>('owners');
    this.#unread = spool.lists<string>('unread');
  }

  async notePatient(bundle: string, references: readonly string[], owner: Owner): Promise<void> {
    for (const scope of new Set([bundle, ALL])) {
      for (const reference of references) {
        await this.#byReference.add(compound(scope, reference), owner, JSON.stringify(owner));
      }
    }
  }

  async noteUnread(bundle: string, place: string): Promise<void> {
    if (bundle !== ALL) await this.#unread.add(bundle, place);
  }

  of({ bundle, server, subject }: Group): Owner {
    if (subject.kind === 'identifier') {
      const patient = findPatient(this.rows, subject.identifier)?.id;
      return patient ? { patient } : { problem: 'No patient has the identifier that it names' };
    }
    const { reference, identifiers = [] } = subject;
    const owner = this.#resolve(reference, bundle, server);
    return 'patient' in owner && identifiers.some((one) => this.#contradicts(one, owner.patient))
      ? { problem: 'Its reference and the identifier beside it name different patients' }
      : owner;
  }

  /** A reference means the Patient in its own Bundle, else in this import, else in an earlier. */
  #resolve(reference: string, bundle: string, server?: string): Owner {
    const shown = printable(reference, 120);
    const one = ([first, second]: Owner[]) =>
      second ? { problem: `Several patients go by ${shown}` } : first;
    // A relative reference means the server of its own entry (FHIR: references in Bundles).
    const names =
      server !== undefined && reference.startsWith('Patient/')
        ? [server + reference, onNoServer(reference)]
        : [reference];

    for (const name of bundle === ALL ? [] : names) {
      const owner = one(this.#inImport(bundle, name));
      if (owner) return owner;
    }
    const [unread] = this.#unread.read(bundle);
    if (unread) return { problem: `Its Patient may be ${unread()}, which was rejected` };
    for (const name of names) {
      const earlier = () => fromEarlier(this.rows, this.institution, this.source, name);
      const owner = one(this.#inImport(ALL, name)) ?? one(earlier());
      if (owner) return owner;
    }
    return { problem: `${shown} is in neither this import nor an earlier one` };
  }

  /** No more than two, which is enough to show a doubt. */
  #inImport(scope: string, name: string): Owner[] {
    const [first, second] = this.#byReference.read(compound(scope, name));
    return [first, second].flatMap((load) => load?.() ?? []);
  }

  #contradicts(identifier: Identifier, patient: string): boolean {
    const bearer = findPatient(this.rows, identifier);
    if (bearer) return bearer.id !== patient;
    const hers = this.rows.get(patients, patient)?.identifiers ?? [];
    return hers.some(({ system }) => system === identifier.system);
  }
}
