import { useList } from '../api/queries.js';
import { useWords } from '../i18n/language.js';
import { useMe } from '../shell/account.js';
import { useDuties } from '../shell/duties.js';
import { Notice } from '../ui/notice.js';
import { Page } from '../ui/page.js';
import { Loaded } from '../ui/states.js';
import { Credentials } from './credentials.js';
import { MailSection, WebhookSection } from './notices.js';
import { OwnKey } from './own-key.js';
import { SignIns } from './sign-ins.js';

export default function AccountPage() {
  const { t } = useWords();
  const { kind, mode } = useMe();
  const { isFull } = useDuties();
  const credentials = useList('listCredentials');
  return (
    <Page narrow title={t('nav.account')} lead={t('account.lead')}>
      <Loaded query={credentials}>{(all) => <Credentials all={all} />}</Loaded>
      {kind === 'patient' && <OwnKey />}
      {kind === 'patient' ? <MailSection /> : isFull && <WebhookSection />}
      <SignIns />
      <Notice title={t(`ledger.${mode}`)}>
        <p>{t(`mode.${mode}`)}</p>
      </Notice>
    </Page>
  );
}
