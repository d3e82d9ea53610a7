// What becomes of one resource of one patient, given all that is known of its record. Exports come
// again and in any order, so nothing here goes by when a version arrives unless nothing else tells.
import { linkedTo } from '../../contract/patients/links.js';
import type { Patient } from '../../contract/patients/tables.js';
import { compareRevisions, isDated } from '../../contract/records/revision.js';
import { allNamesOf, namesOf, type Candidate } from './candidate.js';
import type { Departure } from './departures.js';
import { elsewhere, type Namesake } from './elsewhere.js';
import type { Run } from './run.js';
import type { StoredRecord } from './stored.js';

export type Judgement =
  /** To be stored, perhaps as the next version of a record that is hers or was retracted. */
  | { readonly is: 'new'; readonly after?: StoredRecord; readonly note?: string }
  | { readonly is: 'identical' | 'struck-out' | 'erased' }
  | { readonly is: 'outdated'; readonly note?: string }
  | { readonly is: 'rejected'; readonly reason: string }
  /** It can be judged once these have gone. */
  | { readonly is: 'waiting'; readonly departures: readonly Departure[] };

const NOTES = {
  seen: 'It is as an earlier version was, and has no date to show that it is back; the later stays',
  gone: 'Its record was deleted or struck out, and nothing shows that it is newer than that',
  byHand: 'Its record was retracted by hand, and stays so until that is lifted',
  inDoubt: 'Its record waits in the review list',
  sameId:
    "Another patient has another record with this id; give each system's files their own source",
};

export class Judge {
  /** She, and then the records that are linked to hers. */
  readonly #hers: string[];

  constructor(
    private readonly run: Run,
    private readonly patient: Patient,
  ) {
    this.#hers = [patient, ...linkedTo(run.replica.mirror, patient)].map(({ id }) => id);
  }

  /** Whether a record is hers, or may be. */
  mayBeHers = ({ patient }: StoredRecord) => this.#hers.includes(patient);

  /** @param own her record of which it is a version */
  of(candidate: Candidate, own?: StoredRecord): Judgement {
    const isIdentical = !own?.gone && own?.digest === candidate.digest;
    const { namesakes, left } = elsewhere(this.run, candidate, this.#hers);
    if (candidate.isStruckOut) return strikeOut(candidate, own, namesakes);
    if (own && isIdentical) return this.#besideCopies(candidate, own, namesakes);

    const stale = (own && againstOwn(candidate, own)) ?? this.#againstFloors(candidate, own);
    if (stale) return stale;
    const rivals = namesakes.filter(({ is }) => is !== 'other');
    const departures: Departure[] = [];
    const { revision } = candidate;
    for (const { record, is, order } of rivals) {
      if (is === 'same' && order < 0) return { is: 'outdated' };
      if (is === 'same' && record.gone && record.hasBeen(candidate.digest)) {
        return { is: 'outdated', note: NOTES.inDoubt };
      }
      if (order < 0) return { is: 'rejected', reason: `It may be outdated. ${NOTES.sameId}` };
      if (is === 'same') departures.push({ record, cause: 'moved', revision });
      else if (!record.gone) departures.push({ record, doubt: 'same-id', other: this.patient.id });
    }
    // A new version is the source's own answer to whose it is.
    if (own?.gone?.versions) departures.push({ record: own, cause: 'moved', revision });
    if (departures.length > 0) return { is: 'waiting', departures };
    const isNamesake =
      !own && namesakes.length === 1 && candidate.type !== 'Patient' && candidate.record;
    return { is: 'new', after: own ?? left, note: isNamesake ? NOTES.sameId : undefined };
  }

  /** Release 0.1.0 left a record that had moved with both patients. */
  #besideCopies(
    { revision }: Candidate,
    own: StoredRecord,
    namesakes: readonly Namesake[],
  ): Judgement {
    const copies = namesakes.filter(
      ({ is, record }) => is === 'same' && !record.gone && !record.fhir.local && !own.fhir.local,
    );
    const departures = copies.flatMap(({ record, order }): Departure[] => {
      if (order > 0) return [{ record, cause: 'moved', revision }];
      if (order < 0) return [{ record: own, cause: 'moved', revision: record.revision }];
      const both = [
        { record, doubt: 'same-id', other: own.patient },
        { record: own, doubt: 'same-id', other: record.patient },
      ] as const;
      return both.filter((one) => !one.record.asset?.confirmed);
    });
    return departures.length > 0 ? { is: 'waiting', departures } : { is: 'identical' };
  }

  #againstFloors(candidate: Candidate, own?: StoredRecord): Judgement | undefined {
    if (own && (!own.gone || own.gone.lifted)) return undefined;
    const { floors, source, replica } = this.run;
    const { server, local, revision } = candidate;
    const names = [
      ...allNamesOf(candidate).map((name) => ({ source, name, server })),
      ...(local ? namesOf(candidate) : []).map((name) => ({
        source,
        name,
        patient: this.patient.id,
      })),
    ];
    for (const floor of names.flatMap((name) => floors.of(name) ?? [])) {
      const order = compareRevisions(revision, floor.revision);
      if (floor.kind === 'gone' && order <= 0) return { is: 'outdated', note: NOTES.gone };
      const isHeir = floor.kind === 'erased' && replica.erasures.isHeir(this.patient);
      if (local && !isDated(revision) && !isHeir) continue;
      if (order < 0) return { is: 'outdated' };
      if (floor.kind !== 'erased' || this.patient.erasedAt !== undefined) continue;
      if (order === 0 || isHeir) return { is: 'erased' };
    }
    return undefined;
  }
}

function strikeOut(
  { revision }: Candidate,
  own: StoredRecord | undefined,
  namesakes: readonly Namesake[],
): Judgement {
  const order = own && compareRevisions(revision, own.gone?.revision ?? own.revision);
  if (order !== undefined && order < 0) return { is: 'outdated' };
  const cause = 'entered-in-error';
  const departures: Departure[] = own?.asset ? [{ record: own, cause, revision }] : [];
  for (const { record, is } of namesakes.filter((one) => one.order >= 0)) {
    if (is === 'same') departures.push({ record, cause, revision });
    else if (is === 'perhaps' && !record.gone) departures.push({ record, doubt: 'same-id' });
  }
  return departures.length > 0 ? { is: 'waiting', departures } : { is: 'struck-out' };
}

/** Undefined if her own record has nothing against it. */
function againstOwn({ revision, digest }: Candidate, own: StoredRecord): Judgement | undefined {
  const { gone } = own;
  if (gone?.lifted) return undefined;
  if (gone?.cause === 'by-hand') return { is: 'outdated', note: NOTES.byHand };
  const order = compareRevisions(revision, gone?.revision ?? own.revision);
  if (order !== 0) return order < 0 ? { is: 'outdated' } : undefined;
  if (gone?.cause === 'deleted' || gone?.cause === 'entered-in-error') {
    return { is: 'outdated', note: NOTES.gone };
  }
  if (!own.hasBeen(digest)) return undefined;
  return { is: 'outdated', note: gone?.versions ? NOTES.inDoubt : NOTES.seen };
}
