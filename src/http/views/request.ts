import { z } from 'zod';
import { perTree } from '../../consent/hierarchy.js';
import {
  REQUEST_STATES,
  stateOfRequest,
  type Asked,
  type ConsentRequest,
  type SentRequest,
} from '../../contract/requests/tables.js';
import type { Call } from '../route.js';
import { partyView, subjectView, viewParty, viewSubject } from './people.js';
import { instant, iso, isoIfSet } from './time.js';

export const requestView = z
  .object({
    id: z.string(),
    state: z
      .enum([...REQUEST_STATES, 'sent', 'granted'])
      .describe('For the processor: `sent`, or `granted` once there was something to fetch'),
    processor: partyView,
    ...perTree(() => z.string()),
    to: instant,
    reason: z.string().optional().describe('For the patient'),
    rule: z.string().optional().describe('For the patient: the grant that she made'),
    patient: subjectView.optional().describe('For the processor, once it is granted'),
    createdAt: instant,
    expiresAt: instant,
    answeredAt: instant.optional(),
  })
  .meta({ id: 'ConsentRequest' });

function viewAsked(
  { node }: Call,
  { id, requester, dataType, period, createdAt, expiresAt }: Asked,
) {
  const processor = viewParty(node.mirror, { kind: 'processor', id: requester.processor });
  const times = { to: iso(period.to), createdAt: iso(createdAt), expiresAt: iso(expiresAt) };
  return { id, ...requester, processor, dataType, ...times };
}

export const viewRequest = (call: Call, request: ConsentRequest): z.output<typeof requestView> => ({
  ...viewAsked(call, request),
  state: stateOfRequest(request, call.node.mirror.now()),
  // Free text may say anything of her.
  reason: call.sight.isWhole ? request.reason : undefined,
  rule: request.answer?.rule,
  answeredAt: isoIfSet(request.answer?.at),
});

export const viewSent = (call: Call, sent: SentRequest): z.output<typeof requestView> => ({
  ...viewAsked(call, sent),
  state: sent.granted ? 'granted' : 'sent',
  patient: sent.granted && viewSubject(call, sent.granted),
});
