import { Bot, Plus } from 'lucide-react';
import { useId } from 'react';
import { call } from '../api/call.js';
import { useList } from '../api/queries.js';
import type { ItemOf } from '../api/types.js';
import { useVocabulary } from '../shell/account.js';
import { Confirmed } from '../ui/action-dialog.js';
import { Opener } from '../ui/dialog.js';
import { Facts } from '../ui/facts.js';
import { ItemList } from '../ui/item-list.js';
import { Item } from '../ui/item.js';
import { Badge } from '../ui/notice.js';
import { Page } from '../ui/page.js';
import { Empty } from '../ui/states.js';
import { NewProgram } from './new-program.js';

export default function ProgramsPage() {
  const { t } = useVocabulary();
  const register = (
    <Opener look="primary" icon={Plus} label={t('program.register')}>
      {(close) => <NewProgram onClose={close} />}
    </Opener>
  );
  return (
    <Page narrow title={t('programs.title')} lead={t('programs.lead')} actions={register}>
      <ItemList
        query={useList('listPrograms')}
        empty={<Empty icon={Bot} title={t('programs.none')} />}
      >
        {(program) => <Row key={program.id} {...program} />}
      </ItemList>
    </Page>
  );
}

function Row({ id, name, state, role = '', purpose, scopes, proof }: ItemOf<'listPrograms'>) {
  const { t, label } = useVocabulary();
  const titleId = useId();
  if (state === 'revoked') {
    return <Item icon={Bot} title={name} badge={<Badge>{t('program.revoked')}</Badge>} />;
  }
  const revoke = (
    <Confirmed
      look="danger"
      label={t('program.revoke')}
      title={t('program.revoke.ask', { name })}
      text={t('program.revoke.text')}
      run={() => call('shutOutProcessor', { params: { id } })}
      done={t('program.revoke.done', { name })}
      describedBy={titleId}
    />
  );
  return (
    <Item icon={Bot} title={name} titleId={titleId} below={revoke}>
      <Facts
        facts={[
          [t('program.id'), id],
          [t('program.role'), label('role', role)],
          [t('tree.purpose'), purpose ? label('purpose', purpose) : t('program.anyPurpose')],
          [t('program.scopes'), scopes.join(' ')],
          [t('program.proof'), t(`program.proof.${proof}`)],
        ]}
      />
    </Item>
  );
}
