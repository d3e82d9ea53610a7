// What is still to be sent to a party: a stretch of its audit trail. It is written in the batch
// that writes the entry, so no news is lost, and none is sent that did not happen.
import type { Calendar } from '../../consent/calendar.js';
import type { Entry } from '../core/audit.js';
import type { Draft } from '../core/draft.js';
import { isPatient, Table } from '../core/table.js';
import { schedule, unschedule } from '../core/tasks.js';
import type { Consortium } from '../governance/tables.js';
import { isDeceased } from '../patients/ages.js';
import { patients } from '../patients/tables.js';
import { isNews, isUrgent } from './news.js';

export const MAIL_LANGUAGES = ['en', 'nl'] as const;

export type Channel =
  /** Its URL and secret, which only the member's own node can open. */
  | { readonly kind: 'webhook'; readonly sealed: string }
  | {
      readonly kind: 'mail';
      readonly address: string;
      readonly language: (typeof MAIL_LANGUAGES)[number];
      readonly digest: boolean;
    };

export interface Outbox {
  readonly channel: Channel;
  /** Whose node sends it. */
  readonly member: string;
  /** The member of an institution's staff who set it; null for nobody. Release 0.1.0 did not say. */
  readonly setBy?: string | null;
  /** Keys of the trail: all up to `after` is done, and `last` is the latest news. */
  readonly after: string;
  readonly last: string;
  readonly lastUrgent?: string;
  readonly dueAt?: number;
  readonly sentAt?: number;
  /** Since the last success. */
  readonly failure?: { readonly count: number; readonly at: number; readonly cause: string };
}
export const outboxes = Table.ofParty<Outbox>('outbox', 'single');

/** The part of a transaction's context that is needed here. The context itself posts entries. */
interface Context {
  readonly state: Draft;
  readonly now: number;
  readonly consortium: Consortium;
  readonly calendar: Calendar;
}

const DIGEST_HOUR = 8;
const FIRST_RETRY_MS = 2_000;
const SLOWEST_RETRY_MS = 6 * 3_600_000;

/** Notes a new entry, if it is news to a party that wants it sent. */
export function post(context: Context, party: string, key: string, entry: Entry): void {
  const box = isNews(party, entry) ? context.state.get(outboxes, party) : undefined;
  if (!box || (isPatient(party) && isDeceased(context.state.get(patients, party)))) return;
  // The beginning of a key sorts just before it, and after those of earlier batches.
  const after = box.last > box.after ? box.after : key.slice(0, -1);
  const lastUrgent = isUrgent(entry) ? key : box.lastUrgent;
  const next = { ...box, after, last: key, lastUrgent };
  storeOutbox(context, party, next, Math.min(box.dueAt ?? Infinity, dueOf(context, next)));
}

/** Stores it, and moves its task to the given time. Undefined takes both away. */
export function storeOutbox(context: Context, party: string, box?: Outbox, at?: number): void {
  const { state } = context;
  const task = { kind: 'send', party } as const;
  const before = state.get(outboxes, party);
  const dueAt = box && box.last > box.after ? (at ?? dueOf(context, box)) : undefined;
  if (before?.dueAt !== dueAt) {
    if (before?.dueAt !== undefined) unschedule(state, before.member, task, before.dueAt);
    if (box && dueAt !== undefined) schedule(state, box.member, task, dueAt);
  }
  if (box) state.put(outboxes, party, '', { ...box, dueAt });
  else if (before) state.remove(outboxes, party, '');
}

function dueOf(context: Context, box: Outbox): number {
  const { channel, failure, after, lastUrgent = '', sentAt = 0 } = box;
  const { now } = context;
  const retry = failure && Math.min(FIRST_RETRY_MS * 4 ** (failure.count - 1), SLOWEST_RETRY_MS);
  if (failure && retry) return failure.at + retry;
  if (channel.kind === 'webhook' || lastUrgent > after) return now;
  if (channel.digest) return context.calendar.next(DIGEST_HOUR, now);
  return Math.max(now, sentAt + context.consortium.limits.mailSeconds * 1000);
}
