// A patient's own key.
import { z } from 'zod';
import { partyOf } from '../../contract/core/caller.js';
import { credentials } from '../../contract/credentials/tables.js';
import { signingOf } from '../../contract/signing/signatures.js';
import type { SigningKey } from '../../contract/signing/tables.js';
import * as transactions from '../../contract/transactions.js';
import { spkiOf } from '../../service/sign-in/passkeys.js';
import { listOf } from '../paging.js';
import { route, type Call } from '../route.js';
import { instant, iso, isoIfSet } from '../views/time.js';

const keyView = z.object({
  kind: z.enum(['p256', 'x509', 'passkey']),
  fingerprint: z.string().describe('The SHA-256 of its SubjectPublicKeyInfo'),
  passkey: z.string().optional().describe("The passkey's id"),
  validTo: instant.optional(),
});

const signingView = z.object({
  sequence: z.number().int().describe('For the next statement that you sign'),
  key: keyView.optional(),
  pending: keyView.extend({ from: instant }).optional().describe('A key that will replace it'),
});

const viewKey = ({ kind, fingerprint, id, validTo }: SigningKey) => {
  return { kind, fingerprint, passkey: id, validTo: isoIfSet(validTo) };
};

function viewSigning({ node: { mirror }, me }: Call): z.output<typeof signingView> {
  const { sequence, key, pending } = signingOf(mirror, me.id, mirror.now());
  const next = pending && { ...viewKey(pending.key), from: iso(pending.from) };
  return { sequence, key: key && viewKey(key), pending: next };
}

export const getSigningKey = route({
  method: 'GET',
  path: '/signing-key',
  summary: 'The key that must sign whatever widens your consent, if you have bound one',
  callers: ['patient'],
  answer: signingView,
  handle: viewSigning,
});

export const listBindablePasskeys = route({
  method: 'GET',
  path: '/signing-key/passkeys',
  summary: 'Your passkeys, each as a `key` that can be bound',
  callers: ['patient'],
  answer: listOf(
    z.object({
      name: z.string().optional(),
      key: z.object({
        kind: z.literal('passkey'),
        id: z.string(),
        site: z.string(),
        spki: z.string(),
      }),
    }),
  ),
  async handle({ node, me }) {
    const held = node.mirror
      .list(credentials, partyOf(me))
      .flatMap(({ name, passkey }) => (passkey ? { name, ...passkey } : []));
    const items = held.map(async ({ name, id, site, publicKey }) => {
      return { name, key: { kind: 'passkey' as const, id, site, spki: await spkiOf(publicKey) } };
    });
    return { items: await Promise.all(items) };
  },
});

export const bindSigningKey = route({
  method: 'POST',
  path: '/signing-key',
  summary: 'Bind a key to your account, or replace the one that is bound',
  description: 'A replacement that the bound key has not signed waits for keyReplacementSeconds.',
  callers: ['patient'],
  signable: true,
  body: transactions.bindSigningKey.input,
  answer: signingView,
  async handle(call, { body }) {
    await call.submit('bindSigningKey', body);
    return viewSigning(call);
  },
});

export const cancelKeyReplacement = route({
  method: 'DELETE',
  path: '/signing-key/pending',
  summary: 'Stop a key that is waiting from replacing yours',
  callers: ['patient'],
  answer: signingView,
  async handle(call) {
    await call.submit('cancelKeyReplacement', {});
    return viewSigning(call);
  },
});

export const setAuthorities = route({
  method: 'POST',
  path: '/authorities',
  summary: 'Name the certificate authorities whose certificates your patients may bind',
  callers: ['institution'],
  body: transactions.setAuthorities.input,
  answer: z.object({ subjects: z.array(z.string()) }),
  handle: ({ submit }, { body }) => submit('setAuthorities', body),
});
