// Asking a patient for consent, and her answer.
import { z } from 'zod';
import { nodeId } from '../../consent/hierarchy.js';
import { encloses } from '../../consent/period.js';
import { dateText, opaqueId, ruleInput } from '../../consent/rule.js';
import { textOf } from '../../consent/scope.js';
import { invalid, PlacetError } from '../../errors.js';
import { accessTerms, requesterOf } from '../access/access.js';
import { accessFor } from '../access/recheck.js';
import { Verdict } from '../access/verdict.js';
import { transaction, type Context } from '../core/context.js';
import { identifier, reason } from '../core/inputs.js';
import { onlyHerself } from '../delegations/delegations.js';
import { sightOf } from '../delegations/sight.js';
import { review } from '../obligations/holdings.js';
import { findSubject, self } from '../patients/patients.js';
import { addRule, newRule, noteOnRule } from '../rules/rules.js';
import { authorise } from '../signing/signatures.js';
import { barTo, processorById } from '../staff/roles.js';
import {
  consentRequests,
  mutes,
  sentRequests,
  stateOfRequest,
  type ConsentRequest,
} from './tables.js';

/**
 * The answer, and the processor's trail, are the same whether or not the identifier is anyone's.
 */
export const askConsent = transaction({
  callers: ['processor'],
  input: accessTerms.omit({ from: true }).extend({
    patient: identifier,
    to: dateText.describe('Until when you ask to have access'),
    reason: reason.describe('She reads it'),
  }),
  run(context, input) {
    const { state, me, now } = context;
    const requester = requesterOf(context, input);
    const dataType = context.hierarchies.dataType.node(input.dataType).id;
    const period = context.calendar.upcoming(now, undefined, input.to);
    const bar = barTo(state, requester);
    if (bar) throw bar;

    const expiresAt = Math.min(period.to, now + context.consortium.limits.requestSeconds * 1000);
    const asked = { id: context.newId(), requester, dataType, period, createdAt: now, expiresAt };
    const sent = state.append(sentRequests, me, asked);
    const note = { ...requester, dataType, period, request: asked.id };
    context.record(note);

    const subject = findSubject(state, input.patient);
    if (subject && state.get(mutes, subject.patient, me)) {
      context.tell(subject.patient, { ...note, outcome: 'refused', reason: 'muted' });
    } else if (subject) {
      lodge(context, { ...asked, reason: input.reason, subject, sent });
      context.tell(subject.patient, note);
    }
    return { id: asked.id };
  },
});

/** It takes the place of the same processor's unanswered one for that purpose and data. */
function lodge({ state }: Context, request: ConsentRequest): void {
  const { patient } = request.subject;
  const topic = ({ requester, dataType }: ConsentRequest) =>
    JSON.stringify([requester.processor, requester.purpose, dataType]);
  for (const earlier of state.list(consentRequests, patient)) {
    const isReplaced = !earlier.answer && topic(earlier) === topic(request);
    if (isReplaced) state.remove(consentRequests, patient, earlier.id);
  }
  state.put(consentRequests, patient, request.id, request);
}

export const acceptRequest = transaction({
  callers: ['patient'],
  delegable: 'decide',
  input: ruleInput
    .pick({ asset: true, dataFrom: true, dataTo: true, except: true, wording: true })
    .extend({
      id: opaqueId,
      dataType: nodeId.optional().describe('A part of what was asked for'),
      to: dateText.optional().describe('No later than was asked for'),
    }),
  run(context, input): ConsentRequest {
    const { id, ...narrowed } = input;
    const request = openRequest(context, id);
    const { requester, dataType, period } = request;
    const asked = { effect: 'grant', ...requester, dataType, to: textOf(period.to) } as const;
    const rule = newRule(context, context.me, { ...asked, ...narrowed });
    if (!context.hierarchies.dataType.contains(dataType, rule.dataType)) {
      throw invalid('dataType', `is not within "${dataType}", which was asked for`);
    }
    if (!encloses({ ...period, from: rule.period.from }, rule.period)) {
      throw invalid('to', 'is later than was asked for');
    }
    sightOf(context).checkMayMake(rule);
    authorise(context, input, true);
    addRule(context, context.me, rule);
    context.record({ ...noteOnRule(rule), request: id });
    review(context, self(context));
    tellIfAccessible(context, request);
    return answer(context, request, rule.id);
  },
});

/** No more than a request for her data would now show: neither the rule, nor who made it. */
function tellIfAccessible(context: Context, request: ConsentRequest): void {
  const { id, requester, dataType, period, createdAt, expiresAt, subject, sent } = request;
  const { state } = context;
  const access = { ...accessFor(requester), dataType };
  const [first] = new Verdict(context, access, self(context)).allowedAssets();
  if (!first || barTo(state, requester)) return;
  const row = { id, requester, dataType, period, createdAt, expiresAt, granted: subject };
  state.put(sentRequests, requester.processor, sent, row);
  const note = { ...requester, action: 'requestGranted', actor: undefined, subject, request: id };
  context.tell(requester.processor, note);
}

/** The processor is not told. */
export const declineRequest = transaction({
  callers: ['patient'],
  delegable: 'decide',
  input: z.strictObject({
    id: opaqueId,
    mute: z.boolean().optional().describe('Show me no more requests from this person'),
  }),
  run(context, { id, mute }): ConsentRequest {
    const request = openRequest(context, id);
    sightOf(context).checkCovers(request.dataType, 'id');
    const { processor } = request.requester;
    context.record({ processor, request: id });
    if (mute) silence(context, processor);
    return answer(context, request);
  },
});

export const muteProcessor = transaction({
  callers: ['patient'],
  delegable: 'decide',
  input: z.strictObject({ processor: opaqueId }),
  run(context, { processor }) {
    silence(context, processorById(context.state, processor).id);
    return { processor };
  },
});

export const unmuteProcessor = transaction({
  callers: ['patient'],
  delegable: 'decide',
  input: z.strictObject({ processor: opaqueId }),
  run(context, { processor }) {
    const { state, me } = context;
    if (!sightOf(context).isWhole) throw onlyHerself('let someone ask again');
    if (!state.get(mutes, me, processor)) throw invalid('processor', 'is not muted', 'not-found');
    state.remove(mutes, me, processor);
    context.record({ processor });
    return { processor };
  },
});

function silence(context: Context, processor: string): void {
  const { state, me, now } = context;
  state.put(mutes, me, processor, processor);
  for (const request of state.list(consentRequests, me)) {
    const isOpen = stateOfRequest(request, now) === 'open';
    if (isOpen && request.requester.processor === processor) answer(context, request);
  }
  context.record({ action: 'muteProcessor', processor });
}

function openRequest(context: Context, id: string): ConsentRequest {
  const { state, me, now } = context;
  const request = state.get(consentRequests, me, id);
  if (!request || !sightOf(context).seesRequest(request))
    throw new PlacetError('not-found', 'You have no request with this id');
  const status = stateOfRequest(request, now);
  if (status === 'open') return request;
  if (status === 'expired') throw new PlacetError('request-expired', 'This request has expired');
  throw new PlacetError('already-answered', `This request was ${status} already`);
}

function answer({ state, me, now }: Context, request: ConsentRequest, rule?: string) {
  const answered = { ...request, answer: { at: now, rule } };
  state.put(consentRequests, me, request.id, answered);
  return answered;
}
