import { CheckCheck, Clock, Scale, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import type { ItemOf } from '../api/types.js';
import { useVocabulary } from '../shell/account.js';
import { Item } from '../ui/item.js';
import { Badge } from '../ui/notice.js';

const ICONS = { good: CheckCheck, bad: TriangleAlert, warn: Clock, info: Scale };

interface Props {
  readonly deletion: ItemOf<'listStaffDeletions'>;
  readonly title: string;
  readonly details: string;
  readonly actions?: ReactNode;
}

/** An obligation to delete, and how far it has come. */
export function DeletionRow({ deletion, title, details, actions }: Props) {
  const { t, day, lastDay } = useVocabulary();
  const { id, overdue, dueAt, confirmedAt, kept } = deletion;
  const tone = confirmedAt ? 'good' : overdue ? 'bad' : kept ? 'info' : 'warn';
  const when = {
    good: t('deletion.confirmedOn', { day: day(confirmedAt ?? dueAt) }),
    bad: t('deletion.overdue', { day: day(dueAt) }),
    info: t('keep.until', { day: lastDay(dueAt) }),
    warn: t('deletion.due', { day: day(dueAt) }),
  }[tone];
  return (
    <Item
      icon={ICONS[tone]}
      tone={tone}
      title={title}
      titleId={id}
      badge={<Badge tone={tone}>{when}</Badge>}
      below={actions}
    >
      {kept && <p className="prose">{t('keep.ground', { ground: kept.ground })}</p>}
      <p className="small muted">{details}</p>
    </Item>
  );
}
