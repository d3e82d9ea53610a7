// Labels spread through a whole record, but most new resources touch nothing that has one. For a
// long record a note says what they would have to touch, which spares reading it.
import { patients } from '../../contract/patients/tables.js';
import { sensitiveWrites } from '../../contract/records/history.js';
import { isLabelled } from '../../contract/records/labelling.js';
import type { Frontier } from '../../fhir/labelling/labelling.js';
import { NoteKind } from '../storage/notes.js';
import type { Replica } from '../storage/replica.js';

const FRONTIERS = new NoteKind<{ stamp: string; frontier: Frontier }>('frontier');

export class Frontiers {
  /** The records that she was made of when this was made. */
  readonly #records: string;

  constructor(
    private readonly replica: Replica,
    private readonly patient: string,
    private readonly holder: string,
    private readonly labellingDigest: string,
  ) {
    this.#records = JSON.stringify(replica.mirror.get(patients, patient)?.former ?? []);
  }

  /** Undefined if there is none, or her sensitive records have changed since. */
  get current(): Frontier | undefined {
    const { notes, mirror } = this.replica;
    const note = notes.get(FRONTIERS.of(this.holder), notes.nameOf(this.patient));
    const isCurrent = note?.stamp === this.#stamp && isLabelled(mirror, this.patient, this.holder);
    return isCurrent ? note.frontier : undefined;
  }

  /** Once the labels from which it follows are committed. */
  keep(frontier: Frontier): Promise<void> {
    const { notes } = this.replica;
    const { patient, holder } = this;
    const note = { stamp: this.#stamp, frontier };
    return notes.write([notes.put(FRONTIERS.of(holder), notes.nameOf(patient), note, patient)]);
  }

  get #stamp(): string {
    const writes = this.replica.mirror.get(sensitiveWrites, this.patient) ?? 0;
    return `${this.labellingDigest} ${this.#records} ${writes}`;
  }
}
