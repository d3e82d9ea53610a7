import { Building2, Fingerprint } from 'lucide-react';
import { Link, useSearchParams } from 'react-router';
import { call } from '../api/call.js';
import { FAREWELLS } from '../api/leave.js';
import type { SignIn } from '../api/types.js';
import { useWords } from '../i18n/language.js';
import { Button } from '../ui/button.js';
import { Failure, Notice } from '../ui/notice.js';
import { Page } from '../ui/page.js';
import { Entrance } from './entrance.js';
import { signInWithPasskey } from './passkeys.js';
import { Personas } from './personas.js';
import { useEntrance } from './state.js';

export default function SignInPage({ passkeys, providers, personas }: SignIn) {
  const { t, has } = useWords();
  const [search] = useSearchParams();
  const passkey = useEntrance(signInWithPasskey);
  const provider = useEntrance((institution: string) =>
    call('beginOidcSignIn', { body: { institution } }),
  );
  // Only texts of the catalogue are shown: anyone can write a link to this page.
  const farewell = FAREWELLS.find((one) => one === search.get('after'));
  const problem = `problem.${search.get('error') ?? ''}`;

  return (
    <Entrance>
      <Page title={t('signIn.title')} lead={t('signIn.lead')}>
        {farewell && (
          <Notice tone={farewell === 'ended' ? 'info' : 'good'} role="status">
            {t(`farewell.${farewell}`)}
          </Notice>
        )}
        {search.has('error') && (
          <Notice tone="bad" role="alert">
            {t(has(problem) ? problem : 'problem.sign-in-failed')}
          </Notice>
        )}
        {personas && <Personas personas={personas} />}
        <div className="stack ways-in">
          {passkeys ? (
            <Button
              look={personas ? 'secondary' : 'primary'}
              icon={Fingerprint}
              isPending={passkey.isPending}
              onPress={() => passkey.mutate()}
            >
              {t('signIn.passkey')}
            </Button>
          ) : (
            <Notice>{t('signIn.noPasskeys')}</Notice>
          )}
          {providers.map(({ institution, label }) => (
            <Button
              key={institution}
              icon={Building2}
              isPending={provider.isPending && provider.variables === institution}
              onPress={() => provider.mutate(institution)}
            >
              {t('signIn.provider', { label })}
            </Button>
          ))}
          <Failure error={passkey.error ?? provider.error} />
          <p>
            {t('signIn.firstTime')} <Link to="/invitation">{t('signIn.useInvitation')}</Link>
          </p>
          {!personas && <p className="small muted">{t('signIn.lost')}</p>}
        </div>
      </Page>
    </Entrance>
  );
}
