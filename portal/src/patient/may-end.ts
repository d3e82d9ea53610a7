import type { Rule } from '../api/types.js';
import type { Powers } from '../people/powers.js';

/** For a grant or a block. No delegate lifts a block that no delegate made. */
export function mayEnd({ isActing, mayDecide, decides }: Powers, rule: Rule): boolean {
  const { effect, madeBy, asset, dataType } = rule;
  if (effect === 'block' && isActing && !madeBy) return false;
  return asset === undefined ? decides(dataType) : mayDecide;
}
