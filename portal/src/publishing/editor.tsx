import { useMutation } from '@tanstack/react-query';
import { Download } from 'lucide-react';
import { useState } from 'react';
import { call } from '../api/call.js';
import type { FormInput } from '../api/types.js';
import { useWords } from '../i18n/language.js';
import { Button } from '../ui/button.js';
import { Tick } from '../ui/choices.js';
import { TextInput } from '../ui/fields.js';
import { Form } from '../ui/form.js';
import { Page, Section } from '../ui/page.js';
import { saveText } from '../ui/save-file.js';
import { newPart, PartsField } from './parts-field.js';
import { Preview } from './preview.js';
import { RulesField } from './rules-field.js';
import { TextFields, TranslationsField } from './text-fields.js';

/** Its translations keep no title of a part that was taken out. */
function tidied(form: FormInput): FormInput {
  const translations = form.translations?.map((one) => ({
    ...one,
    parts: Object.fromEntries(form.parts.map(({ id }) => [id, one.parts[id] ?? ''])),
  }));
  return { ...form, translations };
}

/** Writes a form, or its next version. Nothing is published before its sheets have been shown. */
export function Editor({ first, onClose }: { first: FormInput; onClose: () => void }) {
  const { t } = useWords();
  const [draft, setDraft] = useState<FormInput>({ language: 'en', ...first });
  const change = (changed: Partial<FormInput>) => setDraft({ ...draft, ...changed });
  const form = tidied(draft);
  const trial = useMutation({
    mutationFn: () => call('publishForm', { body: { ...form, dryRun: true } }),
  });
  const save = () => saveText(`${form.id || 'form'}.json`, JSON.stringify(form, undefined, 2));
  const beside = (
    <>
      <Button icon={Download} onPress={save}>
        {t('editor.save')}
      </Button>
      <Button onPress={onClose}>{t('cancel')}</Button>
    </>
  );
  return (
    <Page narrow title={t('editor.title')} lead={t('editor.lead')}>
      <Form submit={t('editor.preview')} action={trial} onSubmit={trial.mutate} beside={beside}>
        <Section card title={t('editor.texts')}>
          <TextInput
            isRequired
            label={t('trees.id')}
            hint={t('editor.idHint')}
            maxLength={64}
            value={draft.id}
            onChange={(id) => change({ id })}
          />
          <TextFields texts={draft} change={change} />
        </Section>
        <Section title={t('editor.parts')} lead={t('editor.partsLead')}>
          <PartsField
            value={draft.parts}
            onChange={(parts) => change({ parts })}
            create={() => ({ ...newPart(true), rules: [] })}
            optional={t('editor.optional')}
          >
            {(part, changePart) => (
              <RulesField value={part.rules} onChange={(rules) => changePart({ rules })} />
            )}
          </PartsField>
        </Section>
        <Section card title={t('editor.translations')}>
          <TranslationsField form={draft} onChange={(translations) => change({ translations })} />
        </Section>
        <Tick
          label={t('editor.check')}
          value={draft.check ?? false}
          onChange={(check) => change({ check })}
        />
        <Tick
          label={t('editor.askAgain')}
          value={draft.askAgain ?? false}
          onChange={(askAgain) => change({ askAgain })}
        />
      </Form>
      {trial.data && (
        <Preview form={form} tried={trial.data} onPublished={onClose} onClose={trial.reset} />
      )}
    </Page>
  );
}
