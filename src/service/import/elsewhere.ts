// A resource whose id is on a record of another patient: it has moved, or two records have one id.
import { compareRevisions, isDated } from '../../contract/records/revision.js';
import { dateOf } from '../../fhir/resources/date.js';
import { essenceOf, isUniqueName } from '../../fhir/resources/versions.js';
import { namesOf, type Candidate } from './candidate.js';
import type { Run } from './run.js';
import { recordsNamed, type StoredRecord } from './stored.js';

export interface Namesake {
  readonly record: StoredRecord;
  /** Whether the two are one record. */
  readonly is: 'same' | 'perhaps' | 'other';
  /** Positive if the resource is the newer. */
  readonly order: number;
}

export interface Elsewhere {
  /** Those that another patient has, or that are in doubt with one. */
  readonly namesakes: readonly Namesake[];
  /** The same record, where it has already been retracted for having moved. */
  readonly left?: StoredRecord;
}

/** @param hers the patient whose it is said to be, and then the records that are linked to hers */
export function elsewhere(run: Run, candidate: Candidate, hers: readonly string[]): Elsewhere {
  const search = { ...run, server: candidate.server, except: hers[0] };
  const named = namesOf(candidate).flatMap((name) => recordsNamed(run.replica, name, search));
  const all = [...new Map(named.map((one) => [one.patient + one.id, one])).values()];
  const present = all.filter(({ asset }) => asset);
  const namesakes = present.map((record) => {
    const order = compareRevisions(candidate.revision, record.revision);
    const is = relation(candidate, record, order, hers.includes(record.patient));
    // Once several have the id, or its holder has said so, it is known not to name one record.
    const isCommon = present.filter(({ gone }) => !gone).length > 1 || record.asset?.confirmed;
    return { record, order, is: is === 'perhaps' && isCommon ? 'other' : is } as const;
  });
  const left = all.find(
    ({ patient, gone }) =>
      gone?.cause === 'moved' &&
      (hers.includes(patient) || (!candidate.local && !!candidate.record)),
  );
  return { namesakes, left };
}

function relation(candidate: Candidate, stored: StoredRecord, order: number, isLinked: boolean) {
  const { type, record, server, local, revision, identifiers } = candidate;
  const isNamed = type !== 'Patient' && record !== undefined;
  if (isNamed && (isUniqueName(record) || (server && stored.server))) return 'same';
  const [ours, theirs] = [candidate.load(), stored.resource];
  const isAlike = theirs !== undefined && essenceOf(ours) === essenceOf(theirs);
  if (!isNamed) return isAlike ? 'same' : 'other';

  const areDated = isDated(revision) && isDated(stored.revision);
  if (!local) return isAlike || areDated ? 'same' : 'perhaps';
  // Each patient's own Bundle may have a "no known allergies" with the id 1.
  const isParticular = isAlike && (identifiers.length > 0 || dateOf(ours) !== undefined);
  if (isLinked && isAlike) return 'same';
  if (isParticular && order !== 0) return 'same';
  return isParticular || areDated || isLinked ? 'perhaps' : 'other';
}
