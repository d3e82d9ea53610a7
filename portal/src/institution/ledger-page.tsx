import { useAnswer, useList } from '../api/queries.js';
import { useWords } from '../i18n/language.js';
import { Facts } from '../ui/facts.js';
import { Notice } from '../ui/notice.js';
import { Page } from '../ui/page.js';
import { Loaded } from '../ui/states.js';
import { Keys } from './keys.js';
import { Proposals } from './proposals.js';

const WATCH_MS = 5_000;

export default function LedgerPage() {
  const { t, number, moment, list } = useWords();
  const health = useAnswer('getLedgerHealth', {}, { refetchInterval: WATCH_MS });
  const { data: members = [] } = useList('listMembers');
  return (
    <Page narrow title={t('ledger.title')} lead={t('ledger.lead')}>
      <Loaded query={health}>
        {({ kind, mode, height, lastBatchAt, version }) => (
          <>
            <Notice tone="good" title={t('ledger.ready')} />
            <div className="card">
              <Facts
                facts={[
                  [t('ledger.kind'), t(`ledger.${kind}`)],
                  [t('ledger.height'), number(height)],
                  [t('ledger.last'), moment(lastBatchAt)],
                  [t('ledger.members'), list(members.map(({ label }) => label))],
                  [t('ledger.version'), version],
                ]}
              />
            </div>
            <Notice title={t(`ledger.${mode}`)}>
              <p>{t(`ledger.${mode}.text`)}</p>
            </Notice>
          </>
        )}
      </Loaded>
      <Proposals about="keys" />
      <Keys />
    </Page>
  );
}
