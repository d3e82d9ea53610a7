import { KeyRound, UserRoundPlus, UsersRound } from 'lucide-react';
import { useState } from 'react';
import { actUnder } from '../api/acting.js';
import { call } from '../api/call.js';
import { useAction, useList } from '../api/queries.js';
import { DelegationRow } from '../people/delegation-row.js';
import { useLimits } from '../people/limit-fields.js';
import { LastDayField } from '../rules/last-day-field.js';
import { useVocabulary } from '../shell/account.js';
import { ActionDialog } from '../ui/action-dialog.js';
import { Button } from '../ui/button.js';
import { Opener } from '../ui/dialog.js';
import { TextInput } from '../ui/fields.js';
import { FormDialog } from '../ui/form.js';
import { ItemList } from '../ui/item-list.js';
import { Notice } from '../ui/notice.js';
import { Page } from '../ui/page.js';
import { SecretDialog } from '../ui/secret-dialog.js';
import { Empty } from '../ui/states.js';
import { useFields } from '../ui/use-fields.js';
import { signatureFor } from './change.js';

export default function DelegationsPage() {
  const { t } = useVocabulary();
  const actions = (
    <>
      <Opener look="primary" icon={UserRoundPlus} label={t('proxy.name')}>
        {(close) => <NameProxy onClose={close} />}
      </Opener>
      <Opener icon={KeyRound} label={t('proxy.enter')}>
        {(close) => <EnterCode onClose={close} />}
      </Opener>
    </>
  );
  return (
    <Page narrow title={t('delegations.title')} lead={t('delegations.lead')} actions={actions}>
      <ItemList
        query={useList('listDelegations')}
        empty={<Empty icon={UsersRound} title={t('delegations.none')} />}
      >
        {(delegation) => (
          <DelegationRow key={delegation.id} delegation={delegation}>
            {delegation.you === 'delegate' && (
              <Button look="primary" onPress={() => actUnder(delegation.id)}>
                {t('acting.begin', { name: delegation.patient.name ?? '' })}
              </Button>
            )}
          </DelegationRow>
        )}
      </ItemList>
    </Page>
  );
}

function NameProxy({ onClose }: { onClose: () => void }) {
  const { t } = useVocabulary();
  const [{ name, to }, field] = useFields({ name: '', to: '' });
  const [limits, limitFields] = useLimits();
  const create = useAction(async () => {
    const body = { name: name.trim(), to, ...limits };
    return call('createDelegation', { body, signature: await signatureFor('nameProxy', body) });
  });
  if (create.data) {
    const secret = create.data.code?.replace(/.{4}(?!$)/g, '$& ') ?? '';
    const warning = t('proxy.codeText', { name });
    return <SecretDialog title={t('proxy.code')} {...{ secret, warning, onClose }} />;
  }
  return (
    <FormDialog
      title={t('proxy.name')}
      submit={t('proxy.make')}
      action={create}
      onSubmit={create.mutate}
      onClose={onClose}
    >
      <TextInput {...field('name')} isRequired label={t('name')} maxLength={512} />
      <LastDayField {...field('to')} isRequired />
      {limitFields}
      <Notice tone="warn">
        {t('proxy.power', { only: limits.only ?? '', limited: limits.dataTypes !== undefined })}
      </Notice>
    </FormDialog>
  );
}

function EnterCode({ onClose }: { onClose: () => void }) {
  const { t } = useVocabulary();
  const [code, setCode] = useState('');
  return (
    <ActionDialog
      title={t('proxy.enter')}
      submit={t('proxy.accept')}
      run={() => call('acceptDelegation', { body: { code } })}
      done={t('proxy.accepted')}
      onClose={onClose}
    >
      <TextInput isRequired label={t('proxy.code')} value={code} onChange={setCode} />
    </ActionDialog>
  );
}
