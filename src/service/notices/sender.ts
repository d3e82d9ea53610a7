import { journals, type Entry } from '../../contract/core/audit.js';
import { OPERATOR } from '../../contract/core/caller.js';
import { isNews } from '../../contract/notices/news.js';
import { outboxes, type Outbox } from '../../contract/notices/outbox.js';
import { isRefusal } from '../../errors.js';
import type { Batcher } from '../commit/batcher.js';
import type { Logger } from '../log.js';
import type { NodeSettings } from '../settings.js';
import type { Mirror } from '../storage/mirror.js';
import { Undelivered } from './undelivered.js';
import type { Webhooks } from './webhooks.js';

/** Of one turn, so that a party with much news does not keep the others waiting. */
const MOST_READ = 1_000;
const MOST_SENT = 50;

interface Parts {
  readonly mirror: Mirror;
  readonly batcher: Batcher;
  readonly webhooks: Webhooks;
  readonly settings: NodeSettings;
  readonly log: Logger;
}

/**
 * Empties outboxes. It sends first and records that afterwards, so a crash repeats and never loses.
 */
export class Sender {
  constructor(private readonly parts: Parts) {}

  async send(party: string, stopping: AbortSignal): Promise<void> {
    const { mirror, batcher, log } = this.parts;
    const box = mirror.get(outboxes, party);
    if (!box) return;
    let upTo: string | undefined;
    let failure: string | undefined;
    try {
      for await (const key of this.#sending(party, box, stopping)) upTo = key;
    } catch (error) {
      if (!stopping.aborted) {
        failure = causeOf(error);
        log.warn({ channel: box.channel.kind, failure }, 'news could not be sent');
      }
    }
    if (upTo ?? failure) await batcher.submit(OPERATOR, 'noteSending', { party, upTo, failure });
  }

  /** Yields the key of each entry that is done with. */
  async *#sending(party: string, box: Outbox, stopping: AbortSignal): AsyncGenerator<string> {
    const { webhooks, settings } = this.parts;
    const { channel, member, last } = box;
    if (channel.kind === 'mail') {
      await (await import('./mail.js')).sendMail(settings, channel);
      yield last;
      return;
    }
    for (const [key, news] of this.#waiting(party, box)) {
      if (news) await webhooks.post(member, channel.sealed, news, stopping);
      yield key;
    }
  }

  /** The next news in order. Past many entries that are none, a key alone says how far it read. */
  #waiting(party: string, { after, last }: Outbox): [string, Entry?][] {
    const waiting: [string, Entry?][] = [];
    let read = 0;
    for (const [key, entry] of this.parts.mirror.scan(journals, party, after)) {
      if (isNews(party, entry)) waiting.push([key, entry]);
      if (key >= last || waiting.length === MOST_SENT) break;
      if (++read === MOST_READ) return [...waiting, [key]];
    }
    return waiting;
  }
}

function causeOf(error: unknown): string {
  if (error instanceof Undelivered) return error.message;
  return isRefusal(error) ? error.code : 'the server cannot be reached';
}
