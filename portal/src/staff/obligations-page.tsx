import { Check } from 'lucide-react';
import { call } from '../api/call.js';
import type { Obligation } from '../api/types.js';
import { Obligations } from '../deletions/obligation-list.js';
import { useWords } from '../i18n/language.js';
import type { Words } from '../i18n/words.js';
import { countRecords } from '../records/companions.js';
import { ActionDialog } from '../ui/action-dialog.js';
import { Acknowledgement } from '../ui/choices.js';
import { Opener } from '../ui/dialog.js';
import { Fold } from '../ui/fold.js';
import { Page } from '../ui/page.js';
import { Sliced } from '../ui/paged.js';

function titleOf({ t }: Words, { patient, pseudonym, assets }: Obligation): string {
  const count = countRecords(assets);
  if (pseudonym !== undefined) return t('obligations.pseudonym', { count, pseudonym });
  const number = patient?.identifier?.value;
  return number === undefined
    ? t('obligations.erased', { count })
    : t('obligations.patient', { count, number });
}

export default function ObligationsPage() {
  const words = useWords();
  const { t } = words;
  return (
    <Page narrow title={t('obligations.title')} lead={t('obligations.lead')}>
      <Obligations
        operation="listObligations"
        titleOf={(obligation) => titleOf(words, obligation)}
        actionsFor={(obligation) => (
          <Opener icon={Check} label={t('obligations.confirm')} aria-describedby={obligation.id}>
            {(close) => <Confirm obligation={obligation} onClose={close} />}
          </Opener>
        )}
      />
    </Page>
  );
}

function Confirm({ obligation, onClose }: { obligation: Obligation; onClose: () => void }) {
  const words = useWords();
  const { t } = words;
  const { id, assets } = obligation;
  return (
    <ActionDialog
      title={t('obligations.confirm')}
      submit={t('obligations.submit')}
      run={() => call('confirmDeletion', { params: { id } })}
      done={t('obligations.done')}
      onClose={onClose}
    >
      <p className="quote">{titleOf(words, obligation)}</p>
      <Fold summary={t('obligations.which')}>
        <Sliced items={assets} size={10}>
          {(page) => (
            <ul className="notes">
              {page.map(({ url, record, access }) => (
                <li key={url}>
                  <code>{record ?? t('obligations.fromAccess', { access })}</code>
                </li>
              ))}
            </ul>
          )}
        </Sliced>
      </Fold>
      <Acknowledgement label={t('obligations.statement')} />
    </ActionDialog>
  );
}
