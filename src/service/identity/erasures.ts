import type { Identifier } from '../../contract/core/inputs.js';
import type { Rows } from '../../contract/core/table.js';
import { traceOfNumber, traceOfReference } from '../../contract/patients/erasure.js';
import { recordsOf } from '../../contract/patients/merged-records.js';
import { spelledOut } from '../../contract/patients/numbering.js';
import { findPatient, laterErasure } from '../../contract/patients/patients.js';
import type { Patient } from '../../contract/patients/tables.js';
import type { Keyring } from '../../sealing/keyring.js';
import { hashOfTrace, type Traces } from '../../sealing/traces.js';
import { NoteKind, type Notes } from '../storage/notes.js';

/** By the hash of a trace: when its patient was erased. Every node keeps those of all members. */
const TRACES = new NoteKind<number>('trace').of('');
/** By patient: that a source has merged an erased record into hers. */
const HEIRS = new NoteKind<true>('heir').of('');

/** What a node knows of those who were erased, so that no routine job brings one back. */
export class Erasures {
  constructor(
    private readonly notes: Notes,
    private readonly keyring: Keyring,
    private readonly rows: Rows,
  ) {}

  keep({ at, hashes }: Traces): Promise<void> {
    const { notes } = this;
    const news = hashes.filter((hash) => (notes.get(TRACES, hash) ?? -Infinity) < at);
    return notes.write(news.map((hash) => notes.put(TRACES, hash, at)));
  }

  /** When the last bearer of any of these was erased. One that someone has now does not count. */
  ofNumbers(identifiers: readonly Identifier[]): number | undefined {
    return identifiers
      .filter((one) => !findPatient(this.rows, one))
      .flatMap((one) => spelledOut(this.rows, one))
      .map((one) => this.#timeOf(traceOfNumber(one)))
      .reduce(laterErasure, undefined);
  }

  /** @param birthDate for an id that says who is meant only together with that */
  ofReferences(holder: string, source: string, references: readonly string[], birthDate?: string) {
    return references
      .map((reference) => this.#timeOf(traceOfReference(holder, source, reference, birthDate)))
      .reduce(laterErasure, undefined);
  }

  /** For a later export that has her records, and not her Patient resource. */
  learnReferences(holder: string, source: string, references: readonly string[], at: number) {
    const texts = references.map((reference) => traceOfReference(holder, source, reference));
    return this.keep({ at, hashes: texts.map((text) => hashOfTrace(this.keyring, text)) });
  }

  /** Erased records do not come back under a patient into whose record a source has merged them. */
  isHeir(patient: Patient): boolean {
    return recordsOf(patient).some((id) => this.notes.get(HEIRS, this.notes.nameOf(id)));
  }

  async noteHeir(patient: string): Promise<void> {
    const { notes } = this;
    const name = notes.nameOf(patient);
    if (!notes.get(HEIRS, name)) await notes.write([notes.put(HEIRS, name, true, patient)]);
  }

  #timeOf(text: string): number | undefined {
    return this.notes.get(TRACES, hashOfTrace(this.keyring, text));
  }
}

/** Whether an erasure is one that she was deliberately enrolled after. */
export const isAfresh = (patient: Patient | undefined, erasedAt: number) =>
  (patient?.erasedAt ?? -Infinity) >= erasedAt;
