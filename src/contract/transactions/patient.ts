import { z } from 'zod';
import { opaqueId, readRule, ruleInput, type Scope } from '../../consent/rule.js';
import { invalid, PlacetError } from '../../errors.js';
import { findAsset, releaseOf } from '../assets.js';
import { review } from '../holdings.js';
import { addRule, retireRule, rulesOf } from '../rules.js';
import * as table from '../tables.js';
import type { Patient, StoredRule } from '../tables.js';
import { transaction, type Context } from '../transaction.js';

export const updateConsent = transaction({
  callers: ['patient'],
  input: ruleInput,
  run(context, input): StoredRule {
    const { state, me, now } = context;
    const rule = { id: context.newId(), ...readRule(input, context), createdAt: now };
    checkNames(context, rule, '');
    for (const [index, scope] of rule.except.entries()) {
      checkNames(context, scope, `except[${index}].`);
    }
    const rules = rulesOf(state, me);
    const expired = rules.filter(({ period }) => period.to <= now);
    const { liveRules } = context.consortium.limits;
    if (rules.length - expired.length >= liveRules) {
      throw new PlacetError('limit-reached', `You are at the limit liveRules (${liveRules})`);
    }
    for (const old of expired) retireRule(context, me, old);
    addRule(context, me, rule);
    recordRule(context, rule);
    review(context, self(context));
    return rule;
  },
});

/** Withdraws a grant or lifts a block. */
export const deleteConsent = transaction({
  callers: ['patient'],
  input: z.strictObject({ id: opaqueId }),
  run(context, { id }): StoredRule {
    const { state, me } = context;
    const key = state.get(table.ruleKeys, me, id) ?? '';
    const rule = state.get(table.ruleHistory, me, key);
    if (!rule || rule.deletedAt !== undefined) {
      throw new PlacetError('not-found', 'You have no rule with this id');
    }
    if (rule.effect === 'revoke') {
      throw new PlacetError('revoke-is-final', 'A revoke cannot be deleted; grant again instead');
    }
    const deleted = { ...rule, deletedAt: context.now };
    state.put(table.ruleHistory, me, key, deleted);
    retireRule(context, me, rule);
    recordRule(context, rule);
    review(context, self(context));
    return deleted;
  },
});

export const viewDataAsset = transaction({
  callers: ['patient'],
  input: z.strictObject({ id: opaqueId, version: z.number().int().positive().optional() }),
  run(context, { id, version }) {
    const { state, me } = context;
    const asset = findAsset(state, me, id, version);
    if (!asset) throw new PlacetError('not-found', 'You have no such asset');
    const entry = context.tell(me, { count: 1, dataTypes: asset.dataTypes, ...releaseOf([asset]) });
    return { patient: self(context), asset, entry };
  },
});

export const erasePatient = transaction({
  callers: ['patient'],
  input: z.strictObject({ confirm: z.literal(true) }),
  run(context) {
    review(context, self(context), () => 'erased');
    context.state.erase(context.me);
    return { erased: true as const };
  },
});

function self({ state, me }: Context): Patient {
  const patient = state.get(table.patients, me);
  if (!patient) throw new PlacetError('unauthenticated', 'This account is gone');
  return patient;
}

/** A mistyped id in a revoke or block would silently protect nothing. */
function checkNames({ state, me }: Context, { processor, asset }: Scope, at: string): void {
  if (processor !== undefined && !state.get(table.processors, processor)) {
    throw invalid(`${at}processor`, 'no processor has this id');
  }
  if (asset !== undefined && !state.get(table.assets, me, asset)) {
    throw invalid(`${at}asset`, 'you have no asset with this id');
  }
}

function recordRule(context: Context, rule: StoredRule): void {
  const { id, effect, role, institution, purpose, dataType, period, processor } = rule;
  context.record({ rule: id, effect, role, institution, purpose, dataType, period, processor });
}
