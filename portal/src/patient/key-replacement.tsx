import { call } from '../api/call.js';
import { useAction, useAnswer } from '../api/queries.js';
import { useWords } from '../i18n/language.js';
import { useAnnounce } from '../ui/announcer.js';
import { Button } from '../ui/button.js';
import { Failure, Notice } from '../ui/notice.js';

/** Warns for as long as a key is waiting to replace hers. */
export function KeyReplacement() {
  const { t, moment } = useWords();
  const announce = useAnnounce();
  const pending = useAnswer('getSigningKey').data?.pending;
  const cancel = useAction(
    () => call('cancelKeyReplacement'),
    () => announce(t('ownKey.stopped')),
  );
  if (!pending) return null;
  const stop = (
    <Button isPending={cancel.isPending} onPress={() => cancel.mutate()}>
      {t('ownKey.stop')}
    </Button>
  );
  return (
    <Notice tone="warn" title={t('ownKey.pending')} action={stop}>
      <p>{t('ownKey.pendingText', { moment: moment(pending.from) })}</p>
      <Failure error={cancel.error} />
    </Notice>
  );
}
