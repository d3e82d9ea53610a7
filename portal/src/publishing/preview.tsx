import { useState } from 'react';
import { call } from '../api/call.js';
import type { AnswerOf, FormInput, FormKind } from '../api/types.js';
import { KindField } from '../forms/kind-field.js';
import { LanguageField } from '../forms/language-field.js';
import { SheetText } from '../forms/sheet.js';
import { useWords } from '../i18n/language.js';
import { ActionDialog } from '../ui/action-dialog.js';
import { Notice } from '../ui/notice.js';

interface Props {
  readonly form: FormInput;
  /** The node's answer to a dry run. */
  readonly tried: AnswerOf<'publishForm'>;
  readonly onPublished: () => void;
  readonly onClose: () => void;
}

/** Each sheet of a form with the node's own wording, and the button that publishes it. */
export function Preview({ form, tried, onPublished, onClose }: Props) {
  const { t } = useWords();
  const { id, version, title, titles, sheets = [] } = tried;
  const languages = Object.keys(titles);
  const [kind, setKind] = useState<FormKind>('consent');
  const [language, setLanguage] = useState(languages[0] ?? '');
  const sheet = sheets.find((one) => one.kind === kind && one.language === language);
  return (
    <ActionDialog
      title={t('editor.previewTitle')}
      submit={t('editor.publish')}
      run={() => call('publishForm', { body: form }).then(onPublished)}
      done={t('editor.published', { title })}
      onClose={onClose}
    >
      <Notice title={t('editor.becomes', { id, version })}>{t('editor.final')}</Notice>
      <KindField value={kind} onChange={setKind} />
      <LanguageField languages={languages} value={language} onChange={setLanguage} />
      {sheet && <SheetText sheet={sheet} />}
    </ActionDialog>
  );
}
