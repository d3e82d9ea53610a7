import { UserRoundX } from 'lucide-react';
import { useWords } from '../i18n/language.js';
import { Notes } from '../patient/rule-text.js';
import { ActionDialog } from '../ui/action-dialog.js';
import { Opener } from '../ui/dialog.js';

interface Props {
  readonly name: string;
  /** What ends, and what comes after. */
  readonly consequences: readonly string[];
  readonly run: () => Promise<unknown>;
  readonly describedBy: string;
}

/** The button that shuts out a leaver, once it has said what that does. */
export function ShutOut({ name, consequences, run, describedBy }: Props) {
  const { t } = useWords();
  return (
    <Opener look="quiet" icon={UserRoundX} label={t('shutOut.do')} aria-describedby={describedBy}>
      {(close) => (
        <ActionDialog
          title={t('shutOut.ask', { name })}
          submit={t('shutOut.do')}
          look="danger"
          run={run}
          done={t('shutOut.done', { name })}
          onClose={close}
        >
          <Notes notes={consequences} />
        </ActionDialog>
      )}
    </Opener>
  );
}
