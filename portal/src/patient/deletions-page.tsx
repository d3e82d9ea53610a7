import { Obligations } from '../deletions/obligation-list.js';
import { useWords } from '../i18n/language.js';
import { countRecords } from '../records/companions.js';
import { Page } from '../ui/page.js';

export default function DeletionsPage() {
  const { t } = useWords();
  return (
    <Page narrow title={t('deletions.title')} lead={t('deletions.lead')}>
      <Obligations
        operation="listDeletions"
        titleOf={({ processor, assets, state }) =>
          t('deletions.who', { name: processor.name, count: countRecords(assets), state })
        }
      />
    </Page>
  );
}
