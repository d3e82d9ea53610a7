// Showing her, or a delegate, her own assets.
import { z } from 'zod';
import { opaqueId } from '../../consent/rule.js';
import { PlacetError } from '../../errors.js';
import type { Disclosed } from '../access/access.js';
import type { Context } from '../core/context.js';
import { sightOf, type Sight } from '../delegations/sight.js';
import { self } from '../patients/patients.js';
import { dataTypesOf, findAsset } from './assets.js';
import { listOf } from './releases.js';
import type { Asset } from './tables.js';

export const ownVersion = z.strictObject({
  id: opaqueId,
  version: z.number().int().positive().optional(),
});

export function ownAsset(
  { state, me }: Context,
  sight: Sight,
  id: string,
  version?: number,
): Asset {
  const asset = findAsset(state, me, id, version);
  if (asset && sight.seesAsset(id) && sight.seesVersion(asset)) return asset;
  throw new PlacetError('not-found', 'You have no such asset');
}

export function show(context: Context, assets: readonly Asset[]): Disclosed[] {
  const dataTypes = dataTypesOf(assets);
  const entry = context.tell(context.me, { count: assets.length, dataTypes, ...listOf(assets) });
  const [patient, sight] = [self(context), sightOf(context)];
  return assets.map((asset) => ({ patient, asset: sight.withoutLabels(asset), entry }));
}
