import { Search, UserRound } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { useAnswer } from '../api/queries.js';
import type { Person } from '../api/types.js';
import { useVocabulary } from '../shell/account.js';
import { TextInput } from '../ui/fields.js';
import { Form } from '../ui/form.js';
import { Item } from '../ui/item.js';
import { Badge } from '../ui/notice.js';
import { Loaded } from '../ui/states.js';

interface Props {
  /** What can be done with someone who was found. Her name has her id. */
  readonly actionFor: (person: Person) => ReactNode;
}

export function PatientSearch({ actionFor }: Props) {
  const { t } = useVocabulary();
  const [text, setText] = useState('');
  const [search, setSearch] = useState('');
  const query = useAnswer(
    'searchPatients',
    { body: { search } },
    { enabled: search !== '', gcTime: 0 },
  );
  const submit = () => (text.trim() === search ? void query.refetch() : setSearch(text.trim()));
  const { items, more = false } = query.data ?? {};
  return (
    <>
      <Form submit={t('search.submit')} icon={Search} onSubmit={submit}>
        <TextInput
          isRequired
          type="search"
          label={t('search.label')}
          hint={t('search.hint')}
          maxLength={1_100}
          value={text}
          onChange={setText}
        />
      </Form>
      <p role="status">
        {items && t(more ? 'search.more' : 'search.found', { count: items.length })}
      </p>
      {search !== '' && (
        <Loaded query={query}>
          {(found) =>
            found.items.length > 0 && (
              <ul className="items">
                {found.items.map((person) => (
                  <Found key={person.id} person={person} action={actionFor(person)} />
                ))}
              </ul>
            )
          }
        </Loaded>
      )}
    </>
  );
}

function Found({ person, action }: { person: Person; action: ReactNode }) {
  const { t, firstDay } = useVocabulary();
  const { id, name, birthDate, deceased, identifiers } = person;
  const details = [
    birthDate ? t('person.bornOn', { day: firstDay(birthDate) }) : t('person.birthUnknown'),
    identifiers.map(({ value }) => value).join(', ') || t('person.noNumber'),
  ];
  return (
    <Item
      icon={UserRound}
      title={name}
      titleId={id}
      badge={deceased && <Badge>{t('person.deceased')}</Badge>}
      actions={action}
    >
      <p className="muted">{details.join(' · ')}</p>
    </Item>
  );
}
