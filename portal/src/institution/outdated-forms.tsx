import { FileWarning } from 'lucide-react';
import { usePages } from '../api/queries.js';
import { useWords } from '../i18n/language.js';
import { useDuties } from '../shell/duties.js';
import { ButtonLink } from '../ui/button.js';
import { Fold } from '../ui/fold.js';
import { Item } from '../ui/item.js';
import { Failure, Notice } from '../ui/notice.js';
import { Paged } from '../ui/paged.js';

/** The patients whose forms release 0.1.0 read. Nothing, when there are none. */
export function OutdatedForms() {
  const { t } = useWords();
  const { isFull } = useDuties();
  const pages = usePages('listOutdatedForms', { query: { limit: 25 } });
  const { data: page, error } = pages.query;
  if (!page || (page.items.length === 0 && !pages.back)) return <Failure error={error} />;
  const isGrowing = 'complete' in page && page.complete === false;
  return (
    <div className="stack tight">
      <Notice
        tone="warn"
        title={t('outdated.title')}
        action={<ButtonLink to={isFull ? '/import' : '/upload'}>{t('import.title')}</ButtonLink>}
      >
        <p>{t('outdated.text')}</p>
        {isGrowing && <p>{t('outdated.growing')}</p>}
      </Notice>
      <Fold summary={t('outdated.which')}>
        <Paged pages={pages} empty={<p className="none">{t('none')}</p>}>
          {(patients) => (
            <ul className="items">
              {patients.map(({ id, name, patient, forms }) => (
                <Item key={id} icon={FileWarning} title={name}>
                  {patient && <p>{t('entry.about', { patient: patient.value })}</p>}
                  <p className="small muted">{forms.join(' · ')}</p>
                </Item>
              ))}
            </ul>
          )}
        </Paged>
      </Fold>
    </div>
  );
}
