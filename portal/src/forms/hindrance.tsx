import { useWords } from '../i18n/language.js';
import { Notice } from '../ui/notice.js';

/** Why a form that was just entered grants nothing. The node words it, in English only. */
export function Hindrance({ text }: { text: string | undefined }) {
  const { t } = useWords();
  return (
    text !== undefined && (
      <Notice tone="warn" role="alert" title={t('signed.hindered')}>
        <p lang="en">{text}</p>
      </Notice>
    )
  );
}
