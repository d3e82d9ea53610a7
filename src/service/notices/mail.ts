import { createTransport } from 'nodemailer';
import type { Channel } from '../../contract/notices/outbox.js';
import type { NodeSettings } from '../settings.js';
import { Undelivered } from './undelivered.js';

type Recipient = Extract<Channel, { kind: 'mail' }>;

/** The same for all news: a mailbox is no place for who did what, or even for her name. */
const TEXTS: Record<Recipient['language'], { subject: string; text: string }> = {
  en: {
    subject: 'You have news',
    text: 'There is news for you in the patient portal. Sign in to read it.',
  },
  nl: {
    subject: 'Er is nieuws voor u',
    text: 'Er is nieuws voor u in het patiëntenportaal. Log in om het te lezen.',
  },
};

const LOOPBACK = /^(localhost|127(\.\d+){3}|\[::1\])$/;

export async function sendMail({ mail, limits }: NodeSettings, { address, language }: Recipient) {
  if (!mail) throw new Undelivered('this node has no mail server');
  const { protocol, hostname, port } = new URL(mail.server);
  const patience = limits.sendSeconds * 1000;
  const isLocal = LOOPBACK.test(hostname);
  const accessToken = await mail.tokens?.current().catch(() => {
    throw new Undelivered('the authorisation server gave no token');
  });
  const transport = createTransport({
    host: hostname.replace(/^\[|\]$/g, ''),
    port: port ? Number(port) : undefined,
    secure: protocol === 'smtps:',
    // That an address belongs to a patient must not cross a network in clear.
    requireTLS: !isLocal,
    ignoreTLS: isLocal,
    auth: authFor(mail, accessToken),
    connectionTimeout: patience,
    greetingTimeout: patience,
    socketTimeout: patience,
  });
  const { subject, text } = TEXTS[language];
  try {
    await transport.sendMail({
      from: mail.from,
      to: { name: '', address },
      subject,
      text: [text, mail.link].filter(Boolean).join('\n\n'),
      headers: { 'Auto-Submitted': 'auto-generated' },
    });
  } catch (error) {
    const { code, responseCode } = error as { code?: string; responseCode?: number };
    if (code === 'EAUTH' && accessToken !== undefined) mail.tokens?.forget(accessToken);
    throw responseCode ? new Undelivered(`SMTP status ${responseCode}`) : error;
  } finally {
    transport.close();
  }
}

function authFor({ server, from }: NonNullable<NodeSettings['mail']>, accessToken?: string) {
  const { username, password } = new URL(server);
  const user = decodeURIComponent(username);
  if (accessToken !== undefined)
    return { type: 'OAuth2', user: user || from, accessToken } as const;
  return user ? { user, pass: decodeURIComponent(password) } : undefined;
}
