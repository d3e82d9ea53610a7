import { useState } from 'react';
import { call } from '../api/call.js';
import { useAction } from '../api/queries.js';
import type { Identifier } from '../api/types.js';
import { noteResource } from '../records/note.js';
import { useMe, useVocabulary } from '../shell/account.js';
import { TreeField } from '../trees/tree-field.js';
import { useAnnounce } from '../ui/announcer.js';
import { TextInput } from '../ui/fields.js';
import { FormDialog } from '../ui/form.js';

interface Props {
  readonly patient: Identifier;
  readonly onAdded: () => void;
  readonly onClose: () => void;
}

export function NewNote({ patient, onAdded, onClose }: Props) {
  const { t, today } = useVocabulary();
  const { name: author } = useMe();
  const announce = useAnnounce();
  const [note, setNote] = useState({ title: '', text: '', date: today(), dataType: '' });
  const field = (name: keyof typeof note) => ({
    isRequired: true,
    value: note[name],
    onChange: (value: string) => setNote({ ...note, [name]: value }),
  });
  const { dataType, date } = note;
  const add = useAction(
    () =>
      call('addDataAsset', {
        body: { patient, dataType, date, content: noteResource({ ...note, author }) },
      }),
    () => {
      announce(t('note.added'));
      onClose();
      onAdded();
    },
  );
  return (
    <FormDialog
      title={t('note.add')}
      submit={t('note.save')}
      action={add}
      onSubmit={add.mutate}
      onClose={onClose}
    >
      <TextInput {...field('title')} label={t('note.title')} maxLength={200} />
      <div className="columns">
        <TreeField {...field('dataType')} tree="dataType" only="leaves" label={t('records.kind')} />
        <TextInput {...field('date')} type="date" label={t('note.date')} />
      </div>
      <TextInput {...field('text')} lines={6} label={t('note.text')} hint={t('note.hint')} />
    </FormDialog>
  );
}
