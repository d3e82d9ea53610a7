// Which code table a patient's records were labelled by. When a holder's table changes, none of them
// is released until it has labelled hers again.
import { ROOT } from '../../consent/hierarchy.js';
import { PlacetError } from '../../errors.js';
import type { Draft } from '../core/draft.js';
import { Table, type Rows } from '../core/table.js';
import { AT_ONCE, schedule, unschedule } from '../core/tasks.js';
import { consortiumOf } from '../governance/consortium.js';
import type { Asset } from './tables.js';

/** By holder: its digest when it last labelled her records. Absent, that of the founding. */
export const labellings = Table.ofParty<Readonly<Record<string, string>>>('labelling', 'single');

/** The digest of no table. */
const OUTDATED = '-';

/** The command was not run. The node has her records labelled, and runs it again. */
export class LabelsOutdated extends PlacetError {
  constructor(
    readonly patient: string,
    readonly holder: string,
  ) {
    super('unavailable', 'Some records are being labelled anew by their holder; try again');
  }
}

/** Undefined until a holder first runs a release after 0.1.0. */
export function labellingOf(rows: Rows, holder: string): string | undefined {
  const { labelling = {} } = consortiumOf(rows);
  return labelling[Object.hasOwn(labelling, holder) ? holder : ROOT];
}

export function isLabelled(rows: Rows, patient: string, holder: string): boolean {
  const stamps = rows.get(labellings, patient) ?? {};
  const stamp = Object.hasOwn(stamps, holder)
    ? stamps[holder]
    : consortiumOf(rows).labelling?.[ROOT];
  return stamp === labellingOf(rows, holder);
}

/** A pointer's content is labelled whenever it is fetched, and other JSON has only what it is given. */
export const dependsOnTable = ({ fhir, version }: Pick<Asset, 'fhir' | 'version'>) =>
  fhir !== undefined && version > 0;

function stamp(state: Draft, patient: string, holder: string, digest: string): void {
  state.put(labellings, patient, '', { ...state.get(labellings, patient), [holder]: digest });
}

export function noteLabelled(state: Draft, patient: string, holder: string, digest: string): void {
  if (digest !== labellingOf(state, holder)) return;
  if (!isLabelled(state, patient, holder)) stamp(state, patient, holder, digest);
  unschedule(state, holder, { kind: 'label', patient, holder }, AT_ONCE);
}

/** For records that have come together, and whose labels have yet to spread among them. */
export function labelAgain(state: Draft, patient: string, holder: string): void {
  stamp(state, patient, holder, OUTDATED);
  schedule(state, holder, { kind: 'label', patient, holder }, AT_ONCE);
}
