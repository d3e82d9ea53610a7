// The copies that processors hold of one patient's assets. A row stands for one copy, or for all
// that one release gave.
import { groupBy } from '../../input/group-by.js';
import type { Draft } from '../core/draft.js';
import { compound, sortable, type Rows } from '../core/table.js';
import type { AssetState } from '../records/history.js';
import { ReleaseBook, type Release } from '../records/releases.js';
import type { Appointment } from '../staff/tables.js';
import {
  heldReleases,
  holdings,
  type HeldRelease,
  type Holding,
  type Obligation,
  type Terms,
} from './tables.js';

/** How many earlier releases a new one looks at, and rewrites, to keep them from piling up. */
const TIDIED = { read: 16, written: 4 };

export type Holder = Appointment & { readonly processor: string };

export const holderKey = ({ processor, role, institution }: Holder) =>
  compound(processor, role, institution);

/** Identified and pseudonymous copies are kept apart: one obligation for both would link them. */
export const termsKey = ({ requester, subject }: Pick<Terms, 'requester' | 'subject'>) =>
  compound(
    holderKey(requester),
    requester.purpose,
    requester.emergency ?? '',
    subject ? 'identified' : 'pseudonymous',
  );

const factsOf = ({ id, dataTypes, ordinary, date }: Omit<AssetState, 'version'>) => ({
  id,
  dataTypes,
  ordinary,
  date,
});

/** Two copies with the same key are one, whatever their versions. */
export const copyKey = (asset: Omit<AssetState, 'version'>) => JSON.stringify(factsOf(asset));

export const holdingKey = (holding: Pick<Holding, 'requester' | 'subject' | 'asset'>) =>
  compound(termsKey(holding), copyKey(holding.asset));

/** Each number under which a copy was fetched. None, if it came under a pseudonym. */
export const subjectsOf = ({ subject, alsoAs = [] }: Holding) =>
  subject ? [subject, ...alsoAs] : [];

/** @param isAnonymous whether the access is one that its processor does not know the copy by */
export function holdOne(
  state: Draft,
  patient: string,
  { requester, access, subject, until }: Terms,
  asset: AssetState,
  isAnonymous = false,
): void {
  const { version } = asset;
  const holding = { requester, access, subject, until, asset: factsOf(asset), version };
  const earlier = state.get(holdings, patient, holdingKey(holding));
  holding.until = Math.max(until, earlier?.until ?? 0);
  const isSame = isAnonymous ? earlier?.until === holding.until : earlier?.access === access;
  const before = earlier ? subjectsOf(earlier) : [];
  const alsoAs = before.filter((one) => !isSameNumber(one, subject));
  const isNewNumber = alsoAs.length > 0 && alsoAs.length === before.length;
  if (isSame && earlier?.version === version && !isNewNumber) return;
  const copy = { ...holding, alsoAs: alsoAs.length > 0 ? alsoAs : undefined };
  state.put(holdings, patient, holdingKey(holding), copy);
}

const isSameNumber = (a: Terms['subject'], b: Terms['subject']) =>
  a?.patient === b?.patient && a?.identifier === b?.identifier;

/** The releases on the same terms lie together, oldest first. */
const prefixOf = (patient: string, terms: Pick<Terms, 'requester' | 'subject'>) =>
  holdings.slot(patient, termsKey(terms)).slice(0, 16);
const keyOf = (row: HeldRelease) =>
  prefixOf(row.release.record, row) + sortable(row.release.number);

export function releasesOn(
  rows: Rows,
  patient: string,
  terms: Pick<Terms, 'requester' | 'subject'>,
) {
  const prefix = prefixOf(patient, terms);
  const found: HeldRelease[] = [];
  for (const [key, row] of rows.scan(heldReleases, patient, prefix)) {
    if (!key.startsWith(prefix)) break;
    found.push(row);
  }
  return found;
}

export function holdRelease(state: Draft, book: ReleaseBook, row: HeldRelease): void {
  const patient = row.release.record;
  const earlier = releasesOn(state, patient, row);
  state.put(heldReleases, patient, keyOf(row), row);
  // Not the new one, which may yet be cut short.
  const last = earlier.pop();
  if (last) absorb(state, book, last, earlier);
}

/** Takes out of earlier releases what a later one has given again. */
function absorb(state: Draft, book: ReleaseBook, later: HeldRelease, earlier: HeldRelease[]) {
  const mayHave = ({ subject, until, release }: HeldRelease) =>
    isSameNumber(subject, later.subject) && until <= later.until && meet(release, later.release);
  const candidates = earlier.filter(mayHave).slice(-TIDIED.read).reverse();
  if (candidates.length === 0) return;
  const given = book.held(later.release);
  const states = new Map(given.map((one) => [one.id, one]));
  const isGivenAgain = (one: AssetState) => {
    const again = states.get(one.id);
    return again !== undefined && again.since === one.since;
  };
  let written = 0;
  for (const row of candidates) {
    const held = book.held(row.release);
    const rest = held.filter((one) => !isGivenAgain(one));
    if (rest.length === held.length) continue;
    keepOnly(state, book, row, rest);
    if (++written === TIDIED.written) break;
  }
  if (written === 0) return;
  keepOnly(state, book, { ...later, release: { ...later.release, isFirm: true } }, given);
}

const meet = (a: Release, b: Release) =>
  (a.after ?? '') < (b.upTo ?? '~') && (b.after ?? '') < (a.upTo ?? '~');

function keepOnly(state: Draft, book: ReleaseBook, row: HeldRelease, kept: readonly AssetState[]) {
  const patient = row.release.record;
  if (kept.length === 0) state.remove(heldReleases, patient, keyOf(row));
  else
    state.put(heldReleases, patient, keyOf(row), {
      ...row,
      release: book.narrowed(row.release, kept),
    });
}

/** The copies of one row. */
export interface Lot {
  readonly row: Holding | HeldRelease;
  readonly copies: readonly AssetState[];
}

export const lotOf = (book: ReleaseBook, row: Lot['row']): Lot => ({
  row,
  copies: 'release' in row ? book.held(row.release) : [{ ...row.asset, version: row.version }],
});

/** Her rows, for each set of terms. */
export function heldOf(rows: Rows, patient: string) {
  const all: Lot['row'][] = [...rows.list(holdings, patient), ...rows.list(heldReleases, patient)];
  return groupBy(all, termsKey);
}

export const holdsAny = (rows: Rows, patient: string) =>
  rows.list(holdings, patient, 1).length + rows.list(heldReleases, patient, 1).length > 0;

/** Ends the holding of all but `kept` among a row's copies. */
export function giveUp(
  state: Draft,
  book: ReleaseBook,
  patient: string,
  row: Lot['row'],
  kept: readonly AssetState[] = [],
): void {
  if ('release' in row) keepOnly(state, book, row, kept);
  else if (kept.length === 0) state.remove(holdings, patient, holdingKey(row));
}

/** Gives each copy a row of its own, before they are divided among records. */
export function unpackHoldings(state: Draft, patient: string): void {
  const book = new ReleaseBook(state);
  for (const row of state.list(heldReleases, patient)) {
    for (const asset of book.held(row.release)) holdOne(state, patient, row, asset);
    state.remove(heldReleases, patient, keyOf(row));
  }
}

/** What an obligation says of the copies that it is about. */
export function naming(book: ReleaseBook, lots: readonly Lot[]) {
  const named = new Map<string, Obligation['copies'][number]>();
  const releases = lots.flatMap(({ row, copies }) => {
    const { access } = row;
    if ('release' in row) return { access, release: book.narrowed(row.release, copies) };
    named.set(row.asset.id, { access, asset: row.asset.id });
    return [];
  });
  const ids = new Set<string>();
  for (const { copies } of lots) for (const { id } of copies) ids.add(id);
  return { copies: [...named.values()], ...(releases.length > 0 && { releases, count: ids.size }) };
}

/** How many copies an obligation was about when it arose. */
export const countOf = ({ count, copies }: Pick<Obligation, 'count' | 'copies'>) =>
  count ?? copies.length;

export function copiesOf(book: ReleaseBook, { copies, releases = [] }: Obligation) {
  if (releases.length === 0) return copies;
  const named = releases.flatMap(({ access, release }) =>
    book.sent(release).map(({ id }) => ({ access, asset: id })),
  );
  return [...new Map([...copies, ...named].map((copy) => [copy.asset, copy])).values()];
}
