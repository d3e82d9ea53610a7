import { useEffect, useState } from 'react';
import { call } from '../api/call.js';
import { leave } from '../api/leave.js';
import { idleMilliseconds, isActive } from '../api/presence.js';
import { useWords } from '../i18n/language.js';
import { Button } from '../ui/button.js';
import { Dialog } from '../ui/dialog.js';

const NOTICE_MS = 120_000;
const CHECK_MS = 1_000;

/** A failure needs no word here: an ended sign-in leaves by itself. */
const renew = () => void call('whoAmI').catch(() => undefined);

/** Asks before an idle sign-in ends, and renews it unasked for someone who is reading or typing. */
export function IdleWarning({ idleSeconds }: { idleSeconds: number }) {
  const { t } = useWords();
  const [isDue, setDue] = useState(false);
  useEffect(() => {
    const limit = idleSeconds * 1_000;
    const timer = setInterval(() => {
      // While the question is up, only its answer counts: a press must not close it half way.
      if (!isDue && isActive() && idleMilliseconds() > limit / 15) renew();
      setDue(idleMilliseconds() > Math.max(limit - NOTICE_MS, limit / 2));
      // The stream tells of the end as a rule. Without a connection the screen must lock too.
      if (idleMilliseconds() > limit && !navigator.onLine) leave();
    }, CHECK_MS);
    return () => clearInterval(timer);
  }, [idleSeconds, isDue]);

  function stay() {
    renew();
    setDue(false);
  }

  if (!isDue) return null;
  return (
    <Dialog role="alertdialog" title={t('idle.title')} onClose={stay}>
      <p>{t('idle.text')}</p>
      <div className="actions">
        <Button look="primary" onPress={stay}>
          {t('idle.stay')}
        </Button>
      </div>
    </Dialog>
  );
}
