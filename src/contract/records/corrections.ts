// A patient's request that the holder of a record correct it.
import type { Account } from '../core/caller.js';
import type { Context } from '../core/context.js';
import { Table, type Rows } from '../core/table.js';
import { currentId } from '../patients/merged-records.js';
import { patients } from '../patients/tables.js';
import { putAsset } from './history.js';
import { assets } from './tables.js';

export const CORRECTION_STATES = ['open', 'corrected', 'declined', 'retracted', 'dropped'] as const;

export interface Correction {
  readonly id: string;
  readonly asset: string;
  /** The version that she meant, and its FHIR type and id. */
  readonly version: number;
  readonly record?: string;
  readonly holder: string;
  readonly reason: string;
  readonly withhold: boolean;
  readonly byDelegate?: true;
  readonly by?: Account['by'];
  readonly createdAt: number;
  readonly state: (typeof CORRECTION_STATES)[number];
  readonly closedAt?: number;
  readonly note?: string;
}
/** Among her rows, so that her erasure takes what was written. */
export const corrections = Table.ofParty<Correction>('correction', 'keyed');
/** Leads the holder to them. */
export const correctionLists = Table.ofParty<{ id: string }>('correctionList', 'ordered');

export const openCorrections = (rows: Rows, patient: string, asset: string) =>
  rows.list(corrections, patient).filter((one) => one.asset === asset && one.state === 'open');

export const isWithheld = (rows: Rows, records: readonly string[], asset: string) =>
  records.some((id) => openCorrections(rows, id, asset).some(({ withhold }) => withhold)) ||
  undefined;

/** Stores a request. Its record is withheld for as long as any open one asks for that. */
export function storeCorrection({ state }: Context, patient: string, correction: Correction) {
  state.put(corrections, patient, correction.id, correction);
  const { linked = [], apart = [] } = state.get(patients, patient) ?? {};
  // Her source may have moved it to a record that it took for hers.
  const records = [patient, ...linked, ...apart].map((id) => currentId(state, id));
  const withheld = isWithheld(state, records, correction.asset);
  for (const id of records) {
    const asset = state.get(assets, id, correction.asset);
    if (asset) putAsset(state, id, { ...asset, withheld });
  }
}

export function closeCorrections(context: Context, patient: string, asset: string): void {
  for (const open of openCorrections(context.state, patient, asset)) {
    storeCorrection(context, patient, { ...open, state: 'retracted', closedAt: context.now });
  }
}
