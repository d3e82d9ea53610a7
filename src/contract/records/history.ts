// What each of her assets was at each release. So a release need not list its assets: it says which
// of those in an order that every node can work out again.
import { SENSITIVE } from '../../consent/default-trees.js';
import { ALWAYS } from '../../consent/period.js';
import type { Draft } from '../core/draft.js';
import { sortable, Table, type Rows } from '../core/table.js';
import { hierarchiesOf } from '../governance/consortium.js';
import { assets, type Asset } from './tables.js';

/** All that a release has to remember of an asset. */
export type AssetState = Pick<
  Asset,
  'id' | 'version' | 'dataTypes' | 'ordinary' | 'date' | 'since'
> & { readonly fhir?: { readonly type?: string }; readonly companion?: object };

/** How many releases of hers have been numbered. */
export const releaseCounts = Table.ofParty<number>('releaseCount', 'single');

/** How often a sensitive asset of hers has been stored. While it stays, she has no new one. */
export const sensitiveWrites = Table.ofParty<number>('sensitiveWrites', 'single');

/** By the asset's slot: what it was from the release `since` up to, and without, `until`. */
const formerStates = Table.ofParty<AssetState & { readonly until: number }>(
  'formerAsset',
  'ordered',
);

const SLOT_LENGTH = 32;

/** Assets of one kind are mostly allowed or withheld together. */
export const kindOf = ({ companion, dataTypes, ordinary = [], fhir }: AssetState) =>
  `${companion ? 1 : 0} ${dataTypes.join()} ${ordinary.join()} ${fhir?.type ?? ''}`;

const isSame = (a: AssetState, b: AssetState) =>
  a.version === b.version &&
  kindOf(a) === kindOf(b) &&
  JSON.stringify(a.date) === JSON.stringify(b.date);

/** The only way to store one of her assets. */
export function putAsset(state: Draft, patient: string, asset: Asset): void {
  const before = state.get(assets, patient, asset.id);
  const stays = before !== undefined && isSame(before, asset);
  const since = stays ? before.since : retire(state, patient, before);
  state.put(assets, patient, asset.id, { ...asset, since });
  const tree = hierarchiesOf(state).dataType;
  if (asset.dataTypes.some((type) => tree.contains(SENSITIVE, type))) {
    state.put(sensitiveWrites, patient, '', (state.get(sensitiveWrites, patient) ?? 0) + 1);
  }
}

export function removeAsset(state: Draft, patient: string, id: string): void {
  retire(state, patient, state.get(assets, patient, id));
  state.remove(assets, patient, id);
}

/** Keeps what a release may have met. Gives the number of the next release, if there was one before. */
function retire(state: Draft, patient: string, asset: Asset | undefined): number | undefined {
  const until = state.get(releaseCounts, patient);
  if (!asset || until === undefined || asset.since === until) return until;
  const { id, version, dataTypes, ordinary, date, since, fhir, companion } = asset;
  state.put(formerStates, patient, assets.slot(patient, id) + sortable(since ?? 0), {
    ...{ id, version, dataTypes, ordinary, date, since, until },
    ...{ fhir: { type: fhir?.type }, companion: companion && {} },
  });
  return until;
}

/** A stretch of her assets: those past the slot `after`, up to and with `upTo`. */
export interface Stretch {
  readonly after?: string;
  readonly upTo?: string;
}

export interface Dated {
  readonly slot: string;
  readonly state: AssetState;
  readonly since: number;
  readonly until: number;
  /** Of its date. */
  readonly start: number;
}

const dated = (slot: string, state: AssetState, until: number): Dated => ({
  slot,
  state,
  until,
  since: state.since ?? 0,
  start: state.date?.from ?? ALWAYS.from,
});

/** Every state that an asset in a stretch has or had. */
export function statesIn(
  rows: Rows,
  patient: string,
  { after = '', upTo = '~' }: Stretch,
): Dated[] {
  const all: Dated[] = [];
  for (const [slot, state] of rows.scan(assets, patient, after)) {
    if (slot > upTo) break;
    all.push(dated(slot, state, Infinity));
  }
  for (const [key, state] of rows.scan(formerStates, patient, after && `${after}~`)) {
    const slot = key.slice(0, SLOT_LENGTH);
    if (slot > upTo) break;
    all.push(dated(slot, state, state.until));
  }
  return all;
}
