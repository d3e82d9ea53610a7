// A party's own audit trail, and the messages that put it into words.
import { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { z } from 'zod';
import { nodeId } from '../../consent/hierarchy.js';
import { dateText, opaqueId } from '../../consent/rule.js';
import { journals, type Entry } from '../../contract/core/audit.js';
import { ACCOUNT_KINDS, isAccount, partyOf } from '../../contract/core/caller.js';
import { calendarOf, hierarchiesOf } from '../../contract/governance/consortium.js';
import { trailOf } from '../../service/storage/trail.js';
import { identify } from '../auth/identity.js';
import { cursorAt, listOf, pageOf, pageQuery, readCursor } from '../paging.js';
import { OFFICER, route, type Call } from '../route.js';
import { entryView, viewEntry, weightOfEntry } from '../views/entry.js';
import { isNewsTo, messageView, viewMessage } from '../views/message.js';
import { topicOf, TOPICS } from '../views/topic.js';

const STREAM = '/messages/stream';
const LOOK_MS = 400;
/** A comment this often keeps proxies from closing a quiet stream. */
const LOOKS_PER_BEAT = 50;
const EVENTS_AT_ONCE = 100;

const newest =
  ({ node, me }: Call) =>
  (after?: string) =>
    trailOf(node.mirror, partyOf(me), after, true);

const filters = pageQuery.extend({
  topic: z.enum(TOPICS).optional(),
  outcome: entryView.shape.outcome.optional(),
  processor: opaqueId.optional(),
  purpose: nodeId.optional().describe('With all below it'),
  from: dateText.optional(),
  to: dateText.optional(),
});

export const listAudit = route({
  method: 'GET',
  path: '/audit',
  summary: 'Your own audit trail, newest first',
  description: 'With a filter, a page can be short or empty and still have a `next`.',
  callers: ACCOUNT_KINDS,
  duties: OFFICER,
  delegable: 'read',
  query: filters,
  answer: listOf(entryView),
  handle(call, { query }) {
    const isWanted = filterFor(call, query);
    const view = (entry: Entry) =>
      isWanted(entry) && call.sight.seesEntry(entry) ? viewEntry(call, entry) : undefined;
    return pageOf(call, query, { path: '/audit', view, weigh: weightOfEntry }, newest(call));
  },
});

function filterFor({ node: { mirror } }: Call, query: z.output<typeof filters>) {
  const { topic, outcome, processor, purpose } = query;
  const calendar = calendarOf(mirror);
  const { from, to } = calendar.period(['from', 'to'], query.from, query.to);
  const purposes = hierarchiesOf(mirror).purpose;
  const wide = purpose === undefined ? undefined : purposes.node(purpose).id;
  return (entry: Entry) =>
    entry.time >= from &&
    entry.time < to &&
    (topic === undefined || topicOf(entry) === topic) &&
    (outcome === undefined || entry.outcome === outcome) &&
    (processor === undefined ||
      entry.processor === processor ||
      (entry.actor?.kind === 'processor' && entry.actor.id === processor)) &&
    (wide === undefined || (entry.purpose !== undefined && purposes.contains(wide, entry.purpose)));
}

const newsOnly = {
  news: z.enum(['true', 'false']).optional().describe('Leave out the echoes of what you did'),
};

const messageFor = (call: Call, news: string | undefined) => (entry: Entry) =>
  (news !== 'true' || isNewsTo(call, entry)) && call.sight.seesEntry(entry)
    ? viewMessage(call, entry)
    : undefined;

export const listMessages = route({
  method: 'GET',
  path: '/messages',
  summary: 'Your own messages, newest first',
  callers: ACCOUNT_KINDS,
  duties: OFFICER,
  delegable: 'read',
  query: pageQuery.extend(newsOnly),
  answer: listOf(messageView),
  handle: (call, { query }) =>
    pageOf(
      call,
      query,
      { path: '/messages', view: messageFor(call, query.news), weigh: weightOfEntry },
      newest(call),
    ),
});

export const streamMessages = route({
  method: 'GET',
  path: STREAM,
  summary: 'Your messages as they arrive, as server-sent events',
  description:
    'It begins with the event `ready`, and goes on from `Last-Event-ID` if that is sent. The ' +
    'event `signed-out` ends it once the sign-in or token no longer counts.',
  callers: ACCOUNT_KINDS,
  duties: OFFICER,
  query: z.strictObject(newsOnly),
  background: true,
  gives: 'text/event-stream',
  handle(call, { query }) {
    const { node, me, request, reply } = call;
    const last = request.headers['last-event-id'];
    const [latest] = node.mirror.scan(journals, partyOf(me), '', { reverse: true });
    const resumed = readCursor(call, STREAM, typeof last === 'string' ? last : undefined);
    const after = typeof resumed === 'string' ? resumed : (latest?.[0] ?? '');
    call.holdStream();
    const events = eventsAfter(call, after, messageFor(call, query.news));
    reply.type('text/event-stream').header('x-accel-buffering', 'no');
    return reply.send(Readable.from(events, { objectMode: false }));
  },
});

async function* eventsAfter(call: Call, after: string, view: ReturnType<typeof messageFor>) {
  const { node, me, request, reply, site } = call;
  yield `event: ready\nid: ${cursorAt(call, STREAM, after)}\ndata:\n\n`;
  for (let look = 1; request.server.server.listening && !reply.raw.closed; look++) {
    if (!isAccount(identify(node, request, site).caller)) {
      yield 'event: signed-out\ndata:\n\n';
      return;
    }
    const events = look % LOOKS_PER_BEAT === 0 ? [':\n\n'] : [];
    let read = 0;
    for (const [slot, entry] of node.mirror.scan(journals, partyOf(me), after)) {
      const message = view(entry);
      const id = message && cursorAt(call, STREAM, slot);
      if (id) events.push(`id: ${id}\ndata: ${JSON.stringify(message)}\n\n`);
      after = slot;
      read += entry.release ? EVENTS_AT_ONCE / 4 : 1;
      if (read >= EVENTS_AT_ONCE) break;
    }
    if (events.length > 0) yield events.join('');
    await sleep(read >= EVENTS_AT_ONCE ? 0 : LOOK_MS);
  }
}
