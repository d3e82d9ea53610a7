// Carries out what an institution answers to the entries of its review list.
import { randomUUID } from 'node:crypto';
import { z } from 'zod';
import { opaqueId } from '../../consent/rule.js';
import type { Account } from '../../contract/core/caller.js';
import { identifier, type Identifier, type Subject } from '../../contract/core/inputs.js';
import { institutionParty } from '../../contract/core/table.js';
import { currentId, subjectNow } from '../../contract/patients/merged-records.js';
import { findSubject } from '../../contract/patients/patients.js';
import { patients } from '../../contract/patients/tables.js';
import {
  ANSWERS,
  locationOf,
  ownerAfter,
  recordReviews,
  retractions,
  waitingIn,
  type Answer,
  type RecordReview,
} from '../../contract/records/retractions.js';
import { invalid, isRefusal, PlacetError } from '../../errors.js';
import type { Resource } from '../../fhir/resources/resource.js';
import type { Batcher } from '../commit/batcher.js';
import { chunksOf } from '../../input/chunks.js';
import type { Import } from '../import/import.js';
import type { ImportReport } from '../import/report.js';
import type { Replica } from '../storage/replica.js';
import type { Records } from '../whole-record/records.js';
import { HeldBack, type Review } from './held-back.js';

export const reviewAnswer = z.strictObject({
  answer: z.enum(ANSWERS),
  identifier: identifier
    .optional()
    .describe(
      'For another person who has no number of their own: a new one, or the one they are enrolled under',
    ),
  records: z.array(opaqueId).min(1).optional().describe('For a review of records: only these'),
});
type Given = z.output<typeof reviewAnswer>;

interface Parts {
  readonly replica: Replica;
  readonly batcher: Batcher;
  readonly records: Records;
  readonly withImport: <T>(
    caller: Account,
    source: string,
    run: (job: Import) => Promise<T>,
  ) => Promise<T>;
}

const noSuchReview = () => new PlacetError('not-found', 'You have no review with this id');

export class Reviews {
  constructor(private readonly parts: Parts) {}

  heldBackAt(institution: string): HeldBack {
    return new HeldBack(this.parts.replica.notes, institution);
  }

  async answer(
    caller: Account,
    id: string,
    given: Given,
  ): Promise<{ waiting: number; report?: ImportReport }> {
    const { replica, records, withImport } = this.parts;
    const ofRecords = replica.mirror.get(recordReviews, institutionParty(caller.id), id);
    if (ofRecords) return { waiting: await this.#settle(caller, ofRecords, given) };
    if (given.records)
      throw invalid('records', 'this review is of a patient, with all her records');
    const heldBack = this.heldBackAt(caller.id);
    return records.inTurn(`review ${id}`, async () => {
      const asked = heldBack.get(id);
      if (!asked) throw noSuchReview();
      // The same answer again finishes what a crash has cut short.
      if (asked.answered && asked.answered.answer !== given.answer) {
        throw new PlacetError('already-answered', 'It has another answer; take that back first');
      }
      const review = asked.answered ? asked : await this.#decide(caller, asked, given);
      for (const misfiled of review.misfiled) {
        const found = replica.mirror.get(recordReviews, institutionParty(caller.id), misfiled);
        if (found) await this.#settle(caller, found, { answer: given.answer });
      }
      if (given.answer === 'discard') {
        await heldBack.dropResources(review);
        return { waiting: 0 };
      }
      const report = await withImport(caller, review.person.source, async (job) => {
        await job.resume(heldBack.resourcesOf(review));
        return job.commit();
      });
      await heldBack.dropResources(review);
      return { waiting: 0, report };
    });
  }

  /** The next import that has this Patient holds it back again, and sets aside what was filed for it. */
  async reopen(caller: Account, id: string): Promise<void> {
    const heldBack = this.heldBackAt(caller.id);
    const review = heldBack.get(id);
    if (!review) throw noSuchReview();
    if (!review.answered) throw new PlacetError('conflict', 'It has not been answered');
    await this.parts.batcher.submit(caller, 'noteReview', { action: 'reopenReview', review: id });
    await heldBack.store({ ...review, misfiled: [], answered: undefined });
  }

  async #decide(caller: Account, asked: Review, { answer, identifier }: Given): Promise<Review> {
    const { batcher, replica } = this.parts;
    if (identifier && answer !== 'another-person')
      throw invalid('identifier', 'is only for another person');
    const [first, ...others] = asked.with;
    let subject: Subject | undefined;
    if (answer === 'another-person') subject = await this.#enrol(caller, asked, identifier);
    if (answer === 'same-person') {
      subject = subjectNow(replica.mirror, first);
      for (const from of others)
        await batcher.submit(caller, 'linkPatients', { from, into: first });
    }
    await batcher.submit(caller, 'noteReview', {
      action: 'answerReview',
      review: asked.id,
      answer,
    });
    const answered = { answer, at: replica.mirror.now(), staff: caller.staff, subject };
    await this.heldBackAt(caller.id).store({ ...asked, answered });
    return { ...asked, answered };
  }

  /** Under those of its numbers that nobody has. */
  async #enrol(caller: Account, { person }: Review, own?: Identifier): Promise<Subject> {
    const { batcher, replica } = this.parts;
    const { mirror, erasures } = replica;
    const known = own && findSubject(mirror, own);
    if (known && mirror.get(patients, known.patient)?.home === caller.id) return known;
    if (known)
      throw invalid('identifier', "belongs to another member's patient", 'identifier-taken');
    const usable = person.identifiers.filter((one) => erasures.ofNumbers([one]) === undefined);
    const identifiers = [own ?? [], usable].flat();
    const erasedAt = erasures.ofNumbers(identifiers);
    const input = { identifiers, name: person.name, aliases: [], answer: 'new' as const, erasedAt };
    const match = await batcher.submit(caller, 'importPatient', input);
    if ('conflict' in match) throw new Error('Someone new was held back');
    return match.subject;
  }

  /** Returns how many still wait. */
  async #settle(caller: Account, review: RecordReview, { answer, records, identifier }: Given) {
    if (identifier) throw invalid('identifier', 'this review is of records, and enrols nobody');
    const { mirror } = this.parts.replica;
    const keyRelease = currentId(mirror, review.patient);
    return this.parts.records.inTurn(keyRelease, async () => {
      const waiting = waitingIn(mirror, review).map(({ id }) => id);
      const wanted = [...new Set(records ?? waiting)];
      if (wanted.some((id) => !waiting.includes(id))) {
        throw invalid('records', 'one of them does not wait in this review');
      }
      let left = 0;
      for (const assets of wanted.length > 0 ? chunksOf(wanted) : [[]]) {
        left = await this.#settleSome(caller, review, answer, assets);
      }
      return left;
    });
  }

  /** Content that changes hands is sealed anew, or the erasure of one would take the other's. */
  async #settleSome(caller: Account, review: RecordReview, answer: Answer, assets: string[]) {
    const { replica, batcher, records } = this.parts;
    const { mirror, vault } = replica;
    const keyRelease = currentId(mirror, review.patient);
    const owner = ownerAfter(mirror, review, answer)?.id;
    const versions = assets.flatMap(
      (id) => mirror.get(retractions, keyRelease, id)?.versions ?? [],
    );
    const resealed: Record<string, string> = {};
    for (const version of versions) {
      if (owner === undefined || locationOf(keyRelease, version).origin === owner) continue;
      const content = vault.read(keyRelease, version);
      await vault.put(owner, [[(resealed[version.blob] = randomUUID()), content]]);
      if (version.fhir?.type !== 'Patient') continue;
      const resource = JSON.parse(content.toString()) as Resource;
      await records.noteInProfile(owner, caller.id, resource, version.fhir.fullUrl);
    }
    try {
      const input = { review: review.id, answer, assets, resealed };
      return (
        await batcher.submit(caller, 'settleRecords', input, { weight: 1 + assets.length / 4 })
      ).waiting;
    } catch (error) {
      if (owner && isRefusal(error)) await vault.remove(owner, Object.values(resealed));
      throw error;
    }
  }
}
