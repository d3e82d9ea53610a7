// What a screen shows while it has nothing to show: loading, failed and empty.
import type { UseQueryResult } from '@tanstack/react-query';
import { RotateCw, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { useWords } from '../i18n/language.js';
import { Button } from './button.js';
import { Emblem, Failure } from './notice.js';

export function Loading() {
  const { t } = useWords();
  return (
    <div className="loading" role="status">
      <span className="unseen">{t('loading')}</span>
      <i />
      <i />
      <i />
    </div>
  );
}

interface LoadedProps<Data> {
  readonly query: UseQueryResult<Data>;
  readonly children: (data: Data) => ReactNode;
}

/** After a failed refetch it shows the failure, not what may no longer be true. */
export function Loaded<Data>({ query, children }: LoadedProps<Data>) {
  const { t } = useWords();
  if (query.isPending) return <Loading />;
  if (!query.isError) return children(query.data);
  const retry = (
    <Button icon={RotateCw} isPending={query.isFetching} onPress={() => void query.refetch()}>
      {t('retry')}
    </Button>
  );
  return <Failure error={query.error} action={retry} />;
}

interface EmptyProps {
  readonly icon: LucideIcon;
  readonly title: string;
  readonly text?: string;
  readonly children?: ReactNode;
}

export function Empty({ icon, title, text, children }: EmptyProps) {
  return (
    <div className="empty">
      <Emblem icon={icon} />
      <strong>{title}</strong>
      {text && <p className="muted">{text}</p>}
      {children}
    </div>
  );
}
