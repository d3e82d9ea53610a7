// The consortium's keys, and who may hold them.
import { z } from 'zod';
import { admittedCode } from '../../attestation/verify.js';
import { consortiumOf } from '../../contract/governance/consortium.js';
import { keyRequest } from '../../contract/governance/key-request.js';
import { trustOf } from '../../contract/governance/trust.js';
import * as transactions from '../../contract/transactions.js';
import { nextRotation } from '../../service/keys/entitlement.js';
import { membership } from '../../service/keys/membership.js';
import { route } from '../route.js';

const holder = z.object({ member: z.string(), publicKey: z.string() });

export const getTrust = route({
  method: 'GET',
  path: '/keys',
  summary: "Which nodes and which code may hold the consortium's keys",
  callers: ['institution'],
  answer: z.object({
    epoch: z.number().int(),
    rotationDue: z.boolean(),
    softwareAllowed: z.boolean(),
    pinned: z.array(holder).readonly().describe('An embedded node is the member `any`'),
    attested: z.array(holder.extend({ measurement: z.string() })).readonly(),
    code: z.array(admittedCode).readonly(),
    recoveryKey: z.string().optional(),
  }),
  handle({ node: { mirror } }) {
    const { epoch, rotationDue } = consortiumOf(mirror);
    return { epoch, rotationDue, ...trustOf(mirror) };
  },
});

export const rotateKeys = route({
  method: 'POST',
  path: '/keys/rotate',
  summary: "Change the consortium's key, from the next batch on",
  callers: ['institution'],
  answer: z.object({ epoch: z.number().int() }),
  handle: async ({ node, submit }) =>
    submit('rotateKeys', await nextRotation(node.mirror, node.keyring)),
});

export const getKeyChallenge = route({
  method: 'POST',
  path: '/keys/challenge',
  summary: "For a starting node: begin to ask for the consortium's keys",
  callers: ['anonymous'],
  attempt: true,
  answer: z.object({ challenge: z.string() }),
  handle: ({ node }) => ({ challenge: node.keyRelease.challenge() }),
});

export const releaseKeys = route({
  method: 'POST',
  path: '/keys/release',
  summary: "For a starting node: the consortium's keys, if a majority has admitted it",
  callers: ['anonymous'],
  attempt: true,
  body: keyRequest.extend({ membership: membership.optional() }),
  answer: z.object({ envelope: z.string().describe('HPKE, to `publicKey`') }),
  handle: async ({ node }, { body: { membership, ...request } }) => ({
    envelope: await node.keyRelease.release(request, membership),
  }),
});

export const repeatErasure = route({
  method: 'POST',
  path: '/erasures',
  summary: 'Erase a patient once more, after an embedded ledger was restored from before',
  callers: ['operator'],
  body: transactions.repeatErasure.input,
  answer: z.object({ erased: z.literal(true) }),
  handle: ({ submit }, { body }) => submit('repeatErasure', body),
});
