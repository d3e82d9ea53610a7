import { Upload } from 'lucide-react';
import { useState } from 'react';
import { urlOf } from '../api/call.js';
import { ApiError } from '../api/error.js';
import { useAction } from '../api/queries.js';
import { linesOf, send } from '../api/transport.js';
import type { ImportEvent } from '../api/types.js';
import { useWords } from '../i18n/language.js';
import { Tick } from '../ui/choices.js';
import { TextInput } from '../ui/fields.js';
import { FileField } from '../ui/file-field.js';
import { Form } from '../ui/form.js';
import { Page } from '../ui/page.js';
import { Progress } from '../ui/progress.js';
import { Report } from './import-report.js';

async function upload(
  files: readonly File[],
  source: string,
  applies: boolean,
  onShare: (share: number) => void,
) {
  const body = new FormData();
  for (const file of files) body.append('file', file);
  const consents = applies ? 'apply' : undefined;
  const url = urlOf('importRecords', { query: { source, consents, progress: 'true' } });
  for await (const line of linesOf(await send(url, { method: 'POST', body }))) {
    const event = line as ImportEvent;
    if ('report' in event) return event.report;
    if ('problem' in event) throw ApiError.of(event.problem);
    onShare(event.progress.settled / event.progress.resources);
  }
  throw new ApiError('offline');
}

export default function ImportPage() {
  const { t } = useWords();
  const [files, setFiles] = useState<File[]>([]);
  const [source, setSource] = useState('');
  const [applies, setApplies] = useState(false);
  const [share, setShare] = useState<number>();
  const run = useAction(() => {
    setShare(undefined);
    return upload(files, source.trim(), applies, setShare);
  });
  return (
    <Page narrow title={t('import.title')} lead={t('import.lead')}>
      <div className="card">
        <Form
          submit={t('import.run')}
          icon={Upload}
          isDisabled={files.length === 0}
          action={run}
          onSubmit={run.mutate}
        >
          <FileField allowsMultiple label={t('import.choose')} value={files} onChange={setFiles} />
          <TextInput
            label={t('import.source')}
            hint={t('import.sourceHint')}
            maxLength={128}
            value={source}
            onChange={setSource}
          />
          <Tick label={t('import.consents')} value={applies} onChange={setApplies} />
          {run.isPending && (
            <Progress
              label={t(share === undefined ? 'import.sending' : 'import.filing')}
              share={share}
            />
          )}
        </Form>
      </div>
      <div role="status" className="unseen">
        {run.data && t('report.title')}
      </div>
      {run.data && <Report report={run.data} />}
    </Page>
  );
}
