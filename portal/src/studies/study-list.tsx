import { FlaskConical } from 'lucide-react';
import type { ReactNode } from 'react';
import { useList } from '../api/queries.js';
import type { Study } from '../api/types.js';
import { useVocabulary } from '../shell/account.js';
import { Facts } from '../ui/facts.js';
import { ItemList } from '../ui/item-list.js';
import { Item } from '../ui/item.js';
import { Badge } from '../ui/notice.js';
import { Empty } from '../ui/states.js';

interface Props {
  readonly only?: (study: Study) => boolean;
  readonly actionsFor: (study: Study) => ReactNode;
  readonly children?: (study: Study) => ReactNode;
}

export function StudyList({ only, actionsFor, children }: Props) {
  const { t, label } = useVocabulary();
  const empty = <Empty icon={FlaskConical} title={t('studies.none')} />;
  return (
    <ItemList query={useList('listStudies')} only={only} empty={empty}>
      {(study) => {
        const { id, title, state, sponsor, parent, version, participation: hers } = study;
        const tone =
          hers?.state === 'joined' ? 'good' : hers?.state === 'needs-consent' ? 'warn' : undefined;
        const badges = (
          <>
            {hers && <Badge tone={tone}>{t(`participation.${hers.state}`)}</Badge>}{' '}
            {state === 'closed' && <Badge>{t('study.closed')}</Badge>}
          </>
        );
        const details = [
          label('institution', sponsor),
          label('purpose', parent),
          t('study.version', { version }),
        ];
        return (
          <Item
            key={id}
            icon={FlaskConical}
            tone={tone}
            title={title}
            titleId={describedBy(study)}
            badge={badges}
            below={actionsFor(study)}
          >
            <p className="small muted">{details.join(' · ')}</p>
            {children?.(study)}
          </Item>
        );
      }}
    </ItemList>
  );
}

/** For the buttons of a study's row. */
export const describedBy = ({ id }: Study) => `study-${encodeURIComponent(id)}`;

/** All that a patient is told of a study, but for its parts. */
export function StudyInformation({ study }: { study: Study }) {
  const { t, has, label, list, lastDay } = useVocabulary();
  const use = study.duo.map((term) => {
    const key = `duo.${term.id.slice(-2)}`;
    return has(key) ? t(key) : term.label;
  });
  return (
    <>
      <p className="prose" lang={study.language}>
        {study.text}
      </p>
      <Facts
        facts={[
          [t('study.sponsor'), label('institution', study.sponsor)],
          [t('study.team'), list(study.team.map(({ name }) => name)) || t('none')],
          [t('study.use'), use.join('; ')],
          [t('study.ends'), lastDay(study.to)],
        ]}
      />
    </>
  );
}
