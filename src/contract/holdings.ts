// Who has fetched what, and the deletion obligations that follow when they may no longer keep it.
import type { Decision, Requester } from '../consent/decision.js';
import { FOREVER } from '../consent/period.js';
import { groupBy } from '../input/group-by.js';
import { holdsRole, processorById, pseudonymFor, sameAppointment } from './people.js';
import { decide } from './rules.js';
import { AT_ONCE, schedule, unschedule } from './schedule.js';
import { compound } from './table.js';
import * as table from './tables.js';
import type { Access, Appointment, Asset, Holding, Obligation, Patient } from './tables.js';
import type { Context } from './transaction.js';

type Reason = Obligation['reason'];
type Holder = Appointment & { readonly processor: string };

const DAY = 24 * 3_600_000;
const PATIENTS_PER_STEP = 50;

const holderKey = ({ processor, role, institution }: Holder) =>
  compound(processor, role, institution);

/** Identified and pseudonymous copies are kept apart: one obligation for both would link them. */
const termsKey = ({ requester, subject }: Holding) =>
  compound(holderKey(requester), requester.purpose, subject ? 'identified' : 'pseudonymous');

const holdingKey = (holding: Holding) => compound(termsKey(holding), JSON.stringify(holding.asset));

/** Notes that the processor now has copies, and when to look at them again. */
export function hold(
  context: Context,
  { id: access, requester, subject, period, select }: Access,
  patient: Patient,
  decision: Decision,
  released: readonly Asset[],
): void {
  const { state } = context;
  let next = state.get(table.nextReviews, patient.id) ?? FOREVER;
  for (const { id, dataTypes, date } of released) {
    const holding = {
      requester,
      access,
      subject,
      until: period.to,
      asset: { id, dataTypes, date },
    };
    const earlier = state.get(table.holdings, patient.id, holdingKey(holding));
    holding.until = Math.max(holding.until, earlier?.until ?? 0);
    // A FHIR client opens an access with each request, and knows its copies by their tags.
    if (select ? earlier?.until !== holding.until : earlier?.access !== access) {
      state.put(table.holdings, patient.id, holdingKey(holding), holding);
    }
    next = Math.min(next, holding.until, decision.allowedUntil(holding.asset));
  }
  if (!state.get(table.patientsByHolder, holderKey(requester), patient.id)) {
    state.put(table.patientsByHolder, holderKey(requester), patient.id, patient.id, patient.id);
  }
  planReview(context, patient, next);
}

/**
 * Decides every copy of a patient's data afresh, and obliges those who may no longer keep one.
 *
 * @param forced a reason that ends a holding whatever her rules say
 */
export function review(
  context: Context,
  patient: Patient,
  forced?: (requester: Requester) => Reason | undefined,
): void {
  const { state } = context;
  const stillHolding = new Map<string, boolean>();
  let next = FOREVER;
  for (const held of groupBy(state.list(table.holdings, patient.id), termsKey).values()) {
    const { requester } = held[0];
    const decision = decide(context, patient, requester);
    const verdicts = held.map((holding) => {
      const current = state.get(table.assets, patient.id, holding.asset.id) ?? holding.asset;
      const consented = Math.min(...[holding.asset, current].map((a) => decision.allowedUntil(a)));
      const reason = forced?.(requester) ?? lapse(holding, consented, decision.from);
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
    if (!holds) state.remove(table.patientsByHolder, holder, patient.id, patient.id);
  }
  planReview(context, patient, next);
}

export function erase(context: Context, patient: Patient): void {
  review(context, patient, () => 'erased');
  context.state.erase(patient.id);
}

/** Ends what was fetched in a role that is lost. What one step cannot do is left as a task. */
export function reviewLostRole(context: Context, holder: Holder): void {
  const { state } = context;
  const { processor, role, institution } = holder;
  const affected = holdsRole(state, holder)
    ? []
    : state.list(table.patientsByHolder, holderKey(holder), PATIENTS_PER_STEP + 1);
  for (const id of affected.slice(0, PATIENTS_PER_STEP)) {
    const patient = state.get(table.patients, id);
    if (!patient) continue;
    review(context, patient, (requester) =>
      requester.processor === processor && sameAppointment(requester, holder)
        ? 'role-lost'
        : undefined,
    );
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
  for (const holding of ended) state.remove(table.holdings, patient.id, holdingKey(holding));
  const copies = new Map(ended.map(({ access, asset }) => [asset.id, { access, asset: asset.id }]));
  state.put(table.obligations, processor, id, {
    id,
    requester,
    reason,
    patient: patient.id,
    subject,
    pseudonym: subject ? undefined : pseudonymFor(patient, requester),
    copies: [...copies.values()],
    createdAt: now,
    dueAt: now + context.consortium.limits.deletionDays * DAY,
  });
  // No actor: whose act it was would tell the processor who is behind a pseudonym.
  const note = { ...requester, action: 'requireDeletion', actor: undefined, obligation: id };
  for (const party of [processor, patient.id]) {
    state.append(table.obligationLists, party, { processor, id });
    context.tell(party, { ...note, count: copies.size });
  }
}

function planReview({ state }: Context, patient: Patient, at: number): void {
  const planned = state.get(table.nextReviews, patient.id) ?? FOREVER;
  if (at === planned) return;
  const task = { kind: 'review', patient: patient.id } as const;
  unschedule(state, patient.home, task, planned);
  if (at < FOREVER) schedule(state, patient.home, task, at);
  state.put(table.nextReviews, patient.id, '', at);
}
