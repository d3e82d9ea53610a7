import { FileText } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Form } from '../api/types.js';
import { useLanguage } from '../i18n/language.js';
import { useVocabulary } from '../shell/account.js';
import { Item } from '../ui/item.js';
import { Badge, type Tone } from '../ui/notice.js';
import { useEdition } from './use-filling.js';

type Standing = NonNullable<Form['standing']>;

const TONES: Partial<Record<Standing['status'], Tone>> = {
  agreed: 'good',
  unchecked: 'info',
  declined: 'warn',
  withdrawn: 'warn',
};

/** A form's title in the reader's language, if it has that. */
export function useTitle() {
  const { language } = useLanguage();
  return ({ title, titles }: Form) => titles[language] ?? title;
}

/** A retired form matters only to those who signed it. */
export const isOfUse = ({ state, standing }: Form) =>
  state === 'open' || standing?.status !== 'not-asked';

export const titleIdOf = ({ id }: Form) => `form-${id}`;

interface Props {
  readonly form: Form;
  /** Whose words: those for the desk, or for the patient herself. */
  readonly reader: 'desk' | 'patient';
  readonly actions: ReactNode;
}

/** A form, with where one patient stands on it. */
export function FormRow({ form, reader, actions }: Props) {
  const { t, day, lastDay, timeZone } = useVocabulary();
  const titleOf = useTitle();
  const { status, why, signedAt, until, parts = [] } = form.standing ?? {};
  const tone = status && TONES[status];
  const details = [
    signedAt && t('signed.on', { day: day(signedAt, timeZone) }),
    until && t('scope.until', { day: lastDay(until) }),
    form.state === 'retired' && t('forms.retired'),
  ].filter(Boolean);
  return (
    <Item
      icon={FileText}
      tone={tone}
      title={titleOf(form)}
      titleId={titleIdOf(form)}
      badge={status && <Badge tone={tone}>{t(`standing.${status}`, { reader })}</Badge>}
      below={actions}
    >
      {why && (reader === 'desk' || why !== 'not-asked') && (
        <p>{t(`askAgain.${why}`, { reader })}</p>
      )}
      {details.length > 0 && <p className="small muted">{details.join(' · ')}</p>}
      {parts.some((part) => part.status !== status) && <Parts form={form} {...{ parts, reader }} />}
    </Item>
  );
}

function Parts({
  form: { id, version },
  parts,
  reader,
}: Omit<Props, 'actions'> & Pick<Standing, 'parts'>) {
  const { words, language } = useLanguage();
  const translation = useEdition(id, version).data?.translations?.find(
    (one) => one.language === language,
  );
  const titles = new Map(Object.entries(translation?.parts ?? {}));
  return (
    <ul className="notes">
      {parts.map((part) => (
        <li key={part.id}>
          {titles.get(part.id) ?? part.title}:{' '}
          <b>{words.t(`standing.${part.status}`, { reader })}</b>
        </li>
      ))}
    </ul>
  );
}
