import { KeyRound } from 'lucide-react';
import { useId } from 'react';
import { call } from '../api/call.js';
import { useList } from '../api/queries.js';
import type { ItemOf } from '../api/types.js';
import { useWords } from '../i18n/language.js';
import { useMe } from '../shell/account.js';
import { ItemList } from '../ui/item-list.js';
import { Item } from '../ui/item.js';
import { Badge } from '../ui/notice.js';
import { Section } from '../ui/page.js';
import { ShutOut } from './shut-out.js';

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

function Row({ id: name, standing }: ItemOf<'listAdministrators'>) {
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
        <ShutOut
          name={name}
          consequences={[
            ...(isMe ? [t('shutOut.administrator.you')] : []),
            ...CONSEQUENCES.map((one) => t(`shutOut.administrator.${one}`)),
          ]}
          run={() => call('shutOutAdministrator', { params: { id: name } })}
          describedBy={titleId}
        />
      }
    />
  );
}
