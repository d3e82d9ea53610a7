import { OPERATOR } from '../../contract/core/caller.js';
import { speaksFor } from '../../contract/core/context.js';
import type { Table } from '../../contract/core/table.js';
import { delegations, wards } from '../../contract/delegations/tables.js';
import { forms } from '../../contract/documents/forms.js';
import { consortia, type Consortium } from '../../contract/governance/tables.js';
import { outboxes } from '../../contract/notices/outbox.js';
import { holdsAny } from '../../contract/obligations/copies.js';
import { confidentialAgeOf } from '../../contract/patients/ages.js';
import { patients } from '../../contract/patients/tables.js';
import { assets } from '../../contract/records/tables.js';
import { detailsOf } from '../identity/on-file.js';
import type { Logger } from '../log.js';
import { NoteKind } from '../storage/notes.js';
import type { Replica } from '../storage/replica.js';
import { Background } from './background.js';
import type { Batcher } from './batcher.js';
import type { Job } from './pace.js';

const POLL_MS = 200;

/** Raise this with any release that decides stored rules more strictly. Release 0.1.0 was 1. */
const DECISION_VERSION = 2;

/** The premises on which all patients were last reviewed. */
const REVIEWED = new NoteKind<string>('reviewed').of('');

const premisesOf = (consortium: Consortium) =>
  JSON.stringify([
    DECISION_VERSION,
    consortium.members,
    consortium.emergency,
    confidentialAgeOf(consortium),
  ]);

interface Parts {
  readonly member: string;
  readonly replica: Replica;
  readonly batcher: Batcher;
  readonly log: Logger;
}

/**
 * When what all decisions rest on changes, access ends at once, and no patient's rows are touched.
 * This then goes through the patients, so that the obligations follow.
 */
export class Sweep {
  readonly #background: Background;
  #reviewed: string | undefined;

  constructor(private readonly parts: Parts) {
    this.#background = new Background(parts.log, 'reviewing patients');
  }

  start(): void {
    const { notes } = this.parts.replica;
    this.#reviewed = notes.get(REVIEWED, notes.nameOf());
    this.#background.start(() => this.#sweep(), POLL_MS);
  }

  stop(): Promise<void> {
    return this.#background.stop();
  }

  /** False while patients are still waiting for their turn. */
  get isCurrent(): boolean {
    const consortium = this.parts.replica.mirror.get(consortia, '');
    return !consortium || premisesOf(consortium) === this.#reviewed;
  }

  /** Reviewing twice does no harm, so one that is cut short simply begins again. */
  async #sweep(): Promise<void> {
    const { mirror, notes, keys } = this.parts.replica;
    const consortium = mirror.get(consortia, '');
    if (!consortium || this.isCurrent) return;
    const job = this.parts.batcher.pace.job();
    const isConcerned = (id: string) => this.#isConcerned(id, consortium);
    if (!(await this.#background.walk(keys, isConcerned, (id) => this.#review(id, job)))) return;
    const premises = premisesOf(consortium);
    await notes.write([notes.put(REVIEWED, notes.nameOf(), premises)]);
    this.#reviewed = premises;
  }

  #isConcerned(id: string, { members }: Consortium): boolean {
    const { replica, member } = this.parts;
    const { mirror } = replica;
    const patient = mirror.get(patients, id);
    if (!patient || (members.includes(patient.home) && !speaksFor(member, patient.home)))
      return false;
    const has = (table: Table<unknown>) => mirror.list(table, id, 1).length > 0;
    // She may have died, which release 0.1.0 did not note.
    const mayHaveDied = !patient.details && (has(outboxes) || has(wards));
    return holdsAny(mirror, id) || has(delegations) || has(forms) || mayHaveDied;
  }

  async #review(id: string, bulk: Job): Promise<void> {
    const { replica, batcher } = this.parts;
    const patient = replica.mirror.get(patients, id);
    const isOnFile =
      patient !== undefined &&
      !patient.details &&
      replica.mirror
        .list(assets, id)
        .some(({ holder, fhir }) => holder === patient.home && fhir?.type === 'Patient');
    const details = isOnFile ? detailsOf(replica, patient) : undefined;
    await batcher.submit(OPERATOR, 'reviewPatient', { patient: id, details }, { bulk });
  }
}
