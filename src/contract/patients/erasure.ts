// Erasing a patient, and the little that is kept so that no import brings her back.
import { groupBy } from '../../input/group-by.js';
import type { Context } from '../core/context.js';
import type { Identifier } from '../core/inputs.js';
import { compound, institutionParty } from '../core/table.js';
import { closeWardships } from '../delegations/ending.js';
import { countAs } from '../forms/figures.js';
import { review, spellOutObligations } from '../obligations/holdings.js';
import { sourcesOf } from '../records/assets.js';
import { retractions, setAside } from '../records/retractions.js';
import { assets, type Asset } from '../records/tables.js';
import { linkedTo } from './links.js';
import { patientThen, recordsOf } from './merged-records.js';
import { identifierKey, numbersEverOf } from './patients.js';
import type { Patient } from './tables.js';

/** The texts of which nodes keep a keyed hash, beside the ledger. */
export const traceOfNumber = (identifier: Identifier) => `number ${identifierKey(identifier)}`;
export const traceOfReference = (holder: string, source: string, name: string, birthDate = '') =>
  `reference ${compound(holder, source, name, birthDate)}`;

export function erase(context: Context, patient: Patient): void {
  const { state } = context;
  const held = [...state.list(assets, patient.id), ...state.list(retractions, patient.id)];
  for (const other of linkedTo(state, patient)) keepFromSurvivor(context, patient, other);
  review(context, patient, 'erased');
  spellOutObligations(context, patient.id);
  closeWardships(context, patient.id);
  countAs(state, patient.id);
  for (const institution of new Set([patient.home, ...held.map(({ holder }) => holder)])) {
    // Without an actor or a subject: on the ledger, this entry outlives her.
    const note = { action: 'erasePatient', actor: undefined };
    context.tell(institutionParty(institution), note);
  }
  const references = held.flatMap((one) => referencesTo(one, patient.details?.birthDate));
  state.leaveTraces([...numbersEverOf(patient).map(traceOfNumber), ...references]);
  const records = recordsOf(patient);
  const standIns = records.flatMap((id) => patientThen(state, id)?.standIns ?? []);
  for (const id of [...records, ...standIns]) state.erase(id);
}

/** What an institution's other records call her, if this is its Patient resource. */
function referencesTo(
  { holder, fhir }: Pick<Asset, 'holder' | 'fhir'>,
  birthDate?: string,
): string[] {
  if (fhir?.type !== 'Patient') return [];
  const names = [fhir.record, fhir.fullUrl].filter((name) => name !== undefined);
  return sourcesOf(fhir).flatMap((source) =>
    names.flatMap((name) =>
      ['', birthDate].map((born) => traceOfReference(holder, source, name, born)),
    ),
  );
}

/**
 * Her refusals go with her, and were all that held back the records that a source had already moved
 * to a linked one.
 */
function keepFromSurvivor(context: Context, { id }: Patient, survivor: Patient): void {
  const { state } = context;
  const moved = state
    .list(retractions, id)
    .filter(({ parted }) => !parted)
    .flatMap((gone) => state.get(assets, survivor.id, gone.id) ?? []);
  for (const held of groupBy(moved, ({ holder }) => holder).values()) {
    setAside(context, { doubt: 'misfiled', patient: survivor.id }, held);
  }
  if (moved.length > 0) review(context, survivor);
}
