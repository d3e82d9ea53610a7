import type { LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { Emblem, type Tone } from './notice.js';

interface Props {
  readonly icon: LucideIcon;
  readonly tone?: Tone;
  readonly title: string;
  /** For the buttons of the row to be described by. */
  readonly titleId?: string;
  readonly badge?: ReactNode;
  readonly actions?: ReactNode;
  /** Actions that stand under the text, and not beside it. */
  readonly below?: ReactNode;
  readonly children?: ReactNode;
}

/** A row of a `<ul className="items">`. */
export function Item({ icon, tone, title, titleId, badge, actions, below, children }: Props) {
  return (
    <li className="item">
      <Emblem icon={icon} tone={tone} />
      <div className="item-text">
        <p className="item-title">
          <strong id={titleId}>{title}</strong> {badge}
        </p>
        {children}
        {below && <div className="row">{below}</div>}
      </div>
      {actions && <div className="row item-actions">{actions}</div>}
    </li>
  );
}
