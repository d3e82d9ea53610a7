// Records that have been taken out of a patient's own. They are in no table that a release reads.
import { PlacetError } from '../../errors.js';
import type { Context } from '../core/context.js';
import { institutionParty, Table, type Rows } from '../core/table.js';
import { currentId, patientNow } from '../patients/merged-records.js';
import { evidenceOf, signedForms } from '../forms/tables.js';
import { patients } from '../patients/tables.js';
import { ownBytes, versionKey, versionsOf } from './assets.js';
import { Reach } from './companions.js';
import { closeCorrections } from './corrections.js';
import { putAsset, removeAsset } from './history.js';
import { labelsOf, marked } from './marks.js';
import type { Revision } from './revision.js';
import { assets, earlierAssets, type Asset } from './tables.js';

export const RETRACTION_CAUSES = ['moved', 'deleted', 'entered-in-error', 'by-hand'] as const;

/** Where a version's content lies in its holder's vault. */
export interface Location {
  readonly blob: string;
  readonly origin: string;
}

/** It stays when the record comes back, and then only remembers the versions that were taken out. */
export interface Retraction extends Pick<
  Asset,
  'id' | 'holder' | 'version' | 'fhir' | 'mark' | 'companion'
> {
  readonly cause: (typeof RETRACTION_CAUSES)[number] | 'in-doubt';
  readonly at: number;
  /** The holder's words, which may be about someone else. She is not shown them. */
  readonly reason?: string;
  /** The data types that its holder gave it. */
  readonly labels: readonly string[];
  /** Of the version, or the deletion, that caused it. */
  readonly revision?: Revision;
  /** Each node that applies this row takes these out of its vault. */
  readonly purged: readonly Location[];
  /** While it is in doubt: its versions, oldest first, whose content is kept. */
  readonly versions?: readonly Asset[];
  /** Set when the holder has taken it back, so that the next import stores the record again. */
  readonly lifted?: true;
  /** Set when it went back to the other person as a merge was undone. Only its name is left here. */
  readonly parted?: true;
}
export const retractions = Table.ofParty<Retraction>('retraction', 'keyed');

export const ANSWERS = ['same-person', 'another-person', 'discard'] as const;
export type Answer = (typeof ANSWERS)[number];

export const DOUBTS = ['same-id', 'misfiled', 'unmerged'] as const;

/** Among a holder's rows: records of which it must say whose they are. */
export interface RecordReview {
  readonly id: string;
  readonly doubt: (typeof DOUBTS)[number];
  /** With whom they are set aside, and who else they may be of. */
  readonly patient: string;
  readonly other?: string;
  readonly assets: readonly string[];
  readonly createdAt: number;
}
export const recordReviews = Table.ofParty<RecordReview>('recordReview', 'keyed');

/** Undefined for a record that is hers now. */
export const retractionOf = (rows: Rows, patient: string, id: string) =>
  rows.get(assets, patient, id) ? undefined : rows.get(retractions, patient, id);

export const locationOf = (patient: string, { blob, origin = patient }: Asset): Location => ({
  blob,
  origin,
});

/** The versions of a record that is hers or in doubt, if the caller holds it. */
export function heldVersions({ state, me }: Context, patient: string, id: string) {
  const current = state.get(assets, patient, id);
  const all = current
    ? versionsOf(state, patient, current)
    : state.get(retractions, patient, id)?.versions;
  const last = all?.at(-1);
  if (all && last?.holder === me) return { all, last };
  throw new PlacetError('not-found', 'You have no record with this id');
}

type Why = Pick<Retraction, 'cause' | 'reason' | 'revision'>;

/** Unless it is in doubt, its content goes too. The caller tells her, and reviews what is owed. */
export function takeOut(context: Context, patient: string, all: readonly Asset[], why: Why): void {
  const { state, now } = context;
  const last = all.at(-1);
  if (!last) return;
  const { id, holder, version, fhir, mark, companion } = last;
  removeVersions(context, patient, all);
  const isKept = why.cause === 'in-doubt';
  const { purged = [] } = state.get(retractions, patient, id) ?? {};
  state.put(retractions, patient, id, {
    ...{ id, holder, version, fhir, mark, companion, labels: labelsOf(last), ...why, at: now },
    purged: isKept ? purged : [...purged, ...all.map((one) => locationOf(patient, one))],
    versions: isKept ? all.map((one) => ({ ...one, ...locationOf(patient, one) })) : undefined,
  });
  // Moved to a record that may be hers too, it is as wrong as it was.
  const mayStayHers = why.cause === 'moved' && !!state.get(patients, patient)?.linked?.length;
  if (!isKept && !mayStayHers) closeCorrections(context, patient, id);
}

export function removeVersions({ state }: Context, patient: string, all: readonly Asset[]): void {
  const last = all.at(-1);
  if (!last || !state.get(assets, patient, last.id)) return;
  for (const { id, version } of all.slice(0, -1)) {
    state.remove(earlierAssets, patient, versionKey(id, version));
  }
  removeAsset(state, patient, last.id);
  if (last.own) state.put(ownBytes, patient, '', (state.get(ownBytes, patient) ?? 0) - last.size);
}

/** Makes these the versions of one of her records. */
export function putVersions({ state }: Context, patient: string, all: readonly Asset[]): void {
  for (const [index, one] of all.entries()) {
    const row = { ...one, origin: one.origin === patient ? undefined : one.origin };
    if (index < all.length - 1) {
      state.put(earlierAssets, patient, versionKey(one.id, one.version), row);
      continue;
    }
    putAsset(state, patient, row);
    if (one.own) state.put(ownBytes, patient, '', (state.get(ownBytes, patient) ?? 0) + one.size);
  }
}

/** Takes out her copies of what no record of hers leads to any more. Says whether there were any. */
export function dropOrphans(context: Context, patient: string): boolean {
  const { state } = context;
  const all = state.list(assets, patient);
  const reach = new Reach(all);
  const orphans = all.filter((asset) => asset.companion && reach.leadersOf(asset).length === 0);
  for (const one of orphans)
    takeOut(context, patient, versionsOf(state, patient, one), { cause: 'deleted' });
  return orphans.length > 0;
}

/** Sets records of one holder aside, and asks it whose they are. Returns the review's id. */
export function setAside(
  context: Context,
  asked: Pick<RecordReview, 'doubt' | 'patient' | 'other'>,
  doubtful: readonly [Asset, ...Asset[]],
): string {
  const { state, now } = context;
  const { patient } = asked;
  for (const asset of doubtful) {
    takeOut(context, patient, versionsOf(state, patient, asset), { cause: 'in-doubt' });
  }
  dropOrphans(context, patient);
  const [{ holder }] = doubtful;
  const party = institutionParty(holder);
  const id = context.newId();
  const count = doubtful.length;
  const ids = doubtful.map((asset) => asset.id);
  state.put(recordReviews, party, id, { id, ...asked, assets: ids, createdAt: now });
  context.tell(party, { action: 'holdBack', review: id, count });
  context.tell(patient, { action: 'setAsideAssets', institution: holder, count });
  return id;
}

/**
 * Who has a review's records after an answer. Only after a merge was undone is there another patient
 * who lacks them: otherwise the source has sent them for her too.
 */
export function ownerAfter(rows: Rows, { doubt, patient, other }: RecordReview, answer: Answer) {
  if (answer === 'same-person') return patientNow(rows, patient);
  const goesToOther = answer === 'another-person' && doubt === 'unmerged' && other !== undefined;
  return goesToOther ? patientNow(rows, other) : undefined;
}

/** Those of a review that still wait: a later version, or a deletion, settles one too. */
export const waitingIn = (rows: Rows, review: RecordReview) =>
  review.assets.flatMap(
    (id) => retractionOf(rows, currentId(rows, review.patient), id)?.versions?.at(-1) ?? [],
  );

/** A record that a source moved between two records of one person has the mark that she gave it. */
export function keepMarks({ state }: Context, a: string, b: string): void {
  for (const [left, reached] of [
    [a, b],
    [b, a],
  ] as const) {
    for (const { id, mark } of state.list(retractions, left)) {
      const asset = mark && state.get(assets, reached, id);
      if (asset && !asset.mark) putAsset(state, reached, marked(asset, mark.dataType));
    }
  }
}

/** Where all content of hers lies, with earlier versions, records in doubt, and her forms' scans. */
export function contentsOf(rows: Rows, patient: string): (Location & { holder: string })[] {
  // The rows of a record that was merged into another are that one's now.
  if (!rows.get(patients, patient)) return [];
  const inDoubt = rows.list(retractions, patient).flatMap(({ versions = [] }) => versions);
  const records = [...rows.list(assets, patient), ...rows.list(earlierAssets, patient), ...inDoubt];
  const scans = rows
    .list(signedForms, patient)
    .flatMap(({ institution: holder, ...signed }) =>
      evidenceOf(signed).map(({ origin, blob }) => ({ origin, blob, holder })),
    );
  return [
    ...records.map((asset) => ({ ...locationOf(patient, asset), holder: asset.holder })),
    ...scans,
  ];
}
