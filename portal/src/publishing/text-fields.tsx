import type { FormInput } from '../api/types.js';
import { useWords } from '../i18n/language.js';
import { TextInput } from '../ui/fields.js';
import { ListField } from '../ui/list-field.js';

type Translation = NonNullable<FormInput['translations']>[number];
type Texts = Partial<Omit<Translation, 'parts'>>;

const MOST_TRANSLATIONS = 32;

/** What its author says on a form, in one language. */
export function TextFields({ texts, change }: { texts: Texts; change: (changed: Texts) => void }) {
  const { t } = useWords();
  const needed = (name: keyof Texts) => ({
    isRequired: true,
    value: texts[name] ?? '',
    onChange: (text: string) => change({ [name]: text }),
  });
  const optional = (name: keyof Texts) => ({
    value: texts[name] ?? '',
    onChange: (text: string) => change({ [name]: text || undefined }),
  });
  return (
    <>
      <div className="columns">
        <TextInput {...needed('title')} label={t('note.title')} maxLength={200} />
        <TextInput
          {...needed('language')}
          label={t('sheet.language')}
          hint={t('editor.languageHint')}
          maxLength={35}
        />
      </div>
      <TextInput {...needed('text')} label={t('editor.text')} lines={8} maxLength={64_000} />
      <div className="columns">
        <TextInput
          {...optional('refusalText')}
          label={t('editor.refusalText')}
          lines={2}
          maxLength={64_000}
        />
        <TextInput
          {...optional('withdrawalText')}
          label={t('editor.withdrawalText')}
          lines={2}
          maxLength={64_000}
        />
      </div>
    </>
  );
}

interface Props {
  readonly form: FormInput;
  readonly onChange: (translations: Translation[]) => void;
}

export function TranslationsField({ form: { translations = [], parts }, onChange }: Props) {
  const { t } = useWords();
  return (
    <ListField<Translation>
      value={translations}
      onChange={onChange}
      nameOf={(number) => t('editor.translation', { number })}
      add={t('editor.addTranslation')}
      empty={{ language: '', text: '', parts: {} }}
      most={MOST_TRANSLATIONS}
    >
      {(translation, change) => (
        <>
          <TextFields texts={translation} change={change} />
          {parts.map(({ id, title }) => (
            <TextInput
              key={id}
              isRequired
              label={t('editor.partIn', { part: title })}
              maxLength={200}
              value={translation.parts[id] ?? ''}
              onChange={(text) => change({ parts: { ...translation.parts, [id]: text } })}
            />
          ))}
        </>
      )}
    </ListField>
  );
}
