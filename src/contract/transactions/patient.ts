import { z } from 'zod';
import { nodeId } from '../../consent/hierarchy.js';
import { opaqueId, ruleInput } from '../../consent/rule.js';
import { invalid, PlacetError } from '../../errors.js';
import type { Disclosed } from '../access.js';
import { findAsset, MOST_VIEWED, MOST_VIEWED_BYTES, releaseOf, weightOf } from '../assets.js';
import { onlyHerself } from '../delegations.js';
import { erase } from '../erasure.js';
import { checkMayUndo } from '../guardians.js';
import { review } from '../holdings.js';
import { checkMark, marked } from '../marks.js';
import { self } from '../people.js';
import { addRule, endRule, findRule, newRule, noSuchRule, noteOnRule } from '../rules.js';
import { sightOf, type Sight } from '../sight.js';
import { authorise } from '../signatures.js';
import * as table from '../tables.js';
import type { Asset, StoredRule } from '../tables.js';
import { transaction, type Context } from '../transaction.js';

export const updateConsent = transaction({
  callers: ['patient'],
  delegable: 'decide',
  input: ruleInput,
  run(context, input): StoredRule {
    const rule = newRule(context, context.me, input);
    sightOf(context).checkMayMake(rule);
    authorise(context, input, rule.effect === 'grant');
    addRule(context, context.me, rule);
    context.record(noteOnRule(rule));
    review(context, self(context));
    return rule;
  },
});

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

const ownVersion = z.strictObject({
  id: opaqueId,
  version: z.number().int().positive().optional(),
});

export const viewDataAsset = transaction({
  callers: ['patient'],
  delegable: 'read',
  input: ownVersion,
  run: (context, { id, version }) =>
    show(context, [ownAsset(context, sightOf(context), id, version)]),
});

export const viewDataAssets = transaction({
  callers: ['patient'],
  delegable: 'read',
  input: z.strictObject({ assets: z.array(ownVersion).min(1).max(MOST_VIEWED) }),
  run(context, input) {
    const sight = sightOf(context);
    const assets = input.assets.map(({ id, version }) => ownAsset(context, sight, id, version));
    if (new Set(assets.map(({ id }) => id)).size < assets.length) {
      throw invalid('assets', 'one is named twice');
    }
    const bytes = assets.reduce((sum, asset) => sum + weightOf(asset), 0);
    if (assets.length > 1 && bytes > MOST_VIEWED_BYTES) {
      throw invalid(
        'assets',
        `over ${MOST_VIEWED_BYTES} bytes together; ask for fewer`,
        'too-large',
      );
    }
    return show(context, assets);
  },
});

export const markAsset = transaction({
  callers: ['patient'],
  delegable: 'decide',
  input: z.strictObject({
    id: opaqueId,
    dataType: nodeId.nullable().describe('A leaf under `sensitive`, or null for no mark'),
  }),
  run(context, { id, dataType }): Asset {
    const mark = dataType === null ? undefined : checkMark(context.hierarchies.dataType, dataType);
    const before = ownAsset(context, sightOf(context), id);
    if (before.mark && context.account.by) throw onlyHerself('change or remove a mark');
    authorise(context, { id, dataType }, before.mark !== undefined);
    const asset = marked(before, mark);
    context.state.put(table.assets, context.me, id, asset);
    context.record({ assets: [id], count: mark ? 1 : 0, dataTypes: asset.dataTypes });
    review(context, self(context));
    return sightOf(context).withoutLabels(asset);
  },
});

export const erasePatient = transaction({
  callers: ['patient'],
  input: z.strictObject({ confirm: z.literal(true) }),
  run(context, input) {
    // Otherwise her institution could erase her, and enrol her anew without her key.
    authorise(context, input, true);
    erase(context, self(context));
    return { erased: true as const };
  },
});

function ownAsset({ state, me }: Context, sight: Sight, id: string, version?: number): Asset {
  const asset = findAsset(state, me, id, version);
  if (asset && sight.seesAsset(id) && sight.seesVersion(asset)) return asset;
  throw new PlacetError('not-found', 'You have no such asset');
}

function show(context: Context, assets: readonly Asset[]): Disclosed[] {
  const dataTypes = [...new Set(assets.flatMap((asset) => asset.dataTypes))].sort();
  const entry = context.tell(context.me, { count: assets.length, dataTypes, ...releaseOf(assets) });
  const [patient, sight] = [self(context), sightOf(context)];
  return assets.map((asset) => ({ patient, asset: sight.withoutLabels(asset), entry }));
}
