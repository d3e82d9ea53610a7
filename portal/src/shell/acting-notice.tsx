import { actUnder } from '../api/acting.js';
import { limitsInWords } from '../people/limits.js';
import { Button } from '../ui/button.js';
import { Notice } from '../ui/notice.js';
import { useMe, usePowers, useVocabulary } from './account.js';

/** Above each of her pages. It follows from the delegation alone, so it tells nothing of her. */
export function ActingNotice() {
  const words = useVocabulary();
  const { t } = words;
  const { name } = useMe();
  const powers = usePowers();
  const limits = limitsInWords(words, powers);
  return (
    <div className="acting stack tight">
      <Notice
        tone="warn"
        title={t('acting.title', { name })}
        action={<Button onPress={() => actUnder(undefined)}>{t('acting.stop')}</Button>}
      >
        <p>{t('acting.text')}</p>
        {limits.length > 0 && <p>{limits.join(' ')}</p>}
      </Notice>
      {powers.isConfidential && <Notice>{t('acting.confidential')}</Notice>}
    </div>
  );
}
