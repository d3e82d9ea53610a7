import { setImmediate } from 'node:timers/promises';
import { z } from 'zod';
import { hexOf } from '../../attestation/verify.js';
import type { Entry } from '../../contract/core/audit.js';
import { ACCOUNT_KINDS, partyOf } from '../../contract/core/caller.js';
import { entitledNodes } from '../../contract/governance/trust.js';
import { PlacetError } from '../../errors.js';
import { signed } from '../../evidence/document.js';
import { batches } from '../../service/storage/mirror.js';
import { trailPages } from '../../service/storage/trail.js';
import { OFFICER, byId, route, type Call } from '../route.js';
import { NDJSON, sendFile } from '../streams/content.js';
import { dossierOf, receiptOf } from '../views/evidence.js';

const ENTRIES_AT_ONCE = 500;

function send({ node, reply }: Call, name: string, lines: Iterable<object>) {
  return sendFile(reply, NDJSON, `${name}.ndjson`, signed(node.keyring.identity, lines));
}

/** An index by id would be one more row for every entry, for the sake of a rare request. */
async function findEntry({ node, me, sight }: Call, id: string): Promise<Entry> {
  for (const page of trailPages(node.mirror, partyOf(me), ENTRIES_AT_ONCE, true)) {
    const entry = page.find((one) => one.id === id);
    if (entry && sight.seesEntry(entry)) return entry;
    await setImmediate();
  }
  throw new PlacetError('not-found', 'You have no audit entry with this id');
}

export const getAuditReceipt = route({
  method: 'GET',
  path: '/audit/:id/receipt',
  summary: 'A signed receipt that proves one of your audit entries to be in the ledger',
  description: '`placet receipt verify` checks it offline.',
  callers: ACCOUNT_KINDS,
  duties: OFFICER,
  delegable: 'read',
  params: byId,
  gives: NDJSON,
  handle: async (call, { params }) =>
    send(call, 'receipt', receiptOf(call, await findEntry(call, params.id))),
});

export const getDossier = route({
  method: 'GET',
  path: '/dossier',
  summary: 'For a regulator: each access with the rules then in force, and the deletions owed',
  callers: ['patient'],
  gives: NDJSON,
  handle: (call) => send(call, 'dossier', dossierOf(call)),
});

export const checkRoots = route({
  method: 'POST',
  path: '/ledger/roots',
  summary: "Which of a receipt's batches this node's ledger lacks",
  callers: ['anonymous'],
  body: z.strictObject({
    batches: z.array(z.strictObject({ time: z.number().int(), root: hexOf(32) })).max(1_000),
  }),
  answer: z.object({
    missing: z.array(z.string()),
    signers: z.array(z.string()).describe("The keys of this node and of the members' pinned ones"),
  }),
  handle({ node: { mirror, keyring } }, { body }) {
    const has = (time: number, root: string) =>
      mirror.list(batches, String(time)).some((batch) => batch.root === root);
    const signers = [keyring.identity, ...entitledNodes(mirror)].map(({ publicKey }) => publicKey);
    return {
      missing: body.batches.filter(({ time, root }) => !has(time, root)).map(({ root }) => root),
      signers: [...new Set(signers)],
    };
  },
});
