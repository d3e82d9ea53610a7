import { useState } from 'react';
import { call } from '../api/call.js';
import { useAction } from '../api/queries.js';
import { LastDayField } from '../rules/last-day-field.js';
import { useVocabulary } from '../shell/account.js';
import { addPasskey } from '../sign-in/passkeys.js';
import { TextInput } from '../ui/fields.js';
import { FormDialog } from '../ui/form.js';
import { Notice } from '../ui/notice.js';
import { SecretDialog } from '../ui/secret-dialog.js';

export function NewPasskey({ onClose }: { onClose: () => void }) {
  const { t } = useVocabulary();
  const [name, setName] = useState('');
  const add = useAction(() => addPasskey(name.trim()), onClose);
  return (
    <FormDialog
      title={t('passkey.add')}
      submit={t('continue')}
      action={add}
      onSubmit={add.mutate}
      onClose={onClose}
    >
      <TextInput
        isRequired
        label={t('name')}
        hint={t('passkey.nameHint')}
        value={name}
        onChange={setName}
      />
    </FormDialog>
  );
}

export function NewToken({ onClose }: { onClose: () => void }) {
  const { t } = useVocabulary();
  const [name, setName] = useState('');
  const [to, setTo] = useState('');
  const create = useAction(() => call('createToken', { body: { name, to: to || undefined } }));
  if (create.data) {
    const secret = create.data.token;
    return (
      <SecretDialog title={t('token.made')} warning={t('token.once')} {...{ secret, onClose }} />
    );
  }
  return (
    <FormDialog
      title={t('token.add')}
      submit={t('token.make')}
      action={create}
      onSubmit={create.mutate}
      onClose={onClose}
    >
      <Notice tone="warn">{t('token.power')}</Notice>
      <TextInput isRequired label={t('name')} value={name} onChange={setName} />
      <LastDayField label={t('token.until')} value={to} onChange={setTo} />
    </FormDialog>
  );
}
