// Resources that go to no patient: hers is unknown, erased or held back. They still say that their
// records are not of whoever has them now.
import { isDated } from '../../contract/records/revision.js';
import { subjectOf } from '../../fhir/resources/patient.js';
import { giveWay } from '../../input/give-way.js';
import type { Change } from '../../ledger/store.js';
import type { Review } from '../identity/held-back.js';
import { candidateOf, type Candidate } from './candidate.js';
import { chunksOf } from '../../input/chunks.js';
import { depart, type Departure } from './departures.js';
import { elsewhere, type Namesake } from './elsewhere.js';
import type { Floor } from './floors.js';
import type { Unplaced } from './owners.js';
import type { Run } from './run.js';
import type { SharedStep } from './shared-step.js';
import type { Spooled } from './spool.js';

/** The other conflicts are about her numbers, and cast no doubt on what is filed. */
const ABOUT_THE_PERSON = ['birth-date', 'name', 'other-number'];

export async function settleUnfiled(
  run: Run,
  shared: SharedStep,
  owner: Unplaced,
  all: Iterable<() => Spooled>,
) {
  const { replica, heldBack, floors, source } = run;
  for (const chunk of chunksOf(loaded(all), ({ text }) => text.length)) {
    const review = 'review' in owner ? heldBack.get(owner.review) : undefined;
    const raised: Change[][] = [];
    const departures: Departure[] = [];
    for (const spooled of chunk) {
      await giveWay();
      const [candidate, resource] = candidateOf(() => spooled);
      if ('erased' in owner || review?.answered)
        raised.push(...shared.unwantedBy(resource, spooled.fullUrl));
      count(run, owner, spooled.place, review);
      const { record: name, server, revision, local, type } = candidate;
      const kind = floorKind(owner, candidate);
      if (kind && name && !local && type !== 'Patient') {
        raised.push(floors.raise({ source, name, server }, { kind, revision }));
      }
      for (const namesake of elsewhere(run, candidate, []).namesakes) {
        if (namesake.is !== 'other') departures.push(...departureOf(candidate, namesake, review));
      }
    }
    await replica.notes.write(raised);
    const opened = await depart(run, departures);
    if (!review || review.answered) continue;
    await heldBack.keep(review, chunk, replica.mirror.now());
    const isMisfiled = departures.some((one) => 'doubt' in one && one.doubt === 'misfiled');
    if (isMisfiled) await heldBack.store({ ...review, misfiled: [...review.misfiled, ...opened] });
  }
}

function* loaded(all: Iterable<() => Spooled>): Generator<Spooled> {
  for (const load of all) yield load();
}

function count({ tally }: Run, owner: Unplaced, place: string, review?: Review): void {
  if ('problem' in owner) tally.reject(place, owner.problem);
  // A review goes with the erasure of the patient whom it is about.
  else if (!review) tally.leave('erased');
  else if (review.answered) tally.leave('discarded');
  else tally.holdBack(place, review.id);
}

function floorKind(owner: Unplaced, candidate: Candidate): Floor['kind'] | undefined {
  if (candidate.isStruckOut) return 'gone';
  if ('erased' in owner) return 'erased';
  return isDated(candidate.revision) ? 'elsewhere' : undefined;
}

function departureOf(
  candidate: Candidate,
  { record, is, order }: Namesake,
  review?: Review,
): Departure[] {
  const { revision } = candidate;
  if (order < 0) return [];
  // Like a deletion, it may have no more than its id.
  if (candidate.isStruckOut && (is === 'same' || !candidate.local))
    return [{ record, cause: 'entered-in-error', revision }];
  const isSettled = !!record.gone || (order === 0 && !!record.asset?.confirmed);
  if (record.digest === candidate.digest) {
    // Filed before anyone compared the two, or under an answer that has been taken back.
    const isOthers = review && !review.answered && ABOUT_THE_PERSON.includes(review.conflict);
    return isOthers && !isSettled ? [{ record, doubt: 'misfiled' }] : [];
  }
  const stored = record.resource;
  const [now, before] = [candidate.load(), stored].map((one) => one && subjectOf(one));
  // A urn:uuid is new in each Bundle, and may mean the patient who has it.
  const namesAnother =
    JSON.stringify(now) !== JSON.stringify(before) &&
    (now?.kind === 'identifier' ||
      (now?.kind === 'reference' && !now.reference.startsWith('urn:')));
  if (!namesAnother) return [];
  if (order > 0 && is === 'same') return [{ record, cause: 'moved', revision }];
  return isSettled ? [] : [{ record, doubt: 'same-id' }];
}
