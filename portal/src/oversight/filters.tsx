import { useState } from 'react';
import { useAnswer, useList } from '../api/queries.js';
import type { ItemOf } from '../api/types.js';
import { PatientSearch } from '../desk/patient-search.js';
import { useWords } from '../i18n/language.js';
import { Button } from '../ui/button.js';
import { Dialog } from '../ui/dialog.js';
import { Select, type FieldProps } from '../ui/fields.js';
import { PickerField } from '../ui/picker-field.js';

type Field = Pick<FieldProps, 'value' | 'onChange'>;
type Reader = ItemOf<'listReads'>['person'];

/** @param seen those on the page, who may be another member's staff, or have left */
export function PersonFilter({ value, onChange, seen }: Field & { seen: readonly Reader[] }) {
  const { t, locale } = useWords();
  const { data: staff = [] } = useList('listProcessors');
  const { data: administrators = [] } = useList('listAdministrators');
  const [chosen, setChosen] = useState<Reader[]>([]);
  const all = [...administrators.map(({ id }) => ({ id, name: id })), ...staff, ...seen, ...chosen];
  const people = [...new Map(all.map(({ id, name }) => [id, name]))];

  function choose(id: string) {
    setChosen(all.filter((one) => one.id === id));
    onChange(id);
  }
  return (
    <Select
      label={t('activity.person')}
      value={value}
      onChange={choose}
      options={[
        ['', t('activity.anyone')],
        ...people.sort(([, a], [, b]) => a.localeCompare(b, locale)),
      ]}
    />
  );
}

/** Its value is the id of one of the institution's own patients, or empty. */
export function PatientFilter({ value, onChange }: Field) {
  const { t } = useWords();
  const { data } = useAnswer(
    'searchPatients',
    { body: { search: value } },
    { enabled: value !== '' },
  );
  const name = data ? (data.items[0]?.name ?? t('person.gone')) : t('loading');

  function dialog(close: () => void) {
    const choose = (patient: string) => () => {
      onChange(patient);
      close();
    };
    return (
      <Dialog title={t('person.title')} onClose={close}>
        <PatientSearch
          actionFor={({ id }) => (
            <Button aria-describedby={id} onPress={choose(id)}>
              {t('log.choose')}
            </Button>
          )}
        />
        <div className="actions">
          <Button onPress={choose('')}>{t('log.everyone')}</Button>
        </div>
      </Dialog>
    );
  }
  return (
    <PickerField label={t('person.title')} chosen={value ? name : t('log.everyone')}>
      {dialog}
    </PickerField>
  );
}
