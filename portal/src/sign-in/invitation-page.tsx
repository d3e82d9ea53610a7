import { useMutation } from '@tanstack/react-query';
import { Building2, Fingerprint } from 'lucide-react';
import { useEffect, useState } from 'react';
import { Link, useLocation, useNavigate } from 'react-router';
import { call } from '../api/call.js';
import type { AnswerOf, SignIn } from '../api/types.js';
import { useWords } from '../i18n/language.js';
import { Button } from '../ui/button.js';
import { TextInput } from '../ui/fields.js';
import { Form } from '../ui/form.js';
import { Failure, Notice } from '../ui/notice.js';
import { Page } from '../ui/page.js';
import { Entrance } from './entrance.js';
import { redeemWithPasskey } from './passkeys.js';
import { useEntrance } from './state.js';

export default function InvitationPage({ signIn }: { signIn: SignIn }) {
  const { t } = useWords();
  const { hash } = useLocation();
  const navigate = useNavigate();
  const [code, setCode] = useState(hash.slice(1));
  const inspection = useMutation({
    mutationFn: (invitation: string) => call('inspectInvitation', { body: { invitation } }),
  });
  const { mutate: inspect, data: invited, variables: invitation } = inspection;
  useEffect(() => {
    if (hash === '') return;
    inspect(hash.slice(1));
    // The code is a secret, and should not stay in the address bar.
    void navigate('/invitation', { replace: true });
  }, [hash, inspect, navigate]);

  return (
    <Entrance>
      {invited ? (
        <Welcome {...{ invited, invitation }} passkeys={signIn.passkeys} />
      ) : (
        <Page title={t('invitation.title')} lead={t('invitation.lead')}>
          <Form
            submit={t('continue')}
            action={inspection}
            // The letter prints it in groups, and people paste the whole link.
            onSubmit={() => inspect(code.replace(/^.*#|\s/g, ''))}
          >
            <TextInput isRequired label={t('invitation.code')} value={code} onChange={setCode} />
          </Form>
          <p>
            <Link to="/sign-in">{t('invitation.toSignIn')}</Link>
          </p>
        </Page>
      )}
    </Entrance>
  );
}

interface WelcomeProps {
  readonly invitation: string;
  readonly invited: AnswerOf<'inspectInvitation'>;
  readonly passkeys: boolean;
}

function Welcome({ invitation, invited, passkeys }: WelcomeProps) {
  const { t } = useWords();
  const passkey = useEntrance(() => redeemWithPasskey(invitation));
  const provider = useEntrance(() => call('beginOidcSignIn', { body: { invitation } }));
  return (
    <Page
      title={t('invitation.welcome', { name: invited.name })}
      tab={t('invitation.title')}
      lead={t('invitation.from', { institution: invited.institution.name, kind: invited.kind })}
    >
      <div className="stack ways-in">
        {passkeys ? (
          <>
            <p>{t('invitation.whatIsPasskey')}</p>
            <Button
              look="primary"
              icon={Fingerprint}
              isPending={passkey.isPending}
              onPress={() => passkey.mutate()}
            >
              {t('invitation.setUp')}
            </Button>
          </>
        ) : (
          <Notice>{t('signIn.noPasskeys')}</Notice>
        )}
        {invited.provider && (
          <Button icon={Building2} isPending={provider.isPending} onPress={() => provider.mutate()}>
            {t('signIn.provider', { label: invited.provider.label })}
          </Button>
        )}
        <Failure error={passkey.error ?? provider.error} />
        <p className="small muted">{t('invitation.notYou')}</p>
      </div>
    </Page>
  );
}
