import { Check } from 'lucide-react';
import { call } from '../api/call.js';
import type { Obligation } from '../api/types.js';
import { useWords } from '../i18n/language.js';
import type { Words } from '../i18n/words.js';
import { countRecords } from '../records/companions.js';
import { useMe } from '../shell/account.js';
import { ActionDialog } from '../ui/action-dialog.js';
import { Acknowledgement } from '../ui/choices.js';
import { Opener } from '../ui/dialog.js';
import { Fold } from '../ui/fold.js';
import { Page } from '../ui/page.js';
import { Sliced } from '../ui/paged.js';
import { KeepButton } from './keep.js';
import { Obligations } from './obligation-list.js';

function recordsOf({ t }: Words, { patient, pseudonym, assets }: Obligation): string {
  const count = countRecords(assets);
  if (pseudonym !== undefined) return t('obligations.pseudonym', { count, pseudonym });
  const number = patient?.identifier?.value;
  if (number !== undefined) return t('obligations.patient', { count, number });
  return t('obligations.erased', { count });
}

/** A processor's own, or for an institution those of the people whom it has shut out. */
export default function ObligationsPage() {
  const words = useWords();
  const { t } = words;
  const whose = useMe().kind === 'institution' ? 'leavers' : 'obligations';
  function titleOf(obligation: Obligation) {
    const records = recordsOf(words, obligation);
    return whose === 'leavers'
      ? t('leavers.row', { name: obligation.processor.name, records })
      : records;
  }
  return (
    <Page narrow title={t(`${whose}.title`)} lead={t(`${whose}.lead`)}>
      <Obligations
        operation="listObligations"
        titleOf={titleOf}
        actionsFor={(obligation) => (
          <>
            <Opener icon={Check} label={t('obligations.confirm')} aria-describedby={obligation.id}>
              {(close) => (
                <Confirm
                  obligation={obligation}
                  title={titleOf(obligation)}
                  statement={t(`${whose}.statement`)}
                  onClose={close}
                />
              )}
            </Opener>
            <KeepButton id={obligation.id} title={titleOf(obligation)} />
          </>
        )}
      />
    </Page>
  );
}

interface ConfirmProps {
  readonly obligation: Obligation;
  readonly title: string;
  readonly statement: string;
  readonly onClose: () => void;
}

function Confirm({ obligation, title, statement, onClose }: ConfirmProps) {
  const { t } = useWords();
  const { id, assets } = obligation;
  return (
    <ActionDialog
      title={t('obligations.confirm')}
      submit={t('obligations.submit')}
      run={() => call('confirmDeletion', { params: { id } })}
      done={t('obligations.done')}
      onClose={onClose}
    >
      <p className="quote">{title}</p>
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
      <Acknowledgement label={statement} />
    </ActionDialog>
  );
}
