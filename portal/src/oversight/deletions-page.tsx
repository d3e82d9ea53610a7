import { Trash2 } from 'lucide-react';
import { usePages } from '../api/queries.js';
import type { QueryOf } from '../api/types.js';
import { DeletionRow } from '../deletions/deletion-row.js';
import { useWords } from '../i18n/language.js';
import { Fold } from '../ui/fold.js';
import { Page, Section } from '../ui/page.js';
import { Paged } from '../ui/paged.js';
import { Empty } from '../ui/states.js';

export default function DeletionsPage() {
  const { t } = useWords();
  return (
    <Page narrow title={t('owed.title')} lead={t('owed.lead')}>
      <Section title={t('owed.overdue')}>
        <List state="overdue" />
      </Section>
      <Section title={t('owed.open')}>
        <List state="open" />
      </Section>
      <Fold summary={t('deletions.confirmed')}>
        <List state="confirmed" />
      </Fold>
    </Page>
  );
}

function List({ state }: Required<Pick<QueryOf<'listStaffDeletions'>, 'state'>>) {
  const { t, day } = useWords();
  const pages = usePages('listStaffDeletions', { query: { state, limit: 25 } });
  return (
    <Paged pages={pages} empty={<Empty icon={Trash2} title={t('owed.none', { state })} />}>
      {(deletions) => (
        <ul className="items">
          {deletions.map((deletion) => (
            <DeletionRow
              key={deletion.id}
              // One that is overdue stands in two lists, and a page has each id once.
              deletion={{ ...deletion, id: `${state}-${deletion.id}` }}
              title={deletion.processor.name}
              details={t('owed.since', { day: day(deletion.createdAt) })}
            />
          ))}
        </ul>
      )}
    </Paged>
  );
}
