// What a delegation lets its delegate see and do. The node decides: this only keeps the portal from
// offering what would be refused.
import type { Delegation } from '../api/types.js';
import { ROOT, SENSITIVE, type Tree } from '../trees/tree.js';

export type Powers = ReturnType<typeof powersOf>;

/** @param delegation left out for someone who acts for nobody else */
export function powersOf(tree: Tree, delegation: Delegation | undefined, now: number) {
  const { dataTypes, only, confidentialFrom } = delegation ?? {};
  const isConfidential = confidentialFrom !== undefined && Date.parse(confidentialFrom) <= now;
  const mayDecide = only !== 'read';
  const own = dataTypes ?? [ROOT];
  return {
    isActing: delegation !== undefined,
    dataTypes,
    only,
    isConfidential,
    /** Whether nothing is left out of what they are shown. */
    isWhole: !isConfidential && !dataTypes,
    /** Her records and her trail. Every delegate is shown her rules, and what she is asked. */
    mayRead: only !== 'decide',
    mayDecide,
    /** Whether some of a data type is theirs to see. */
    sees: (dataType: string) =>
      !(isConfidential && tree.contains(SENSITIVE, dataType)) &&
      own.some((one) => tree.overlap(one, dataType)),
    /** Whether all of a data type is theirs to decide about. */
    decides: (dataType = ROOT) => mayDecide && own.some((one) => tree.contains(one, dataType)),
  };
}
