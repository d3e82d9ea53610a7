import { useMutation } from '@tanstack/react-query';
import { FilePenLine, FileText, Plus, Printer } from 'lucide-react';
import { useState } from 'react';
import { call } from '../api/call.js';
import { useList } from '../api/queries.js';
import type { Form, FormInput } from '../api/types.js';
import { titleIdOf, useTitle } from '../forms/form-row.js';
import { nameOfLanguage } from '../forms/language-field.js';
import { useWords } from '../i18n/language.js';
import { useDuties } from '../shell/duties.js';
import { Confirmed } from '../ui/action-dialog.js';
import { Button } from '../ui/button.js';
import { Opener } from '../ui/dialog.js';
import { ItemList } from '../ui/item-list.js';
import { Item } from '../ui/item.js';
import { Badge, Failure } from '../ui/notice.js';
import { Page } from '../ui/page.js';
import { Empty } from '../ui/states.js';
import { BlankDialog } from './blank-dialog.js';
import { Editor } from './editor.js';
import { NewForm } from './new-form.js';

export default function FormsPage() {
  const { t } = useWords();
  const { isFull } = useDuties();
  const query = useList('listForms');
  const [draft, setDraft] = useState<FormInput>();
  if (draft) return <Editor first={draft} onClose={() => setDraft(undefined)} />;
  const add = isFull && (
    <Opener look="primary" icon={Plus} label={t('forms.new')}>
      {(close) => <NewForm onChosen={setDraft} onClose={close} />}
    </Opener>
  );
  return (
    <Page narrow title={t('forms.title')} lead={t('forms.lead')} actions={add}>
      <ItemList
        query={query}
        empty={<Empty icon={FileText} title={t('forms.none')} text={t('forms.noneText')} />}
      >
        {(form) => <Row key={form.id} form={form} onEdit={setDraft} />}
      </ItemList>
    </Page>
  );
}

function Row({ form, onEdit }: { form: Form; onEdit: (draft: FormInput) => void }) {
  const { t, day } = useWords();
  const { isFull } = useDuties();
  const title = useTitle()(form);
  const { id, version, publishedAt, titles, state, check } = form;
  const describedBy = titleIdOf(form);
  const edit = useMutation({
    mutationFn: () => call('getForm', { params: { id } }),
    // Whether to ask again is a choice about one version, which the next must not inherit.
    onSuccess: ({ version, ...definition }) => onEdit({ ...definition, askAgain: false }),
  });
  const details = [
    id,
    t('forms.version', { version }),
    day(publishedAt),
    Object.keys(titles).map(nameOfLanguage).join(', '),
  ];
  const actions = (
    <>
      <Opener icon={Printer} label={t('forms.blank')} aria-describedby={describedBy}>
        {(close) => <BlankDialog form={form} onClose={close} />}
      </Opener>
      {isFull && (
        <Button
          icon={FilePenLine}
          aria-describedby={describedBy}
          isPending={edit.isPending}
          onPress={() => edit.mutate()}
        >
          {t('forms.revise')}
        </Button>
      )}
      {isFull && state === 'open' && (
        <Confirmed
          label={t('forms.retire')}
          title={t('forms.retire')}
          about={title}
          text={t('forms.retireText')}
          describedBy={describedBy}
          run={() => call('retireForm', { params: { id } })}
          done={t('forms.retireDone')}
        />
      )}
    </>
  );
  return (
    <Item
      icon={FileText}
      tone={state === 'open' ? 'good' : undefined}
      title={title}
      titleId={describedBy}
      badge={state === 'retired' && <Badge>{t('forms.retired')}</Badge>}
      below={actions}
    >
      <p className="small muted">{details.join(' · ')}</p>
      {check && <p className="small">{t('editor.check')}</p>}
      <Failure error={edit.error} />
    </Item>
  );
}
