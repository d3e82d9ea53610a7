// A holder takes records out of a patient's own, for good or until it has said whose they are.
import { z } from 'zod';
import { opaqueId } from '../../consent/rule.js';
import { invalid, PlacetError } from '../../errors.js';
import { transaction, type Context } from '../core/context.js';
import { reason } from '../core/inputs.js';
import { institutionParty } from '../core/table.js';
import { review } from '../obligations/holdings.js';
import { patientNow } from '../patients/merged-records.js';
import { subjectOf } from '../patients/patients.js';
import type { Patient } from '../patients/tables.js';
import { corrections, openCorrections } from './corrections.js';
import { labelAgain } from './labelling.js';
import {
  ANSWERS,
  DOUBTS,
  dropOrphans,
  heldVersions,
  locationOf,
  ownerAfter,
  putVersions,
  recordReviews,
  RETRACTION_CAUSES,
  retractionOf,
  retractions,
  setAside,
  takeOut,
  waitingIn,
  type Retraction,
} from './retractions.js';
import { revision } from './revision.js';
import type { Asset } from './tables.js';

const MOST_AT_ONCE = 1_000;

export const retractAssets = transaction({
  callers: ['institution'],
  input: z.strictObject({
    patient: opaqueId,
    assets: z
      .array(z.strictObject({ id: opaqueId, revision: revision.optional() }))
      .max(MOST_AT_ONCE),
    cause: z.enum(RETRACTION_CAUSES),
    reason: reason.optional(),
  }),
  run(context, { assets, cause, reason, ...input }) {
    const patient = patientOf(context, input.patient);
    for (const { id, revision } of assets) {
      const { all, last } = heldVersions(context, patient.id, id);
      if (last.own) throw new PlacetError('forbidden', 'The patient added that record herself');
      if (last.companion)
        throw invalid('id', 'it goes with the records that refer to it; retract those', 'conflict');
      takeOut(context, patient.id, all, { cause, reason, revision });
    }
    dropOrphans(context, patient.id);
    tellOfRetraction(context, patient, cause, assets);
    return { retracted: assets.length };
  },
});

/** The record's content is gone, but the next import that has it stores it again. */
export const liftRetraction = transaction({
  callers: ['institution'],
  input: z.strictObject({ patient: opaqueId, id: opaqueId }),
  run(context, { id, ...input }) {
    const { state, me } = context;
    const patient = patientOf(context, input.patient);
    const gone = retractionOf(state, patient.id, id);
    if (gone?.holder !== me || gone.versions) {
      throw new PlacetError('not-found', 'You have retracted no record with this id');
    }
    state.put(retractions, patient.id, id, { ...gone, lifted: true });
    context.record({ subject: subjectOf(state, patient), assets: [id] });
    return { id };
  },
});

/** For records that may be someone else's. */
export const setAsideAssets = transaction({
  callers: ['institution'],
  input: z.strictObject({
    patient: opaqueId,
    other: opaqueId.optional(),
    doubt: z.enum(DOUBTS),
    assets: z.array(opaqueId).min(1).max(MOST_AT_ONCE),
  }),
  run(context, { assets, other, doubt, ...input }) {
    const patient = patientOf(context, input.patient);
    const doubtful = assets.map((id) => heldVersions(context, patient.id, id).last);
    if (assets.some((id) => retractionOf(context.state, patient.id, id))) {
      throw new PlacetError('conflict', 'One of them has been set aside already');
    }
    const id = setAside(context, { doubt, patient: patient.id, other }, doubtful as [Asset]);
    review(context, patient);
    return { review: id };
  },
});

/** Says whose some of a review's records are. */
export const settleRecords = transaction({
  callers: ['institution'],
  input: z.strictObject({
    review: opaqueId,
    answer: z.enum(ANSWERS),
    assets: z.array(opaqueId).max(MOST_AT_ONCE),
    /** By the name that it has: content that the node has sealed anew, under its owner's key. */
    resealed: z.record(opaqueId, opaqueId),
  }),
  run(context, { review: id, answer, assets, resealed }) {
    const { state, me } = context;
    const party = institutionParty(me);
    const asked = state.get(recordReviews, party, id);
    if (!asked) throw new PlacetError('not-found', 'You have no review with this id');
    const waiting = new Set(waitingIn(state, asked).map((asset) => asset.id));
    if (assets.some((one) => !waiting.delete(one))) {
      throw invalid('records', 'one of them does not wait in this review');
    }
    if (waiting.size === 0) state.remove(recordReviews, party, id);
    context.record({ action: 'answerReview', review: id, answer, count: assets.length });
    if (assets.length === 0) return { waiting: waiting.size };

    const patient = patientOf(context, asked.patient);
    const owner = ownerAfter(context.state, asked, answer);
    const cause = answer === 'another-person' ? 'moved' : 'by-hand';
    for (const asset of assets) {
      const { all, last } = heldVersions(context, patient.id, asset);
      if (!owner && last.own) {
        throw invalid('answer', 'a patient added one of them herself; say whose it is');
      }
      if (owner) handTo(context, patient.id, owner.id, all, resealed);
      else takeOut(context, patient.id, all, { cause, revision: last.fhir?.revision });
    }
    if (owner?.id !== patient.id)
      tellOfRetraction(
        context,
        patient,
        cause,
        assets.map((one) => ({ id: one })),
      );
    if (owner) {
      // Their labels have yet to spread among hers, and what they refer to has to come back.
      labelAgain(state, owner.id, me);
      context.tell(owner.id, {
        action: 'addDataAsset',
        institution: me,
        count: assets.length,
        assets,
      });
    }
    return { waiting: waiting.size };
  },
});

function handTo(
  context: Context,
  keeper: string,
  owner: string,
  all: readonly Asset[],
  resealed: Record<string, string>,
): void {
  const { state } = context;
  const moved = all.filter(({ origin }) => origin !== owner);
  if (moved.some(({ blob }) => resealed[blob] === undefined)) {
    throw new PlacetError('conflict', 'Her records were merged in the meantime; answer again');
  }
  const isHere = (one: Asset) => ({ ...one, blob: resealed[one.blob] ?? one.blob, origin: owner });
  putVersions(
    context,
    owner,
    all.map((one) => ({ ...isHere(one), confirmed: true })),
  );

  const { id = '', fhir } = all.at(-1) ?? {};
  const gone = state.get(retractions, keeper, id);
  if (!gone) return;
  const purged = [...gone.purged, ...moved.map((one) => locationOf(keeper, one))];
  const left: Retraction = { ...gone, cause: 'moved', revision: fhir?.revision, purged };
  state.put(retractions, keeper, id, { ...left, versions: undefined });
  for (const open of owner === keeper ? [] : openCorrections(state, keeper, id)) {
    state.remove(corrections, keeper, open.id);
    state.put(corrections, owner, open.id, open);
  }
}

function patientOf({ state }: Context, id: string): Patient {
  const patient = patientNow(state, id);
  if (!patient) throw new PlacetError('not-found', 'You have no record with this id');
  return patient;
}

/** She is told how many, and why in a word. What they were may be about someone else. */
function tellOfRetraction(
  context: Context,
  patient: Patient,
  answer: string,
  all: { id: string }[],
) {
  const note = {
    action: 'retractAssets',
    answer,
    count: all.length,
    assets: all.map(({ id }) => id),
  };
  context.record({ ...note, subject: subjectOf(context.state, patient) });
  context.tell(patient.id, { ...note, institution: context.me });
  review(context, patient);
}
