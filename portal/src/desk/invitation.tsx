import { Mail } from 'lucide-react';
import { useState } from 'react';
import { call } from '../api/call.js';
import { useAction } from '../api/queries.js';
import { useWords } from '../i18n/language.js';
import { Letter, type Invited } from '../institution/letter.js';
import { Opener } from '../ui/dialog.js';
import { FormDialog } from '../ui/form.js';
import type { AtDesk } from './look.js';
import { Whom } from './whom.js';

export function Invitation({ her, reload }: AtDesk) {
  const { t } = useWords();
  const [invited, setInvited] = useState<Invited>();
  const invite = useAction((close: () => void) =>
    call('issueInvitation', { body: { patient: her.patient } }).then((answer) => {
      close();
      setInvited({ ...answer, kind: 'patient' });
    }),
  );
  // Only now: a look that failed would take the letter off the screen, and it is shown once.
  function closeLetter() {
    setInvited(undefined);
    void reload();
  }
  return (
    <>
      <Opener icon={Mail} label={t('invite')}>
        {(close) => (
          <FormDialog
            title={t('letter.title')}
            submit={t('invite')}
            action={invite}
            onSubmit={() => invite.mutate(close)}
            onClose={close}
          >
            <Whom {...her} />
            <p>{t('patients.inviteText')}</p>
          </FormDialog>
        )}
      </Opener>
      {invited && <Letter invited={invited} onClose={closeLetter} />}
    </>
  );
}
