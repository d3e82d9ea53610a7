import { IdCard, KeyRound, UserRoundPlus } from 'lucide-react';
import { useState } from 'react';
import { call } from '../api/call.js';
import { useAction, useList } from '../api/queries.js';
import type { AnswerOf, Duty } from '../api/types.js';
import { useWords } from '../i18n/language.js';
import { Opener } from '../ui/dialog.js';
import { TextInput } from '../ui/fields.js';
import { FormDialog } from '../ui/form.js';
import { Page } from '../ui/page.js';
import { Sliced } from '../ui/paged.js';
import { Empty, Loaded } from '../ui/states.js';
import { Administrators } from './administrators.js';
import { DutyField } from './duty-field.js';
import { Letter, type Invited } from './letter.js';
import { StaffRow } from './staff-row.js';

export default function StaffPage() {
  const { t, locale } = useWords();
  const query = useList('listProcessors');
  const [search, setSearch] = useState('');
  const [invited, setInvited] = useState<Invited>();
  const sought = search.trim().toLocaleLowerCase(locale);
  const actions = (
    <>
      <Opener look="primary" icon={UserRoundPlus} label={t('staff.enrol')}>
        {(close) => <NewPerson kind="enrol" onInvited={setInvited} onClose={close} />}
      </Opener>
      <Opener icon={KeyRound} label={t('staff.administrator')}>
        {(close) => <NewPerson kind="administrator" onInvited={setInvited} onClose={close} />}
      </Opener>
    </>
  );
  return (
    <Page narrow title={t('staff.title')} lead={t('staff.lead')} actions={actions}>
      <TextInput type="search" label={t('staff.search')} value={search} onChange={setSearch} />
      <Loaded query={query}>
        {(all) => {
          const found = all
            .filter(({ name }) => name.toLocaleLowerCase(locale).includes(sought))
            .sort((a, b) => a.name.localeCompare(b.name, locale));
          if (found.length === 0) return <Empty icon={IdCard} title={t('staff.none')} />;
          return (
            <Sliced items={found}>
              {(page) => (
                <ul className="items">
                  {page.map((person) => (
                    <StaffRow key={person.id} person={person} onInvited={setInvited} />
                  ))}
                </ul>
              )}
            </Sliced>
          );
        }}
      </Loaded>
      <Administrators />
      {invited && <Letter invited={invited} onClose={() => setInvited(undefined)} />}
    </Page>
  );
}

interface Props {
  readonly kind: 'enrol' | 'administrator';
  readonly onInvited: (invited: Invited) => void;
  readonly onClose: () => void;
}

function NewPerson({ kind, onInvited, onClose }: Props) {
  const { t } = useWords();
  const [name, setName] = useState('');
  const [duty, setDuty] = useState<Duty>();
  const add = useAction(
    (): Promise<AnswerOf<'issueInvitation'>> =>
      kind === 'enrol'
        ? call('enrolProcessor', { body: { name } })
        : call('issueInvitation', { body: { staff: name, duty } }),
    (answer) => {
      onClose();
      onInvited({ ...answer, name, kind: 'staff' });
    },
  );
  return (
    <FormDialog
      title={t(`staff.${kind}`)}
      submit={t(kind === 'enrol' ? 'enrol' : 'invite')}
      action={add}
      onSubmit={add.mutate}
      onClose={onClose}
    >
      <p>{t(`staff.${kind}.text`)}</p>
      <TextInput isRequired label={t('name')} maxLength={512} value={name} onChange={setName} />
      {kind === 'administrator' && <DutyField value={duty} onChange={setDuty} />}
    </FormDialog>
  );
}
