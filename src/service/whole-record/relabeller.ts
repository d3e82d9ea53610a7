import { setTimeout as sleep } from 'node:timers/promises';
import { ROOT } from '../../consent/hierarchy.js';
import { OPERATOR } from '../../contract/core/caller.js';
import { speaksFor } from '../../contract/core/context.js';
import { consortia } from '../../contract/governance/tables.js';
import { patients } from '../../contract/patients/tables.js';
import {
  dependsOnTable,
  isLabelled,
  labellingOf,
  type LabelsOutdated,
} from '../../contract/records/labelling.js';
import { assets } from '../../contract/records/tables.js';
import { isRefusal } from '../../errors.js';
import { Background } from '../commit/background.js';
import type { Job } from '../commit/pace.js';
import type { Logger } from '../log.js';
import { NoteKind } from '../storage/notes.js';
import { WholeRecord, type WholeRecordParts } from './whole-record.js';

const POLL_MS = 2_000;
const WAIT_FOR_HOLDER_MS = 20_000;

/** By holder: the digest by which all its patients have been labelled. */
const FINISHED = new NoteKind<string>('labelled');

/** Labels stored records again when the code table, or the release, is not the one that labelled them. */
export class Relabeller {
  readonly #background: Background;

  constructor(
    private readonly parts: WholeRecordParts & { readonly member: string; readonly log: Logger },
  ) {
    this.#background = new Background(parts.log, 'labelling');
  }

  /**
   * Tells the ledger of this node's table, and then goes through its patients in the background.
   * Each has a stamp, so a restart goes on where this stopped.
   */
  async start(): Promise<void> {
    // On Fabric the other members may not be up. Until they are told, this node delivers nothing.
    if (this.parts.member === ROOT) await this.#announce().catch(() => undefined);
    // It goes on looking, since a mirror may be catching up, and a member may join.
    this.#background.start(async () => {
      await this.#announce();
      for (const holder of this.#holders) await this.#sweep(holder);
    }, POLL_MS);
  }

  stop(): Promise<void> {
    return this.#background.stop();
  }

  /** Resolves once a patient whom someone is waiting for has had her turn, here or at another member. */
  async awaitTurn(outdated: LabelsOutdated): Promise<void> {
    const { patient, holder } = outdated;
    const { batcher, member } = this.parts;
    if (speaksFor(member, holder)) await this.label(patient, holder);
    else await batcher.submit(OPERATOR, 'requestLabelling', { patient, holder });
    const end = Date.now() + WAIT_FOR_HOLDER_MS;
    while (this.#isDue(patient, holder)) {
      if (Date.now() > end) throw outdated;
      await sleep(25);
    }
  }

  /** The task that a merge, or another member, has left. */
  async perform(patient: string, holder: string): Promise<void> {
    await this.label(patient, holder);
    await this.parts.batcher.submit(OPERATOR, 'requestLabelling', { patient, holder });
  }

  async label(patient: string, holder: string, job?: Job): Promise<void> {
    await this.parts.records.inTurn(patient, async () => {
      if (!this.#isDue(patient, holder)) return;
      try {
        const whole = await new WholeRecord({ ...this.parts, job }, patient, holder).read([]);
        await whole.commitLabels();
        await whole.commitCompanions();
      } catch (error) {
        // Unless she was erased or merged meanwhile.
        if (!isRefusal(error) || this.#isDue(patient, holder)) throw error;
      }
    });
  }

  #isDue(patient: string, holder: string): boolean {
    const { mirror } = this.parts.replica;
    return mirror.get(patients, patient) !== undefined && !isLabelled(mirror, patient, holder);
  }

  get #holders(): string[] {
    const { replica, member } = this.parts;
    return (replica.mirror.get(consortia, '')?.members ?? []).filter((one) =>
      speaksFor(member, one),
    );
  }

  async #announce(): Promise<void> {
    const { replica, batcher, records } = this.parts;
    const { notes, mirror } = replica;
    const digest = records.labellingDigest;
    for (const id of this.#holders.filter((holder) => labellingOf(mirror, holder) !== digest)) {
      await notes.write([notes.remove(FINISHED.of(id), notes.nameOf())]);
      await batcher.submit({ kind: 'institution', id }, 'announceLabelling', { digest });
    }
  }

  async #sweep(holder: string): Promise<void> {
    const { replica, records, batcher, log } = this.parts;
    const { mirror, notes, keys } = replica;
    const digest = records.labellingDigest;
    const isFounding = !Object.hasOwn(mirror.get(consortia, '')?.labelling ?? {}, holder);
    if (isFounding || notes.get(FINISHED.of(holder), notes.nameOf()) === digest) return;
    log.info('labelling stored records again');
    const job = batcher.pace.job();
    const isDue = (patient: string) =>
      this.#isDue(patient, holder) &&
      mirror.list(assets, patient).some((one) => one.holder === holder && dependsOnTable(one));
    if (!(await this.#background.walk(keys, isDue, (one) => this.label(one, holder, job)))) return;
    await notes.write([notes.put(FINISHED.of(holder), notes.nameOf(), digest)]);
    log.info('all stored records are labelled');
  }
}
