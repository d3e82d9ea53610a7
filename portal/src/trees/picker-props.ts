import type { TreeName } from '../api/types.js';

export interface PickerProps {
  readonly title: string;
  readonly tree: TreeName;
  readonly value?: string;
  /** Which nodes can be picked: by default all of them, the root too. */
  readonly only?: 'leaves' | 'groups' | 'below-root';
  /** If set, only these nodes are offered, with what lies below them. */
  readonly within?: readonly string[];
  readonly onPick: (id: string) => void;
  readonly onClose: () => void;
}
