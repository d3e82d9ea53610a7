import { useMutation } from '@tanstack/react-query';
import { useState } from 'react';
import { call } from '../api/call.js';
import { useList } from '../api/queries.js';
import type { FormInput } from '../api/types.js';
import { useLanguage } from '../i18n/language.js';
import { Choices } from '../ui/choices.js';
import { FileField } from '../ui/file-field.js';
import { FormDialog } from '../ui/form.js';
import { objectIn } from '../ui/read-file.js';
import { Loaded } from '../ui/states.js';
import { newPart } from './parts-field.js';

interface Props {
  readonly onChosen: (form: FormInput) => void;
  readonly onClose: () => void;
}

/** Asks what a new form starts from: an example, a file, or nothing. */
export function NewForm({ onChosen, onClose }: Props) {
  const {
    words: { t },
    language,
  } = useLanguage();
  const examples = useList('listExampleForms');
  const [source, setSource] = useState<string>();
  const [files, setFiles] = useState<File[]>([]);

  async function load(): Promise<FormInput> {
    const [file] = files;
    if (source === 'file' && file) {
      const form = (await objectIn(file)) as FormInput;
      // The editor gets only what the node has found to be a form.
      await call('publishForm', { body: { ...form, dryRun: true } });
      return form;
    }
    const parts = [{ ...newPart(false), rules: [{ purpose: '' }] }];
    const empty = { id: '', title: '', text: '', language, parts };
    return examples.data?.find(({ id }) => `example ${id}` === source) ?? empty;
  }
  const start = useMutation({ mutationFn: load, onSuccess: onChosen });
  return (
    <FormDialog
      title={t('forms.new')}
      submit={t('continue')}
      action={start}
      onSubmit={start.mutate}
      onClose={onClose}
    >
      <Loaded query={examples}>
        {(all) => (
          <Choices
            label={t('forms.startFrom')}
            value={source}
            onChange={setSource}
            options={[
              ...all.map(({ id, title }) => ({
                value: `example ${id}`,
                label: title,
                hint: t('forms.example'),
              })),
              { value: 'file', label: t('forms.fromFile'), hint: t('forms.fromFileHint') },
              { value: 'empty', label: t('forms.empty') },
            ]}
          />
        )}
      </Loaded>
      {source === 'file' && (
        <FileField
          label={t('upload.file')}
          types={['application/json']}
          value={files}
          onChange={setFiles}
          complaint={files.length > 0 ? undefined : t('field.noFile')}
        />
      )}
    </FormDialog>
  );
}
