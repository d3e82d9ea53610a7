// Who has fetched what, and the deletion obligations that follow when they may no longer keep it.
import type { Requester } from '../../consent/decision.js';
import { FOREVER } from '../../consent/period.js';
import { groupBy } from '../../input/group-by.js';
import type { Access } from '../access/tables.js';
import type { Context } from '../core/context.js';
import { compound, institutionParty, type Rows } from '../core/table.js';
import { AT_ONCE, schedule, unschedule } from '../core/tasks.js';
import { isNamedIn } from '../emergencies/emergencies.js';
import { linkedTo } from '../patients/links.js';
import { pseudonymFor } from '../patients/pseudonyms.js';
import { patients, type Patient } from '../patients/tables.js';
import { Reach, timeLimits } from '../records/companions.js';
import { retractionOf } from '../records/retractions.js';
import { assets, type Asset } from '../records/tables.js';
import { decide } from '../rules/decide.js';
import { holdsRole, processorById } from '../staff/roles.js';
import type { Appointment } from '../staff/tables.js';
import { findStudy, isOffTeam, noteInStudy } from '../studies/studies.js';
import {
  adoptedObligations,
  holdings,
  nextReviews,
  obligationLists,
  obligations,
  patientsByHolder,
  type Holding,
  type Obligation,
} from './tables.js';

type Reason = Obligation['reason'];
type Holder = Appointment & { readonly processor: string };

const DAY = 24 * 3_600_000;
const PATIENTS_PER_STEP = 50;

const holderKey = ({ processor, role, institution }: Holder) =>
  compound(processor, role, institution);

/** Identified and pseudonymous copies are kept apart: one obligation for both would link them. */
const termsKey = ({ requester, subject }: Pick<Holding, 'requester' | 'subject'>) =>
  compound(
    holderKey(requester),
    requester.purpose,
    requester.emergency ?? '',
    subject ? 'identified' : 'pseudonymous',
  );

const holdingKey = (holding: Pick<Holding, 'requester' | 'subject' | 'asset'>) =>
  compound(termsKey(holding), JSON.stringify(holding.asset));

const factsOf = ({ id, dataTypes, ordinary, date }: Asset) => ({ id, dataTypes, ordinary, date });

/** Each number under which a copy was fetched. None, if it came under a pseudonym. */
export const subjectsOf = ({ subject, alsoAs = [] }: Holding) =>
  subject ? [subject, ...alsoAs] : [];

/** Whether this very version was fetched on the same terms, through another access. */
export function wasFetchedBefore(rows: Rows, access: Access, patient: string, asset: Asset) {
  const key = holdingKey({ ...access, asset: factsOf(asset) });
  const holding = rows.get(holdings, patient, key);
  return holding?.version === asset.version && holding.access !== access.id;
}

/** Notes that the processor now has copies, and when to look at them again. */
export function hold(
  context: Context,
  { id: access, requester, subject, period, select }: Access,
  patient: Patient,
  allowedUntil: (asset: Asset) => number,
  released: readonly Asset[],
): void {
  const { state } = context;
  let next = state.get(nextReviews, patient.id) ?? FOREVER;
  for (const asset of released) {
    const { version } = asset;
    const holding = {
      requester,
      access,
      subject,
      until: period.to,
      asset: factsOf(asset),
      version,
    };
    const earlier = state.get(holdings, patient.id, holdingKey(holding));
    holding.until = Math.max(holding.until, earlier?.until ?? 0);
    // A FHIR client opens an access with each request, and knows its copies by their tags.
    const isSame = select ? earlier?.until === holding.until : earlier?.access === access;
    const before = earlier ? subjectsOf(earlier) : [];
    const alsoAs = before.filter(
      (one) => one.patient !== subject?.patient || one.identifier !== subject.identifier,
    );
    const isNewNumber = alsoAs.length > 0 && alsoAs.length === before.length;
    if (!isSame || earlier?.version !== version || isNewNumber) {
      const copy = { ...holding, alsoAs: alsoAs.length > 0 ? alsoAs : undefined };
      state.put(holdings, patient.id, holdingKey(holding), copy);
    }
    next = Math.min(next, holding.until, allowedUntil(asset));
  }
  index(context, patient.id, requester);
  planReview(context, patient, next);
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
  const held = state.list(holdings, from.id);
  for (const copies of groupBy(held, termsKey).values()) {
    const { requester, subject } = copies[0];
    state.remove(patientsByHolder, holderKey(requester), from.id, from.id);
    if (!subject) oblige(context, from, 'merged', copies[0], copies);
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
      oblige(context, into, 'unmerged', held[0], held);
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
  let reach: Reach | undefined;
  const reached = () => (reach ??= new Reach(state.list(assets, patient.id)));
  const stillHolding = new Map<string, boolean>();
  let next = FOREVER;
  for (const held of groupBy(state.list(holdings, patient.id), termsKey).values()) {
    const { requester, subject } = held[0];
    const decision = decide(context, patient, requester, { isIdentified: subject !== undefined });
    const allowedUntil = timeLimits(decision, context.hierarchies.dataType, reached);
    const lost = forced ?? (hasCapacity(context, requester) ? undefined : 'role-lost');
    const verdicts = held.map((holding) => {
      const current = state.get(assets, patient.id, holding.asset.id);
      const asFetched = current?.companion ? FOREVER : decision.allowedUntil(holding.asset);
      const consented = Math.min(asFetched, current ? allowedUntil(current) : FOREVER);
      const retracted = retractionOf(state, patient.id, holding.asset.id) && 'retracted';
      const reason = lost ?? retracted ?? lapse(holding, consented, decision.from);
      if (!reason) next = Math.min(next, consented, holding.until);
      return { holding, reason };
    });
    for (const ended of groupBy(verdicts, ({ reason }) => reason).values()) {
      const copies = ended.map(({ holding }) => holding);
      if (ended[0].reason) oblige(context, patient, ended[0].reason, ended[0].holding, copies);
    }
    const holder = holderKey(requester);
    stillHolding.set(holder, stillHolding.get(holder) === true || verdicts.some((v) => !v.reason));
  }
  for (const [holder, holds] of stillHolding) {
    if (!holds) state.remove(patientsByHolder, holder, patient.id, patient.id);
  }
  planReview(context, patient, next);
}

/** Whether they could still ask as they did, whatever any patient says. */
function hasCapacity({ state, hierarchies, consortium }: Context, requester: Requester): boolean {
  const { emergency, role, purpose } = requester;
  if (emergency !== undefined && !isNamedIn(hierarchies, consortium.emergency, role)) return false;
  return holdsRole(state, requester) && !isOffTeam(findStudy(state, purpose), requester);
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

function lapse(holding: Holding, consentedUntil: number, now: number): Reason | undefined {
  if (consentedUntil <= now) return 'consent-ended';
  return holding.until <= now ? 'period-ended' : undefined;
}

function oblige(
  context: Context,
  patient: Patient,
  reason: Reason,
  { requester, subject }: Holding,
  ended: readonly Holding[],
): void {
  const { state, now } = context;
  const { processor } = requester;
  const id = context.newId();
  const dueAt = now + context.consortium.limits.deletionDays * DAY;
  for (const holding of ended) state.remove(holdings, patient.id, holdingKey(holding));
  const copies = new Map(ended.map(({ access, asset }) => [asset.id, { access, asset: asset.id }]));
  state.put(obligations, processor, id, {
    id,
    requester,
    reason,
    patient: patient.id,
    subject,
    pseudonym: subject ? undefined : pseudonymFor(patient, requester),
    copies: [...copies.values()],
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
    context.tell(party, { ...note, count: copies.size });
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
