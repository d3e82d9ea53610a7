// Where a party's news is sent, and what the node tells people when its time has come.
import { z } from 'zod';
import { FOREVER } from '../../consent/period.js';
import { opaqueId } from '../../consent/rule.js';
import { PlacetError } from '../../errors.js';
import { ACCOUNT_KINDS, partyOf } from '../core/caller.js';
import { ForeignCaller, speaksFor, transaction, type Context } from '../core/context.js';
import { institutionParty } from '../core/table.js';
import { unschedule } from '../core/tasks.js';
import { activeDelegations } from '../delegations/delegations.js';
import { homeOf } from '../governance/consortium.js';
import { countOf } from '../obligations/copies.js';
import { obligations } from '../obligations/tables.js';
import { currentId, patientNow } from '../patients/merged-records.js';
import { patients } from '../patients/tables.js';
import { audienceKey, noteOnRule, rulesOf } from '../rules/rules.js';
import type { StoredRule } from '../rules/tables.js';
import { processorById } from '../staff/roles.js';
import { MAIL_LANGUAGES, outboxes, storeOutbox, type Channel } from './outbox.js';
import { moveReminder, nextReminders, reminderTime } from './reminders.js';

export const setMail = transaction({
  callers: ['patient'],
  input: z.strictObject({
    address: z.email().max(254),
    language: z.enum(MAIL_LANGUAGES).default('en'),
    digest: z.boolean().default(false).describe('One message a day at most, unless it is urgent'),
  }),
  run: (context, input) => subscribe(context, { kind: 'mail', ...input }),
});

export const setWebhook = transaction({
  callers: ['processor', 'institution'],
  input: z.strictObject({ sealed: z.string().max(8_192) }),
  run(context, { sealed }) {
    subscribe(context, { kind: 'webhook', sealed });
    return { sealed };
  },
});

/** What was still waiting goes to the new address, without the old one's delay. */
function subscribe(context: Context, channel: Channel) {
  const { state, account } = context;
  const party = partyOf(account);
  const { after = '', last = '', lastUrgent, sentAt } = state.get(outboxes, party) ?? {};
  const member = homeOf(state, account) ?? '';
  const setBy = account.staff ?? null;
  storeOutbox(context, party, { channel, member, setBy, after, last, lastUrgent, sentAt });
  context.record();
  return null;
}

export const stopSending = transaction({
  callers: ACCOUNT_KINDS,
  input: z.strictObject({}),
  run(context) {
    const party = partyOf(context.account);
    if (!context.state.get(outboxes, party)) throw new PlacetError('not-found', 'None is set');
    storeOutbox(context, party, undefined);
    context.record();
    return null;
  },
});

/** How far the node got with a party's outbox, and why it got no further. */
export const noteSending = transaction({
  callers: ['operator'],
  input: z.strictObject({
    party: z.string().max(256),
    upTo: z.string().max(64).optional(),
    failure: z.string().max(100).optional(),
  }),
  run(context, { party, upTo, failure: cause }) {
    const { state, now } = context;
    const box = state.get(outboxes, party);
    if (!box) return null;
    if (!speaksFor(context.member, box.member)) throw new ForeignCaller();
    const moved = upTo !== undefined && upTo > box.after;
    const count = (moved ? 0 : (box.failure?.count ?? 0)) + 1;
    storeOutbox(context, party, {
      ...box,
      ...(moved && { after: upTo, sentAt: now }),
      failure: cause === undefined ? undefined : { count, at: now, cause },
    });
    return null;
  },
});

/** Tells her, and a delegate, of the grants and delegations that are about to end. */
export const remindPatient = transaction({
  callers: ['operator'],
  input: z.strictObject({ patient: opaqueId }),
  run(context, { patient }) {
    const { state, now } = context;
    const home = state.get(patients, patient)?.home;
    if (home === undefined) return null;
    if (!speaksFor(context.member, home)) throw new ForeignCaller();
    const since = state.get(nextReminders, patient) ?? FOREVER;
    if (since > now) return null;
    let next = FOREVER;
    const isDue = (createdAt: number, to: number) => {
      const at = reminderTime(context, createdAt, to);
      if (at > now) next = Math.min(next, at);
      return since <= at && at <= now;
    };

    const grants = rulesOf(state, patient).filter(({ effect }) => effect === 'grant');
    const ending = grants.filter(
      (rule) => isDue(rule.createdAt, rule.period.to) && !grants.some((one) => renews(one, rule)),
    );
    // A study's grants end together, and get one reminder.
    for (const rule of new Map(ending.map((one) => [one.study?.id ?? one.id, one])).values()) {
      context.tell(patient, { ...noteOnRule(rule), action: 'remindOfExpiry' });
    }
    for (const { id, delegate = '', createdAt, to, atMajority } of activeDelegations(
      state,
      patient,
      now,
    )) {
      if (!isDue(createdAt, to)) continue;
      const action = atMajority ? 'remindOfMajority' : 'remindOfDelegation';
      const note = { action, delegation: id, period: { from: createdAt, to } };
      for (const party of [patient, currentId(state, delegate)]) context.tell(party, note);
    }
    moveReminder(context, patient, next);
    return null;
  },
});

function renews(later: StoredRule, rule: StoredRule): boolean {
  const scope = (one: StoredRule) =>
    JSON.stringify([audienceKey(one), one.dataType, one.asset, one.dataPeriod]);
  const { from, to } = later.period;
  return from <= rule.period.to && to > rule.period.to && scope(later) === scope(rule);
}

/** Tells the processor, the institution in whose role they fetched it, and the patient. */
export const noteOverdue = transaction({
  callers: ['operator'],
  input: z.strictObject({ processor: opaqueId, obligation: opaqueId }),
  run(context, { processor, obligation: id }) {
    const { state, now } = context;
    const { home } = processorById(state, processor);
    if (!speaksFor(context.member, home)) throw new ForeignCaller();
    const obligation = state.get(obligations, processor, id);
    if (!obligation || obligation.dueAt > now) return null;
    const task = { kind: 'overdue', processor, obligation: id } as const;
    if (!unschedule(state, home, task, obligation.dueAt)) return null;

    const { requester } = obligation;
    const note = { ...requester, obligation: id, count: countOf(obligation) };
    const patient = patientNow(state, obligation.patient)?.id;
    for (const party of [processor, institutionParty(requester.institution), patient]) {
      if (party !== undefined) context.tell(party, note);
    }
    return null;
  },
});
