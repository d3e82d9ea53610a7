import { z } from 'zod';
import { opaqueId } from '../../consent/rule.js';
import { PlacetError } from '../../errors.js';
import { transaction } from '../core/context.js';
import { checkMayUndo } from '../delegations/guardians.js';
import { sightOf } from '../delegations/sight.js';
import { review } from '../obligations/holdings.js';
import { self } from '../patients/patients.js';
import { authorise } from '../signing/signatures.js';
import { endRule, findRule, noSuchRule, noteOnRule } from './rules.js';
import type { StoredRule } from './tables.js';

/** Withdraws a grant or lifts a block. */
export const deleteConsent = transaction({
  callers: ['patient'],
  delegable: 'decide',
  input: z.strictObject({ id: opaqueId }),
  run(context, { id }): StoredRule {
    const { state, me } = context;
    const rule = findRule(state, me, id);
    const sight = sightOf(context);
    if (!rule || !sight.seesRule(rule)) throw noSuchRule();
    if (rule.asset === undefined) sight.checkCovers(rule.dataType, 'id');
    if (rule.deletedAt !== undefined) throw new PlacetError('not-found', 'It is deleted already');
    if (rule.effect === 'revoke') {
      throw new PlacetError('revoke-is-final', 'A revoke cannot be deleted; grant again instead');
    }
    if (rule.effect === 'block') checkMayUndo(context, rule.madeBy, 'lift a block');
    authorise(context, { id }, rule.effect === 'block');
    const deleted = endRule(context, me, rule);
    context.record(noteOnRule(rule));
    review(context, self(context));
    return deleted;
  },
});
