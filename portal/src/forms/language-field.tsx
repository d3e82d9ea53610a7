import { useWords } from '../i18n/language.js';
import { Select } from '../ui/fields.js';

/** As those who read it call it. A form's author may have given a tag that is no language. */
export function nameOfLanguage(tag: string): string {
  try {
    return new Intl.DisplayNames([tag], { type: 'language' }).of(tag) ?? tag;
  } catch {
    return tag;
  }
}

interface Props {
  readonly languages: readonly string[];
  readonly value: string;
  readonly onChange: (language: string) => void;
}

/** Nothing, where there is no choice. */
export function LanguageField({ languages, ...field }: Props) {
  const { t } = useWords();
  const options = languages.map((tag) => [tag, nameOfLanguage(tag)] as const);
  return (
    languages.length > 1 && <Select {...field} label={t('sheet.language')} options={options} />
  );
}
