import { Pause, Play } from 'lucide-react';
import { call } from '../api/call.js';
import { useWords } from '../i18n/language.js';
import { useDuties } from '../shell/duties.js';
import { ActionDialog } from '../ui/action-dialog.js';
import { Opener } from '../ui/dialog.js';
import { Notice } from '../ui/notice.js';
import type { AtDesk } from './look.js';
import { ReasonDialog } from './reason-dialog.js';
import { Whom } from './whom.js';

export function StopButton({ her, reload }: AtDesk) {
  const { t } = useWords();
  return (
    <Opener icon={Pause} label={t('stop.do')}>
      {(close) => (
        <ActionDialog
          title={t('stop.do')}
          submit={t('stop.do')}
          look="danger"
          run={() => call('stopSharing', { body: { patient: her.patient } }).then(() => reload())}
          done={t('stop.done')}
          onClose={close}
        >
          <Whom {...her} />
          <p>{t('stop.text')}</p>
        </ActionDialog>
      )}
    </Opener>
  );
}

export function StoppedNotice({ her, reload }: AtDesk) {
  const { t, moment } = useWords();
  const { isNamed } = useDuties();
  const { patient, stoppedAt } = her;
  if (!stoppedAt) return null;
  const resume = isNamed && (
    <Opener icon={Play} label={t('resume.do')}>
      {(close) => (
        <ReasonDialog
          title={t('resume.do')}
          submit={t('resume.do')}
          run={(reason) =>
            call('resumeSharing', { body: { patient, reason } }).then(() => reload())
          }
          done={t('resume.done')}
          onClose={close}
        >
          <Whom {...her} />
          <p>{t('resume.text')}</p>
        </ReasonDialog>
      )}
    </Opener>
  );
  return (
    <Notice tone="warn" icon={Pause} title={t('stop.title')} action={resume}>
      <p>{t('stop.since', { moment: moment(stoppedAt) })}</p>
    </Notice>
  );
}
