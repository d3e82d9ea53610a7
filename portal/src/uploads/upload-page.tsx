import { useMutation } from '@tanstack/react-query';
import { ListChecks, Upload as UploadIcon } from 'lucide-react';
import { useState } from 'react';
import { useAction } from '../api/queries.js';
import { useWords } from '../i18n/language.js';
import { useDuties } from '../shell/duties.js';
import { Choices } from '../ui/choices.js';
import { FileField } from '../ui/file-field.js';
import { Fold } from '../ui/fold.js';
import { Form } from '../ui/form.js';
import { Page } from '../ui/page.js';
import { problemsIn, Report } from './report.js';
import { SettingsFields } from './settings-fields.js';
import { NO_SETTINGS, send, type Kind, type Upload } from './upload.js';

const OF_A_CLERK: readonly Kind[] = ['consents', 'fhir', 'patients'];

export default function UploadPage() {
  const { t } = useWords();
  const kinds: readonly Kind[] = useDuties().isFull
    ? [...OF_A_CLERK, 'staff', 'hierarchy']
    : OF_A_CLERK;
  const [upload, setUpload] = useState<Upload>({
    kind: 'consents',
    files: [],
    settings: NO_SETTINGS,
    mapping: [],
  });
  const trial = useMutation({ mutationFn: () => send(upload, true) });
  const run = useAction(() => send(upload, false));
  const { kind, files } = upload;
  const report = run.data ?? trial.data;

  // What is imported is only ever what was tried.
  function change(changed: Partial<Upload>) {
    if (run.isPending) return;
    setUpload({ ...upload, ...changed });
    trial.reset();
    run.reset();
  }
  function tryOut() {
    if (run.isPending) return;
    run.reset();
    trial.mutate();
  }
  return (
    <Page narrow title={t('upload.title')} lead={t('upload.lead')}>
      <div className="card">
        <Form submit={t('upload.try')} icon={ListChecks} action={trial} onSubmit={tryOut}>
          <Choices
            label={t('upload.what')}
            value={kind}
            onChange={(other) => change({ kind: other, files: [], settings: NO_SETTINGS })}
            options={kinds.map((value) => ({
              value,
              label: t(`upload.${value}`),
              hint: t(`upload.${value}.has`),
            }))}
          />
          <FileField
            label={t(kind === 'fhir' ? 'import.choose' : 'upload.file')}
            allowsMultiple={kind === 'fhir'}
            value={files}
            onChange={(chosen) => change({ files: chosen })}
            complaint={files.length > 0 ? undefined : t('field.noFile')}
          />
          <Fold summary={t('upload.settings')}>
            <SettingsFields {...{ upload, change }} />
          </Fold>
        </Form>
      </div>
      <div role="status" className="unseen">
        {report && t(report.applied ? 'report.title' : 'upload.trial')}
      </div>
      {report && (
        <Report report={report}>
          {!run.data && problemsIn(report) === 0 && (
            <Form submit={t('upload.run')} icon={UploadIcon} action={run} onSubmit={run.mutate} />
          )}
        </Report>
      )}
    </Page>
  );
}
