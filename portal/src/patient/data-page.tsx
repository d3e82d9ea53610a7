import { useMutation } from '@tanstack/react-query';
import { Download, Trash2 } from 'lucide-react';
import { call, urlOf } from '../api/call.js';
import { leaveAfter } from '../api/leave.js';
import { useMe, useVocabulary } from '../shell/account.js';
import { DownloadLink } from '../ui/button.js';
import { Acknowledgement } from '../ui/choices.js';
import { Opener } from '../ui/dialog.js';
import { Facts } from '../ui/facts.js';
import { FormDialog } from '../ui/form.js';
import { Page, Section } from '../ui/page.js';
import { signatureFor } from './change.js';
import { Notes } from './rule-text.js';

const CONSEQUENCES = ['records', 'choices', 'copies', 'hospital', 'kept', 'told', 'final'] as const;

export default function DataPage() {
  const { t, label } = useVocabulary();
  const { name, institution = '', identifiers = [] } = useMe();
  const numbers = identifiers.map(({ value }) => value);
  return (
    <Page narrow title={t('data.title')} lead={t('data.lead')}>
      <Section card title={t('data.you')}>
        <Facts
          facts={[
            [t('name'), name],
            [t('identifier.value'), [...new Set(numbers)].join(', ')],
            [t('data.enrolledBy'), label('institution', institution)],
          ]}
        />
      </Section>
      <Section card title={t('export.title')} lead={t('export.lead')}>
        <div className="row">
          <DownloadLink icon={Download} href={urlOf('exportEverything')}>
            {t('export.download')}
          </DownloadLink>
        </div>
      </Section>
      <Section card title={t('dossier.title')} lead={t('dossier.lead')}>
        <div className="row">
          <DownloadLink icon={Download} href={urlOf('getDossier')}>
            {t('dossier.download')}
          </DownloadLink>
        </div>
      </Section>
      <Section card title={t('erase.title')} lead={t('erase.lead')}>
        <div className="row">
          <Opener icon={Trash2} label={t('erase.begin')}>
            {(close) => <Erasure onClose={close} />}
          </Opener>
        </div>
      </Section>
    </Page>
  );
}

function Erasure({ onClose }: { onClose: () => void }) {
  const { t } = useVocabulary();
  const erase = useMutation({
    async mutationFn() {
      const body = { confirm: true } as const;
      const signature = await signatureFor('erasePatient', body);
      return leaveAfter('erased', () => call('erasePatient', { body, signature }));
    },
  });
  return (
    <FormDialog
      title={t('erase.ask')}
      submit={t('erase.confirm')}
      look="danger"
      action={erase}
      onSubmit={erase.mutate}
      onClose={onClose}
    >
      <Notes notes={CONSEQUENCES.map((one) => t(`erase.${one}`))} />
      <Acknowledgement label={t('erase.understood')} />
    </FormDialog>
  );
}
