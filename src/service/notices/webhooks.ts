// Webhooks after the Standard Webhooks specification.
import { randomBytes } from 'node:crypto';
import { Webhook } from 'standardwebhooks';
import type { Entry } from '../../contract/core/audit.js';
import type { Keyring } from '../../sealing/keyring.js';
import { urlAtOrigin } from '../origins.js';
import type { NodeSettings } from '../settings.js';
import { Undelivered } from './undelivered.js';

interface Endpoint {
  readonly url: string;
  readonly secret: string;
}

export class Webhooks {
  constructor(
    private readonly keyring: Keyring,
    private readonly settings: NodeSettings,
  ) {}

  /** A URL may have a token in it, so it is sealed with its new secret, for this node alone. */
  create(institution: string, url: string): string {
    const { href } = urlAtOrigin(this.settings.webhookOrigins, institution, 'url', url);
    const endpoint = { url: href, secret: `whsec_${randomBytes(32).toString('base64')}` };
    return this.keyring.secrets.sealJson('webhook', endpoint).toString('base64');
  }

  /** Undefined if another node sealed it, before a move to Fabric. */
  open(sealed: string): Endpoint | undefined {
    const opened = this.keyring.secrets.tryOpen('webhook', Buffer.from(sealed, 'base64'));
    return opened && (JSON.parse(opened.toString()) as Endpoint);
  }

  async post(institution: string, sealed: string, entry: Entry, stopping: AbortSignal) {
    const endpoint = this.open(sealed);
    if (!endpoint) throw new Undelivered('it was set at another node; set it again');
    // Checked at every call: the operator may have taken the origin off the list.
    const url = urlAtOrigin(this.settings.webhookOrigins, institution, 'url', endpoint.url);
    const body = JSON.stringify(payloadOf(entry));
    const now = new Date();
    const timeout = AbortSignal.timeout(this.settings.limits.sendSeconds * 1000);
    const response = await fetch(url, {
      method: 'POST',
      body,
      headers: {
        'content-type': 'application/json',
        'webhook-id': entry.id,
        'webhook-timestamp': String(Math.floor(now.getTime() / 1000)),
        'webhook-signature': new Webhook(endpoint.secret).sign(entry.id, now, body),
      },
      // A redirect could lead anywhere, so it counts as a failure.
      redirect: 'manual',
      signal: AbortSignal.any([stopping, timeout]),
    }).catch((cause: unknown) => {
      throw timeout.aborted ? new Undelivered('no answer within the limit sendSeconds') : cause;
    });
    await response.body?.cancel();
    if (!response.ok) throw new Undelivered(`HTTP status ${response.status}`);
  }
}

/** Ids only, and none of a patient. The receiver asks the API for the rest, with its own token. */
function payloadOf({
  id,
  time,
  action,
  access,
  obligation,
  request,
  study,
  emergency,
  merge,
}: Entry) {
  return {
    type: `placet.${action}`,
    timestamp: new Date(time).toISOString(),
    data: { id, access, obligation, request, study, emergency, merge },
  };
}
