import { useList } from '../api/queries.js';
import { useWords } from '../i18n/language.js';
import { usePowers } from '../shell/account.js';
import { Select, type FieldProps } from '../ui/fields.js';
import { Loaded } from '../ui/states.js';

/** One of the people who have asked for her records or added some. */
export function ContactField({ anyone, ...field }: FieldProps & { anyone: string }) {
  const { t } = useWords();
  const { mayRead } = usePowers();
  const query = useList('listContacts', {}, { enabled: mayRead });
  if (!mayRead) return null;
  return (
    <Loaded query={query}>
      {(contacts) => (
        <Select
          {...field}
          hint={contacts.length === 0 ? t('contacts.none') : undefined}
          options={[['', anyone], ...contacts.map(({ id, name }) => [id, name] as const)]}
        />
      )}
    </Loaded>
  );
}
