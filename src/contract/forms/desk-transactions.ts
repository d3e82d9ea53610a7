// What the office does for a patient who stands before it, and needs no account for.
import { z } from 'zod';
import { opaqueId } from '../../consent/rule.js';
import { PlacetError } from '../../errors.js';
import type { Disclosed } from '../access/access.js';
import { journals } from '../core/audit.js';
import { transaction, type Context, type Note } from '../core/context.js';
import { identifier, reason, type Identifier } from '../core/inputs.js';
import { mayLift } from '../documents/take-back.js';
import { review } from '../obligations/holdings.js';
import { ownPatient } from '../patients/patients.js';
import { patients, type Patient } from '../patients/tables.js';
import { dataTypesOf, findAsset, MOST_VIEWED } from '../records/assets.js';
import { listOf } from '../records/releases.js';
import { ownVersion } from '../records/viewing.js';
import { enterDocument, noteOnChanges } from './effect.js';
import { STOP, stopsAtDesk } from './stops.js';

const PRINT_LASTS_MS = 3_600_000;

/** Does something for her, and writes it in both trails. What it says of her is in hers alone. */
function attend(
  context: Context,
  number: Identifier,
  act: (patient: Patient) => Note = () => ({}),
) {
  const { patient, subject } = ownPatient(context, number);
  const note = act(patient);
  context.record({ subject, answer: note.answer });
  const entry = context.tell(patient.id, { ...note, institution: context.me });
  return { patient: patient.id, entry };
}

/** A look at who she is, and where she stands on the institution's forms. */
export const viewPatient = transaction({
  callers: ['institution'],
  input: z.strictObject({ patient: identifier }),
  run: (context, { patient }) => attend(context, patient),
});

/** A block of everything, which holds in an emergency too. */
export const stopSharing = transaction({
  callers: ['institution'],
  input: z.strictObject({ patient: identifier }),
  run(context, input) {
    const { state, me, now: date, account } = context;
    const done = attend(context, input.patient, (patient) => {
      const isStopped = stopsAtDesk(state, patient.id, me).length > 0;
      const stop = { key: STOP, date, rules: [{ effect: 'block' as const }] };
      const results = isStopped ? [] : [enterDocument(context, patient, stop)];
      return { ...noteOnChanges(results), officer: account.staff };
    });
    reviewAfter(context, done.patient);
    return done;
  },
});

/** Lifts the desk's own block, and no other. */
export const resumeSharing = transaction({
  callers: ['institution'],
  input: z.strictObject({ patient: identifier, reason }),
  run(context, input) {
    const { state, me, now: date } = context;
    return attend(context, input.patient, (patient) => {
      const officer = officerOf(context);
      if (stopsAtDesk(state, patient.id, me).length === 0) {
        throw new PlacetError('conflict', 'Your desk has not stopped her sharing');
      }
      if (!mayLift(context, patient.id)) {
        throw new PlacetError('signature-required', 'She has bound a key, so only she can lift it');
      }
      const lifted = enterDocument(context, patient, {
        key: STOP,
        date,
        mistaken: true,
        rules: [],
      });
      return { ...noteOnChanges([lifted]), officer, explanation: input.reason };
    });
  },
});

function reviewAfter(context: Context, id: string): void {
  const patient = context.state.get(patients, id);
  if (patient) review(context, patient);
}

function officerOf({ account: { staff } }: Context): string {
  if (staff !== undefined) return staff;
  const cause =
    'She is told who did this, so it takes the sign-in or token of a named administrator';
  throw new PlacetError('forbidden', cause);
}

/** Comes before anything of hers is printed. */
export const printForPatient = transaction({
  callers: ['institution'],
  input: z.strictObject({
    patient: identifier,
    what: z.enum(['overview', 'trail', 'file']),
    reason,
  }),
  run: (context, { patient, what, reason }) =>
    attend(context, patient, () => ({
      officer: officerOf(context),
      answer: what,
      explanation: reason,
    })),
});

/** Releases some of her records to the officer who has just begun to print her whole file. */
export const viewForPatient = transaction({
  callers: ['institution'],
  input: z.strictObject({
    patient: opaqueId,
    entry: opaqueId,
    assets: z.array(ownVersion).min(1).max(MOST_VIEWED),
  }),
  run(context, input): Disclosed[] {
    const { state, me, now } = context;
    const officer = officerOf(context);
    const patient = state.get(patients, input.patient);
    const begun = patient && state.get(journals, patient.id, input.entry);
    const isPrinting =
      begun?.action === 'printForPatient' &&
      begun.answer === 'file' &&
      begun.officer === officer &&
      now - begun.time < PRINT_LASTS_MS;
    if (patient?.home !== me || !isPrinting) {
      throw new PlacetError('forbidden', 'You are not printing her file');
    }
    const assets = input.assets.flatMap(
      ({ id, version }) => findAsset(state, patient.id, id, version) ?? [],
    );
    const note = { count: assets.length, dataTypes: dataTypesOf(assets), ...listOf(assets) };
    const entry = context.tell(patient.id, { ...note, officer, institution: me });
    return assets.map((asset) => ({ patient, asset, entry }));
  },
});
