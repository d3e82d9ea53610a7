import { CircleAlert, CircleCheck, Info, TriangleAlert, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { ApiError } from '../api/error.js';
import { useWords } from '../i18n/language.js';

export type Tone = 'good' | 'info' | 'warn' | 'bad';

const ICONS = { good: CircleCheck, info: Info, warn: TriangleAlert, bad: CircleAlert };

interface Props {
  readonly tone?: Tone;
  readonly icon?: LucideIcon;
  readonly title?: string;
  readonly action?: ReactNode;
  readonly role?: 'alert' | 'status';
  readonly children?: ReactNode;
}

export function Notice({ tone = 'info', icon, title, action, role, children }: Props) {
  const Icon = icon ?? ICONS[tone];
  return (
    <div className={`notice ${tone}`} role={role}>
      <Icon />
      <div className="notice-text">
        {title && <strong>{title}</strong>}
        {children}
      </div>
      {action}
    </div>
  );
}

/** What went wrong in the reader's language, and under it the node's own explanation. */
export function Failure({ error, action }: { error: Error | null; action?: ReactNode }) {
  const { t, has } = useWords();
  if (!error) return null;
  const { code, detail } = error instanceof ApiError ? error : new ApiError('internal');
  const key = `problem.${code}`;
  return (
    <Notice tone="bad" role="alert" title={t(has(key) ? key : 'problem.internal')} action={action}>
      {detail && (
        <p className="small" lang="en">
          {detail}
        </p>
      )}
    </Notice>
  );
}

export function Badge({ tone, children }: Pick<Props, 'tone' | 'children'>) {
  return <span className={`badge ${tone ?? ''}`}>{children}</span>;
}

export function Emblem({ tone, icon: Icon }: { tone?: Tone; icon: LucideIcon }) {
  return (
    <span className={`emblem ${tone ?? ''}`}>
      <Icon />
    </span>
  );
}
