// Who has fetched what, and the deletion obligations that follow when they may no longer keep it.
import type { Requester } from '../../consent/decision.js';
import { FOREVER } from '../../consent/period.js';
import { groupBy } from '../../input/group-by.js';
import type { Access } from '../access/tables.js';
import type { Entry } from '../core/audit.js';
import type { Context } from '../core/context.js';
import { institutionParty, type Rows } from '../core/table.js';
import { AT_ONCE, schedule, unschedule } from '../core/tasks.js';
import { linkedTo } from '../patients/links.js';
import { pseudonymFor } from '../patients/pseudonyms.js';
import { patients, type Patient } from '../patients/tables.js';
import type { AssetState, Stretch } from '../records/history.js';
import { digestOfReleased, listOf, ReleaseBook } from '../records/releases.js';
import type { Asset } from '../records/tables.js';
import { holdsRole, processorById } from '../staff/roles.js';
import { findStudy, noteInStudy } from '../studies/studies.js';
import {
  copiesOf,
  copyKey,
  countOf,
  giveUp,
  heldOf,
  holderKey,
  holdingKey,
  holdOne,
  holdRelease,
  lotOf,
  naming,
  releasesOn,
  termsKey,
  unpackHoldings,
  type Holder,
  type Lot,
} from './copies.js';
import { Chart, fates, type Reason } from './fates.js';
import {
  adoptedObligations,
  holdings,
  nextReviews,
  obligationLists,
  obligations,
  patientsByHolder,
  type Holding,
  type Obligation,
  type Terms,
} from './tables.js';

const DAY = 24 * 3_600_000;
const PATIENTS_PER_STEP = 50;

/** Tells whether this version was fetched on the same terms, through another access that counts. */
export function fetchedBefore(
  rows: Rows,
  access: Access,
  patient: string,
  counts: (access: string) => boolean = () => true,
) {
  const isOther = (row: Terms) => row.access !== access.id && counts(row.access);
  const book = new ReleaseBook(rows);
  const others = releasesOn(rows, patient, access).filter(isOther);
  const nameOf = (asset: AssetState) => `${asset.version} ${copyKey(asset)}`;
  const released = new Set(others.flatMap(({ release }) => book.held(release).map(nameOf)));
  return (asset: Asset) => {
    if (released.has(nameOf(asset))) return true;
    const holding = rows.get(holdings, patient, holdingKey({ ...access, asset }));
    return holding?.version === asset.version && isOther(holding);
  };
}

/**
 * Notes that the processor now has copies, and when to look at them again. Gives what her audit
 * entry says of them.
 *
 * @param stretch where they lie among her assets, unless they are not stored ones
 */
export function hold(
  context: Context,
  { id: access, requester, subject, period, select }: Access,
  patient: Patient,
  allowedUntil: (asset: Asset) => number,
  released: readonly Asset[],
  stretch?: Stretch,
): Pick<Entry, 'assets' | 'versions' | 'release'> {
  const { state } = context;
  const terms = { requester, access, subject, until: period.to };
  const planned = Math.min(state.get(nextReviews, patient.id) ?? FOREVER, period.to);
  const next = released.reduce((time, asset) => Math.min(time, allowedUntil(asset)), planned);
  index(context, patient.id, requester);
  planReview(context, patient, next);

  const { assets, versions } = listOf(released);
  if (!stretch || released.length === 1) {
    // A FHIR client opens an access with each request, and knows its copies by their tags.
    for (const asset of released) holdOne(state, patient.id, terms, asset, select !== undefined);
    return { assets, versions };
  }
  const book = new ReleaseBook(state);
  const release = book.open(state, patient.id, stretch, released);
  holdRelease(state, book, { ...terms, release });
  return { release: { ...release, digest: digestOfReleased(assets, versions) } };
}

/** So that she is found when the role is lost, or the study changes. */
function index({ state }: Context, patient: string, requester: Requester): void {
  if (state.get(patientsByHolder, holderKey(requester), patient) === undefined) {
    state.put(patientsByHolder, holderKey(requester), patient, patient, patient);
  }
  if (findStudy(state, requester.purpose)) noteInStudy(state, requester.purpose, patient);
}

/**
 * Copies under her identifier become the merged record's. Her old pseudonyms end with the record.
 */
export function handOverHoldings(context: Context, from: Patient, into: Patient): void {
  const { state } = context;
  unpackHoldings(state, from.id);
  const held = state.list(holdings, from.id);
  for (const copies of groupBy(held, termsKey).values()) {
    const { requester, subject } = copies[0];
    state.remove(patientsByHolder, holderKey(requester), from.id, from.id);
    if (!subject) endHoldings(context, from, 'merged', copies);
    else index(context, into.id, requester);
  }
  for (const holding of held.filter(({ subject }) => subject)) {
    state.put(holdings, into.id, holdingKey(holding), holding);
  }
  planReview(context, from, FOREVER);
}

/**
 * After a merge is undone. Whoever fetched anything across the two cannot tell it from the rest,
 * and must delete all that they have on those terms.
 *
 * @param ownerOf the record that a copy is of, if it was also fetched as that one's
 */
export function partHoldings(
  context: Context,
  from: Patient,
  into: Patient,
  ownerOf: (holding: Holding) => string | undefined,
): void {
  const { state } = context;
  for (const old of state.list(holdings, from.id)) {
    state.remove(holdings, from.id, holdingKey(old));
  }
  for (const held of groupBy(state.list(holdings, into.id), termsKey).values()) {
    if (!held.every(ownerOf)) {
      endHoldings(context, into, 'unmerged', held);
      continue;
    }
    for (const holding of held.filter((one) => ownerOf(one) === from.id)) {
      state.remove(holdings, into.id, holdingKey(holding));
      state.put(holdings, from.id, holdingKey(holding), holding);
      index(context, from.id, holding.requester);
    }
  }
}

/**
 * Decides every copy of a patient's data afresh, and obliges those who may no longer keep one. Her
 * refusals hold for the records that are linked to hers, so theirs are looked at too.
 *
 * @param forced a reason that ends every holding of hers whatever her rules say
 */
export function review(context: Context, { id }: Patient, forced?: Reason): void {
  // The caller's row may be from before it linked her.
  const patient = context.state.get(patients, id);
  if (!patient) return;
  reviewOne(context, patient, forced);
  for (const other of linkedTo(context.state, patient)) reviewOne(context, other);
}

function reviewOne(context: Context, patient: Patient, forced?: Reason): void {
  const { state } = context;
  const book = new ReleaseBook(state);
  const chart = new Chart(state, patient.id);
  const stillHolding = new Map<string, boolean>();
  let next = FOREVER;
  for (const rows of heldOf(state, patient.id).values()) {
    const lots = rows.map((row) => lotOf(book, row));
    const fateOf = fates(context, patient, chart, rows[0], lots, forced);
    const ended = new Map<Reason, Lot[]>();
    let holds = false;
    for (const { row, copies } of lots) {
      const byFate = groupBy(copies, (copy) => {
        const fate = fateOf(copy, row.until);
        if (typeof fate !== 'number') return fate;
        next = Math.min(next, fate);
        return undefined;
      });
      const kept = byFate.get(undefined) ?? [];
      holds ||= kept.length > 0;
      if (kept.length < copies.length) giveUp(state, book, patient.id, row, kept);
      for (const [reason, some] of byFate) {
        if (!reason) continue;
        if (!ended.has(reason)) ended.set(reason, []);
        ended.get(reason)?.push({ row, copies: some });
      }
    }
    for (const [reason, some] of ended)
      oblige(context, patient, reason, rows[0], naming(book, some));
    const holder = holderKey(rows[0].requester);
    stillHolding.set(holder, holds || stillHolding.get(holder) === true);
  }
  for (const [holder, holds] of stillHolding) {
    if (!holds) state.remove(patientsByHolder, holder, patient.id, patient.id);
  }
  planReview(context, patient, next);
}

/** Ends what was fetched in a role that is lost. What one step cannot do is left as a task. */
export function reviewLostRole(context: Context, holder: Holder): void {
  const { state } = context;
  const { processor, role, institution } = holder;
  const affected = holdsRole(state, holder)
    ? []
    : state.list(patientsByHolder, holderKey(holder), PATIENTS_PER_STEP + 1);
  for (const id of affected.slice(0, PATIENTS_PER_STEP)) {
    const patient = state.get(patients, id);
    if (patient) review(context, patient);
  }
  const plan = affected.length > PATIENTS_PER_STEP ? schedule : unschedule;
  const { home } = processorById(state, processor);
  plan(state, home, { kind: 'role', processor, role, institution }, AT_ONCE);
}

function endHoldings(
  context: Context,
  patient: Patient,
  reason: Reason,
  ended: readonly [Holding, ...Holding[]],
): void {
  const { state } = context;
  const book = new ReleaseBook(state);
  for (const row of ended) giveUp(state, book, patient.id, row);
  const lots = ended.map((row) => lotOf(book, row));
  oblige(context, patient, reason, ended[0], naming(book, lots));
}

function oblige(
  context: Context,
  patient: Patient,
  reason: Reason,
  { requester, subject }: Terms,
  named: Pick<Obligation, 'copies' | 'releases' | 'count'>,
): void {
  const { state, now } = context;
  const { processor } = requester;
  const id = context.newId();
  const dueAt = now + context.consortium.limits.deletionDays * DAY;
  state.put(obligations, processor, id, {
    id,
    requester,
    reason,
    patient: patient.id,
    subject,
    pseudonym: subject ? undefined : pseudonymFor(patient, requester),
    ...named,
    createdAt: now,
    dueAt,
  });
  const { home, isShutOut } = processorById(state, processor);
  if (isShutOut) adoptObligation(context, home, processor, id);
  schedule(state, home, { kind: 'overdue', processor, obligation: id }, dueAt);
  // No actor: whose act it was would tell the processor who is behind a pseudonym.
  const note = {
    ...requester,
    action: 'requireDeletion',
    actor: undefined,
    delegation: undefined,
    obligation: id,
  };
  for (const party of [processor, patient.id]) {
    state.append(obligationLists, party, { processor, id });
    context.tell(party, { ...note, count: countOf(named) });
  }
}

/** Before her erasure takes the rows by which her obligations name their copies. */
export function spellOutObligations({ state }: Context, patient: string): void {
  const book = new ReleaseBook(state);
  for (const { processor, id } of state.list(obligationLists, patient)) {
    const obligation = state.get(obligations, processor, id);
    if (!obligation?.releases) continue;
    const copies = copiesOf(book, obligation);
    state.put(obligations, processor, id, { ...obligation, copies, releases: undefined });
  }
}

/** Has an institution answer for someone whom it has shut out. */
export function adoptObligation({ state }: Context, home: string, processor: string, id: string) {
  const party = institutionParty(home);
  if (state.get(adoptedObligations, party, id)) return;
  state.put(adoptedObligations, party, id, processor);
  state.append(obligationLists, party, { processor, id });
}

function planReview({ state }: Context, patient: Patient, at: number): void {
  const planned = state.get(nextReviews, patient.id) ?? FOREVER;
  if (at === planned) return;
  const task = { kind: 'review', patient: patient.id } as const;
  unschedule(state, patient.home, task, planned);
  if (at < FOREVER) schedule(state, patient.home, task, at);
  state.put(nextReviews, patient.id, '', at);
}
