import { FilePenLine } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Correction } from '../api/types.js';
import { useVocabulary } from '../shell/account.js';
import { Item } from '../ui/item.js';
import { Badge } from '../ui/notice.js';

interface Props {
  readonly correction: Correction;
  readonly title: string;
  /** Who is on the other side of it. */
  readonly party: string;
  /** What can be done about it while it is open. */
  readonly actions: ReactNode;
}

/** A request for a correction, as the patient and the holder both see it. */
export function CorrectionRow({ correction, title, party, actions }: Props) {
  const { t, day } = useVocabulary();
  const { id, state, reason, note, withhold, changed, byDelegate, createdAt } = correction;
  const isOpen = state === 'open';
  const details = [
    party,
    t('correction.askedOn', { day: day(createdAt) }),
    byDelegate && t('correction.byDelegate'),
    isOpen && changed && t('correction.changed'),
  ];
  const badges = (
    <>
      <Badge tone={state === 'corrected' ? 'good' : undefined}>{t(`correction.${state}`)}</Badge>{' '}
      {isOpen && withhold && <Badge tone="warn">{t('held.withheld')}</Badge>}
    </>
  );
  return (
    <Item icon={FilePenLine} title={title} titleId={id} badge={badges} below={isOpen && actions}>
      <p className="small muted">{details.filter(Boolean).join(' · ')}</p>
      <p className="quote prose">{reason}</p>
      {note && <p className="prose">{t('correction.note', { note })}</p>}
    </Item>
  );
}
