import { Inbox } from 'lucide-react';
import { usePages } from '../api/queries.js';
import { useWords } from '../i18n/language.js';
import { Page } from '../ui/page.js';
import { Paged } from '../ui/paged.js';
import { Empty } from '../ui/states.js';
import { EntryList } from './entry-list.js';

export default function MessagesPage() {
  const { t } = useWords();
  const pages = usePages('listMessages', { query: { news: 'true', limit: 30 } });
  return (
    <Page narrow title={t('nav.messages')} lead={t('messages.lead')}>
      <Paged
        pages={pages}
        empty={<Empty icon={Inbox} title={t('messages.none')} text={t('messages.noneText')} />}
      >
        {(entries) => <EntryList entries={entries} />}
      </Paged>
    </Page>
  );
}
