import { ClipboardCheck, Signature } from 'lucide-react';
import { usePages } from '../api/queries.js';
import type { ItemOf } from '../api/types.js';
import { StateBadge } from '../forms/signed-row.js';
import { useWords } from '../i18n/language.js';
import { useMe } from '../shell/account.js';
import { ButtonLink } from '../ui/button.js';
import { Item } from '../ui/item.js';
import { Page } from '../ui/page.js';
import { Paged } from '../ui/paged.js';
import { Empty } from '../ui/states.js';

export default function ChecksPage() {
  const { t } = useWords();
  const pages = usePages('listWaitingForms', { query: { limit: 25 } });
  return (
    <Page narrow title={t('checks.title')} lead={t('checks.lead')}>
      <Paged pages={pages} empty={<Empty icon={ClipboardCheck} title={t('checks.none')} />}>
        {(forms) => (
          <ul className="items">
            {forms.map((form) => (
              <Row key={form.id} {...form} />
            ))}
          </ul>
        )}
      </Paged>
    </Page>
  );
}

function Row(form: ItemOf<'listWaitingForms'>) {
  const { t, moment } = useWords();
  const { id, title, patient, way, unchecked, changedAt, changedBy } = form;
  const isOwn = useMe().staff === changedBy && changedBy !== undefined;
  const details = [t(`way.${way}`), moment(changedAt), changedBy];
  return (
    <Item
      icon={Signature}
      title={patient.name}
      titleId={id}
      badge={<StateBadge {...form} />}
      actions={
        <ButtonLink to={`/signed/${id}`} describedBy={id}>
          {t('signed.open')}
        </ButtonLink>
      }
    >
      <p>{title}</p>
      <p className="small muted">{details.filter(Boolean).join(' · ')}</p>
      {isOwn && unchecked && <p className="small">{t('check.notYours')}</p>}
    </Item>
  );
}
