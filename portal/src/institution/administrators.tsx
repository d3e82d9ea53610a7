import { KeyRound } from 'lucide-react';
import { useId, useState } from 'react';
import { call } from '../api/call.js';
import { useList } from '../api/queries.js';
import type { ItemOf } from '../api/types.js';
import { useWords } from '../i18n/language.js';
import { useMe } from '../shell/account.js';
import { ActionDialog } from '../ui/action-dialog.js';
import { Opener } from '../ui/dialog.js';
import { ItemList } from '../ui/item-list.js';
import { Item } from '../ui/item.js';
import { Badge, Notice } from '../ui/notice.js';
import { Section } from '../ui/page.js';
import { DutyField } from './duty-field.js';
import { ShutOut } from './shut-out.js';

type Administrator = ItemOf<'listAdministrators'>;

const CONSEQUENCES = ['signIns', 'invitations', 'webhook', 'shared'] as const;

export function Administrators() {
  const { t } = useWords();
  return (
    <Section title={t('administrators.title')} lead={t('administrators.lead')}>
      <ItemList query={useList('listAdministrators')} empty={<p className="none">{t('none')}</p>}>
        {(one) => <Row key={one.id} {...one} />}
      </ItemList>
    </Section>
  );
}

function Row(administrator: Administrator) {
  const { id: name, standing, duty } = administrator;
  const { t } = useWords();
  const titleId = useId();
  const isMe = useMe().staff === name;
  const badge = isMe ? t('administrators.you') : standing !== 'active' && t(`standing.${standing}`);
  return (
    <Item
      icon={KeyRound}
      title={name}
      titleId={titleId}
      badge={badge && <Badge>{badge}</Badge>}
      actions={
        <>
          <Opener look="quiet" label={t('duty.change')} aria-describedby={titleId}>
            {(close) => <NewDuty {...administrator} onClose={close} />}
          </Opener>
          <ShutOut
            name={name}
            consequences={[
              ...(isMe ? [t('shutOut.administrator.you')] : []),
              ...CONSEQUENCES.map((one) => t(`shutOut.administrator.${one}`)),
            ]}
            run={() => call('shutOutAdministrator', { params: { id: name } })}
            describedBy={titleId}
          />
        </>
      }
    >
      <p className="muted">{t(`duty.${duty}`)}</p>
    </Item>
  );
}

function NewDuty({ id: name, duty: before, onClose }: Administrator & { onClose: () => void }) {
  const { t } = useWords();
  const [duty, setDuty] = useState(before);
  const isMe = useMe().staff === name;
  return (
    <ActionDialog
      title={t('duty.of', { name })}
      submit={t('save')}
      run={() => call('setDuty', { params: { id: name }, body: { duty } })}
      done={t('duty.changed', { name, duty: t(`duty.${duty}`) })}
      onClose={onClose}
    >
      <DutyField value={duty} onChange={setDuty} />
      {before === 'full' && duty !== 'full' && (
        <Notice tone="warn">{t('duty.narrowed', { isMe })}</Notice>
      )}
    </ActionDialog>
  );
}
