// The assets of two records after their merge is undone, and the copies that were fetched of them.
import { groupBy } from '../../input/group-by.js';
import type { Context } from '../core/context.js';
import { subjectsOf, unpackHoldings } from '../obligations/copies.js';
import { partHoldings } from '../obligations/holdings.js';
import { holdings, type Holding } from '../obligations/tables.js';
import { subjectNow } from '../patients/merged-records.js';
import { versionsOf } from '../records/assets.js';
import { corrections } from '../records/corrections.js';
import { labelAgain } from '../records/labelling.js';
import { marked } from '../records/marks.js';
import {
  dropOrphans,
  putVersions,
  removeVersions,
  retractions,
  setAside,
} from '../records/retractions.js';
import { assets, type Asset } from '../records/tables.js';
import type { Parting } from './proposals.js';

/** Returns how many records their holders must review. */
export function partRecords(context: Context, parting: Parting): number {
  const { state } = context;
  const { from, into } = parting;
  unpackHoldings(state, into.id);
  const theirs = new Map(state.list(assets, from.id).map((asset) => [asset.id, asset]));
  const hadBefore = new Set([
    ...theirs.keys(),
    ...state.list(retractions, from.id).map(({ id }) => id),
  ]);
  const doubtful: Asset[] = [];
  for (const before of theirs.values()) {
    removeVersions(context, from.id, versionsOf(state, from.id, before));
  }

  for (const asset of state.list(assets, into.id)) {
    const all = versionsOf(state, into.id, asset);
    const before = theirs.get(asset.id);
    // A companion is the same for whoever's record leads to it, and its holder makes it anew.
    if (before && (before.blob === asset.blob || asset.companion)) {
      // The other person may have taken her mark off.
      const last = marked(asset, before.mark?.dataType ?? asset.mark?.dataType);
      removeVersions(context, into.id, all);
      putVersions(context, from.id, before.blob === asset.blob ? all.with(-1, last) : [before]);
      leaveName(context, into.id, asset);
    } else if (
      !asset.companion &&
      (before ?? all.every(({ id, addedAt }) => parting.isSince(id, addedAt)))
    ) {
      doubtful.push(asset);
    }
  }
  for (const gone of state.list(retractions, into.id).filter(({ id }) => hadBefore.has(id))) {
    // Retracted since. One that is in doubt stays where its review leads.
    const isSince = theirs.has(gone.id) && !state.get(assets, from.id, gone.id);
    if (isSince && !gone.versions) state.put(retractions, from.id, gone.id, gone);
  }
  for (const correction of state.list(corrections, into.id)) {
    if (!hadBefore.has(correction.asset) || doubtful.some(({ id }) => id === correction.asset))
      continue;
    state.remove(corrections, into.id, correction.id);
    state.put(corrections, from.id, correction.id, correction);
  }
  for (const held of groupBy(doubtful, ({ holder }) => holder).values()) {
    setAside(context, { doubt: 'unmerged', patient: into.id, other: from.id }, held);
  }

  for (const { id } of [from, into]) {
    dropOrphans(context, id);
    const holders = state
      .list(assets, id)
      .filter(({ leadsTo }) => leadsTo)
      .map(({ holder }) => holder);
    for (const holder of new Set(holders)) labelAgain(state, id, holder);
  }

  const heldBefore = new Set(state.list(holdings, from.id).map(({ asset }) => asset.id));
  const fetchedAs = (holding: Holding) =>
    holding.subject ? subjectsOf(holding).map((one) => subjectNow(state, one).patient) : [into.id];
  const ownerOf = (holding: Holding) => {
    const { id } = holding.asset;
    const isStored = state.get(assets, into.id, id) ?? state.get(retractions, into.id, id);
    if (doubtful.some((asset) => asset.id === id)) return undefined;
    if (theirs.has(id) || (heldBefore.has(id) && !isStored)) return from.id;
    // What a guarded server gave is not stored, and was either's.
    return isStored ? into.id : undefined;
  };
  partHoldings(context, from, into, (holding) => {
    const owner = ownerOf(holding);
    return fetchedAs(holding).every((id) => id === owner) ? owner : undefined;
  });
  return doubtful.length;
}

/** An obligation shows a processor the name under which it was given a record. */
function leaveName({ state, now }: Context, patient: string, asset: Asset): void {
  const { id, holder, version, fhir } = asset;
  const { purged = [] } = state.get(retractions, patient, id) ?? {};
  const gone = { id, holder, version, fhir, labels: [], purged, cause: 'moved', at: now } as const;
  state.put(retractions, patient, id, { ...gone, revision: fhir?.revision, parted: true });
}
