// Where news is sent: e-mail for patients, webhooks for processors and institutions.
import { z } from 'zod';
import { partyOf } from '../../contract/core/caller.js';
import { homeOf } from '../../contract/governance/consortium.js';
import { MAIL_LANGUAGES, outboxes } from '../../contract/notices/outbox.js';
import * as transactions from '../../contract/transactions.js';
import { PlacetError } from '../../errors.js';
import { route, type Call } from '../route.js';
import { instant, isoIfSet } from '../views/time.js';

const STAFF = ['processor', 'institution'] as const;

const progress = {
  available: z.boolean().describe('Whether the operator has set this node up for it'),
  sentAt: instant.optional(),
  nextAt: instant.optional().describe('Set while there is news to send'),
  failures: z.number().int().describe('Since the last success'),
  failure: z.string().optional(),
};

const mailView = z.object({
  address: z.string().optional(),
  language: z.enum(MAIL_LANGUAGES).optional(),
  digest: z.boolean().optional(),
  ...progress,
});
const webhookView = z.object({ url: z.string().optional(), ...progress });

function outboxOf({ node, me }: Call) {
  const { channel, sentAt, dueAt, failure } = node.mirror.get(outboxes, partyOf(me)) ?? {};
  const times = { sentAt: isoIfSet(sentAt), nextAt: isoIfSet(dueAt) };
  return { channel, ...times, failures: failure?.count ?? 0, failure: failure?.cause };
}

function viewMail(call: Call): z.output<typeof mailView> {
  const { channel, ...state } = outboxOf(call);
  const { address, language, digest } = channel?.kind === 'mail' ? channel : ({} as Partial<Mail>);
  return { address, language, digest, available: !!call.node.settings.mail, ...state };
}
type Mail = z.output<typeof transactions.setMail.input>;

function viewWebhook(call: Call): z.output<typeof webhookView> {
  const { node, me } = call;
  const { channel, ...state } = outboxOf(call);
  const home = homeOf(node.mirror, me);
  return {
    url: channel?.kind === 'webhook' ? node.webhooks.open(channel.sealed)?.url : undefined,
    available: node.settings.webhookOrigins.some(({ institution }) => institution === home),
    ...state,
  };
}

export const getMail = route({
  method: 'GET',
  path: '/mail',
  summary: 'Where you are told that there is news',
  callers: ['patient'],
  answer: mailView,
  handle: viewMail,
});

export const setMail = route({
  method: 'POST',
  path: '/mail',
  summary: 'Be told by e-mail that there is news',
  callers: ['patient'],
  body: transactions.setMail.input,
  answer: mailView,
  async handle(call, { body }) {
    if (!call.node.settings.mail) {
      throw new PlacetError('not-supported', 'This node has no mail server; see `serve --smtp`');
    }
    await call.submit('setMail', body);
    return viewMail(call);
  },
});

export const stopMail = route({
  method: 'DELETE',
  path: '/mail',
  summary: 'Get no more e-mail',
  callers: ['patient'],
  answer: mailView,
  handle: (call) => call.submit('stopSending', {}).then(() => viewMail(call)),
});

export const getWebhook = route({
  method: 'GET',
  path: '/webhook',
  summary: 'Your webhook, and whether it works',
  callers: STAFF,
  answer: webhookView,
  handle: viewWebhook,
});

export const setWebhook = route({
  method: 'POST',
  path: '/webhook',
  summary: 'Have your news posted to a URL, signed after Standard Webhooks',
  description: 'It replaces the last, with a new secret. News that was waiting goes to it.',
  callers: STAFF,
  body: z.strictObject({ url: z.string().max(2_048) }),
  answer: webhookView.extend({ secret: z.string().describe('It is shown only here') }),
  async handle(call, { body }) {
    const { webhooks, mirror } = call.node;
    const given = webhooks.create(homeOf(mirror, call.me) ?? '', body.url);
    const { sealed } = await call.submit('setWebhook', { sealed: given });
    return { ...viewWebhook(call), secret: webhooks.open(sealed)?.secret ?? '' };
  },
});

export const stopWebhook = route({
  method: 'DELETE',
  path: '/webhook',
  summary: 'Remove your webhook',
  callers: STAFF,
  answer: webhookView,
  handle: (call) => call.submit('stopSending', {}).then(() => viewWebhook(call)),
});
