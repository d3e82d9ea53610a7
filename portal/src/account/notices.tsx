// Where news is sent: e-mail for a patient, a webhook for anyone else.
import { Mail, Webhook } from 'lucide-react';
import { useState } from 'react';
import { call } from '../api/call.js';
import { useAction, useAnswer } from '../api/queries.js';
import type { AnswerOf } from '../api/types.js';
import { useLanguage, useWords } from '../i18n/language.js';
import { ActionDialog, Confirmed } from '../ui/action-dialog.js';
import { Tick } from '../ui/choices.js';
import { Opener } from '../ui/dialog.js';
import { TextInput } from '../ui/fields.js';
import { FormDialog } from '../ui/form.js';
import { Notice } from '../ui/notice.js';
import { Section } from '../ui/page.js';
import { SecretDialog } from '../ui/secret-dialog.js';
import { Loaded } from '../ui/states.js';

type MailState = AnswerOf<'getMail'>;

export function MailSection() {
  const { t } = useWords();
  return (
    <Section card title={t('mail.title')} lead={t('mail.lead')}>
      <Loaded query={useAnswer('getMail')}>
        {(mail) => (
          <>
            {mail.address && (
              <p>{t('mail.goesTo', { address: mail.address, digest: !!mail.digest })}</p>
            )}
            <Trouble {...mail} />
            <div className="row">
              {mail.available && (
                <Opener icon={Mail} label={t(mail.address ? 'notices.change' : 'mail.set')}>
                  {(close) => <SetMail mail={mail} onClose={close} />}
                </Opener>
              )}
              {mail.address && <Stop run={() => call('stopMail')} />}
            </div>
          </>
        )}
      </Loaded>
    </Section>
  );
}

function SetMail({ mail, onClose }: { mail: MailState; onClose: () => void }) {
  const { language, words } = useLanguage();
  const { t } = words;
  const [address, setAddress] = useState(mail.address ?? '');
  const [digest, setDigest] = useState(mail.digest ?? false);
  return (
    <ActionDialog
      title={t('mail.title')}
      submit={t('save')}
      run={() => call('setMail', { body: { address: address.trim(), digest, language } })}
      done={t('share.saved')}
      onClose={onClose}
    >
      <TextInput
        isRequired
        type="email"
        label={t('mail.address')}
        value={address}
        onChange={setAddress}
      />
      <Tick label={t('mail.digest')} value={digest} onChange={setDigest} />
    </ActionDialog>
  );
}

export function WebhookSection() {
  const { t } = useWords();
  return (
    <Section card title={t('webhook.title')} lead={t('webhook.lead')}>
      <Loaded query={useAnswer('getWebhook')}>
        {(hook) => (
          <>
            {hook.url && <code className="secret">{hook.url}</code>}
            <Trouble {...hook} />
            <div className="row">
              {hook.available && (
                <Opener icon={Webhook} label={t(hook.url ? 'notices.change' : 'webhook.set')}>
                  {(close) => <SetWebhook onClose={close} />}
                </Opener>
              )}
              {hook.url && <Stop run={() => call('stopWebhook')} />}
            </div>
          </>
        )}
      </Loaded>
    </Section>
  );
}

function SetWebhook({ onClose }: { onClose: () => void }) {
  const { t } = useWords();
  const [url, setUrl] = useState('');
  const set = useAction(() => call('setWebhook', { body: { url: url.trim() } }));
  if (set.data) {
    const { secret } = set.data;
    return (
      <SecretDialog
        title={t('webhook.secret')}
        warning={t('webhook.once')}
        {...{ secret, onClose }}
      />
    );
  }
  return (
    <FormDialog
      title={t('webhook.title')}
      submit={t('save')}
      action={set}
      onSubmit={set.mutate}
      onClose={onClose}
    >
      <TextInput isRequired label="URL" value={url} onChange={setUrl} />
    </FormDialog>
  );
}

function Trouble({
  available,
  failure,
  nextAt,
}: Pick<MailState, 'available' | 'failure' | 'nextAt'>) {
  const { t, moment } = useWords();
  if (!available) return <p className="none">{t('notices.unavailable')}</p>;
  if (!failure || !nextAt) return null;
  return (
    <Notice tone="warn" title={t('notices.failing', { moment: moment(nextAt) })}>
      <p className="small" lang="en">
        {failure}
      </p>
    </Notice>
  );
}

function Stop({ run }: { run: () => Promise<unknown> }) {
  const { t } = useWords();
  const label = t('notices.stop');
  return (
    <Confirmed
      {...{ label, run }}
      title={label}
      text={t('notices.stopText')}
      done={t('share.saved')}
    />
  );
}
