// A pause is a block of everything, so it goes through the one decision like any other rule.
import { Pause, Play } from 'lucide-react';
import type { Rule } from '../api/types.js';
import { useLanguage } from '../i18n/language.js';
import { usePowers } from '../shell/account.js';
import { Opener } from '../ui/dialog.js';
import { Notice } from '../ui/notice.js';
import { ChangeDialog } from './change-dialog.js';
import { mayEnd } from './may-end.js';

export function PauseButton() {
  const { language, words } = useLanguage();
  const text = words.t('pause.wording');
  const add = { effect: 'block', wording: { text, language } } as const;
  return (
    <Opener icon={Pause} label={words.t('end.pause')}>
      {(close) => (
        <ChangeDialog kind="pause" change={{ add }} onClose={close}>
          <p className="quote">{text}</p>
        </ChangeDialog>
      )}
    </Opener>
  );
}

export function PausedNotice({ pause }: { pause: Rule }) {
  const { t, moment } = useLanguage().words;
  const resume = mayEnd(usePowers(), pause) && (
    <Opener icon={Play} label={t('end.resume')}>
      {(close) => (
        <ChangeDialog kind="resume" change={{ delete: pause.id }} onClose={close}>
          <p>{t('pause.resumeText')}</p>
        </ChangeDialog>
      )}
    </Opener>
  );
  return (
    <Notice tone="warn" icon={Pause} title={t('pause.title')} action={resume}>
      <p>{t('pause.since', { moment: moment(pause.createdAt) })}</p>
    </Notice>
  );
}
