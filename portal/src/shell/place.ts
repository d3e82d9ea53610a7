import type { LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';

export interface Place {
  readonly path: string;
  readonly element: ReactNode;
  /** Without these, a place is reached from another, and is not in the menu. */
  readonly label?: string;
  readonly icon?: LucideIcon;
  /** How many things wait there. */
  readonly count?: number;
  /** Whether more wait than were counted. */
  readonly hasMore?: boolean;
  /** False where a delegation or a duty does not allow it. */
  readonly isOffered?: boolean;
}
