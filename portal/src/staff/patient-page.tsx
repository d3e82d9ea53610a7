import { useMutation } from '@tanstack/react-query';
import { FileQuestion, Plus, Search, X } from 'lucide-react';
import { call, readLines } from '../api/call.js';
import { useList } from '../api/queries.js';
import type { BodyOf } from '../api/types.js';
import { IdentifierFields, rememberSystem, useIdentifier } from '../people/identifier-fields.js';
import { readable } from '../records/readable.js';
import { RecordBrowser } from '../records/record-browser.js';
import { RecordRow } from '../records/record-row.js';
import { dateText, stringAt } from '../records/values.js';
import { useVocabulary } from '../shell/account.js';
import { Button } from '../ui/button.js';
import { Opener } from '../ui/dialog.js';
import { Form } from '../ui/form.js';
import { Grouped } from '../ui/grouped.js';
import { Notice } from '../ui/notice.js';
import { Page } from '../ui/page.js';
import { Empty } from '../ui/states.js';
import { NewNote } from './new-note.js';
import { useTerms, WithRole } from './terms.js';

type Request = BodyOf<'requestAccessByPatientId'>;

interface Line {
  readonly dataTypes: string[];
  readonly content: unknown;
}

async function lookUp(request: Request) {
  const { id, assets } = await call('requestAccessByPatientId', { body: request });
  rememberSystem(request.patient);
  const download = { params: { id }, query: { described: 'true' } } as const;
  const lines = assets.length > 0 ? await readLines('downloadAssets', download) : [];
  return { id, request, lines: lines as Line[] };
}

/** The records live in this page's memory alone, and never in its address. */
export default function PatientPage() {
  const { t } = useVocabulary();
  const [patient, setPatient] = useIdentifier();
  const { terms, fields } = useTerms();
  const search = useMutation({ mutationFn: lookUp, gcTime: 0 });
  if (search.data) {
    const { request } = search.data;
    const close = () => {
      setPatient({ ...patient, value: '' });
      search.reset();
    };
    return (
      <Chart key="chart" {...search.data} onChange={() => search.mutate(request)} onClose={close} />
    );
  }
  return (
    <Page narrow title={t('find.title')} lead={t('find.lead')}>
      <WithRole>
        <div className="card">
          <Form
            submit={t('find.open')}
            icon={Search}
            action={search}
            onSubmit={() => search.mutate({ ...terms, patient })}
          >
            <div className="columns">
              <IdentifierFields identifier={patient} onChange={setPatient} />
              {fields}
            </div>
          </Form>
        </div>
      </WithRole>
    </Page>
  );
}

interface ChartProps extends Awaited<ReturnType<typeof lookUp>> {
  readonly onChange: () => void;
  readonly onClose: () => void;
}

function Chart({ id, request: { patient, purpose }, lines, onChange, onClose }: ChartProps) {
  const words = useVocabulary();
  const { t, phrase } = words;
  const { data: open } = useList('listObligations', { query: { state: 'open' } });
  const hasEnded = open?.some(({ assets }) => assets.some(({ access }) => access === id));
  const isGap = ({ content }: Line) => stringAt(content, 'resourceType') === 'OperationOutcome';
  const gaps = lines.filter(isGap).length;
  const records = lines
    .filter((line) => !isGap(line))
    .map(({ dataTypes, content }, key) => {
      const record = readable(words, content);
      const isPerson = stringAt(content, 'resourceType') === 'Patient';
      return { key, dataTypes, record, isPerson, day: record.date?.slice(0, 10) };
    });
  const name = hasEnded ? undefined : records.find(({ isPerson }) => isPerson)?.record.title;
  const actions = (
    <>
      <Opener icon={Plus} label={t('note.add')}>
        {(close) => <NewNote patient={patient} onAdded={onChange} onClose={close} />}
      </Opener>
      <Button icon={X} onPress={onClose}>
        {t('find.close')}
      </Button>
    </>
  );
  return (
    <Page
      narrow
      title={name ?? t('entry.about', { patient: patient.value })}
      tab={t('find.title')}
      lead={t('find.opened', { patient: patient.value, why: phrase('purpose', purpose) })}
      actions={actions}
    >
      {gaps > 0 && (
        <Notice tone="bad" role="alert">
          {t('find.gaps', { count: gaps })}
        </Notice>
      )}
      {hasEnded && (
        <Notice tone="warn" role="alert" title={t('find.ended')}>
          <p>{t('find.endedText')}</p>
        </Notice>
      )}
      {lines.length === 0 && (
        <Empty icon={FileQuestion} title={t('find.none')} text={t('find.noneText')} />
      )}
      {!hasEnded && records.length > 0 && (
        <>
          <Notice>{t('find.partial')}</Notice>
          <RecordBrowser records={records}>
            {(page) => (
              <Grouped items={page} heading={({ day }) => day?.slice(0, 4) ?? t('record.undated')}>
                {({ key, record, dataTypes, day }) => (
                  <RecordRow
                    key={key}
                    {...{ record, dataTypes }}
                    date={day && dateText(words, day)}
                  />
                )}
              </Grouped>
            )}
          </RecordBrowser>
        </>
      )}
    </Page>
  );
}
