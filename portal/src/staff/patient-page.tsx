import { useMutation } from '@tanstack/react-query';
import { Download, FileQuestion, Plus, Search, X } from 'lucide-react';
import { call, readLines } from '../api/call.js';
import { useList } from '../api/queries.js';
import type { AnswerOf, BodyOf } from '../api/types.js';
import { IdentifierFields, rememberSystem, useIdentifier } from '../people/identifier-fields.js';
import { Attachment, inlined } from '../records/attachment.js';
import { lookUpFrom, type Linked } from '../records/companions.js';
import { readable, type Readable } from '../records/readable.js';
import { RecordBrowser } from '../records/record-browser.js';
import { RecordRow } from '../records/record-row.js';
import { dateText, stringAt } from '../records/values.js';
import { useVocabulary } from '../shell/account.js';
import { Button } from '../ui/button.js';
import { Opener } from '../ui/dialog.js';
import { Form } from '../ui/form.js';
import { Grouped } from '../ui/grouped.js';
import { Badge, Notice } from '../ui/notice.js';
import { Page } from '../ui/page.js';
import { saveBase64 } from '../ui/save-file.js';
import { Empty } from '../ui/states.js';
import { EmergencyButton } from './emergency.js';
import { NewNote } from './new-note.js';
import { useTerms, WithRole } from './terms.js';

type Request = BodyOf<'requestAccessByPatientId'> | BodyOf<'requestEmergencyAccess'>;

interface Line
  extends
    Linked,
    Pick<
      AnswerOf<'listAssets'>['assets'][number],
      'dataTypes' | 'addedByPatient' | 'companion' | 'file'
    > {
  /** Of a companion. */
  readonly key?: string;
}

async function lookUp(request: Request) {
  const access: AnswerOf<'listAssets'> & { to?: string } = await ('reason' in request
    ? call('requestEmergencyAccess', { body: request })
    : call('requestAccessByPatientId', { body: request }));
  const { id, assets, to } = access;
  rememberSystem(request.patient);
  const download = { params: { id }, query: { described: 'true' } } as const;
  const lines = assets.length > 0 ? await readLines('downloadAssets', download) : [];
  return { id, request, to, lines: lines as Line[] };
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
    // Asking again would declare a second emergency.
    const reload = () => 'purpose' in request && search.mutate(request);
    return <Chart key="chart" {...search.data} onChange={reload} onClose={close} />;
  }
  return (
    <Page
      narrow
      title={t('find.title')}
      lead={t('find.lead')}
      actions={
        <EmergencyButton
          patient={patient}
          onPatient={setPatient}
          action={search}
          onDeclare={search.mutate}
        />
      }
    >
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

function Chart({ id, request, to, lines, onChange, onClose }: ChartProps) {
  const words = useVocabulary();
  const { t, phrase, moment } = words;
  const { patient } = request;
  const { data: open } = useList('listObligations', { query: { state: 'open' } });
  const hasEnded = open?.some(({ assets }) => assets.some(({ access }) => access === id));
  const isGap = ({ content }: Line) => stringAt(content, 'resourceType') === 'OperationOutcome';
  const listed = lines.filter(({ companion }) => !companion);
  const gaps = listed.filter(isGap).length;
  const lacksCompanions = lines.some((line) => line.companion && isGap(line));
  const companions = new Map(lines.filter((line) => !isGap(line)).map((line) => [line.key, line]));
  const records = listed
    .filter((line) => !isGap(line))
    .map((line, key) => {
      const { content, file, addedByPatient } = line;
      const find = lookUpFrom(line, (wanted) => companions.get(wanted));
      const record: Readable = file
        ? { title: file.name, facts: [], texts: [] }
        : readable(words, content, find);
      const isPerson = !addedByPatient && stringAt(content, 'resourceType') === 'Patient';
      return { ...line, key, record, find, isPerson, day: record.date?.slice(0, 10) };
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
      lead={
        'purpose' in request
          ? t('find.opened', { patient: patient.value, why: phrase('purpose', request.purpose) })
          : t('emergency.opened', { patient: patient.value, moment: moment(to ?? 0) })
      }
      actions={actions}
    >
      {gaps > 0 && (
        <Notice tone="bad" role="alert">
          {t('find.gaps', { count: gaps })}
        </Notice>
      )}
      {lacksCompanions && gaps === 0 && (
        <Notice tone="bad" role="alert">
          {t('find.companionGaps')}
        </Notice>
      )}
      {hasEnded && (
        <Notice tone="warn" role="alert" title={t('find.ended')}>
          <p>{t('find.endedText')}</p>
        </Notice>
      )}
      {listed.length === 0 && (
        <Empty icon={FileQuestion} title={t('find.none')} text={t('find.noneText')} />
      )}
      {!hasEnded && records.length > 0 && (
        <>
          <Notice>{t(to ? 'emergency.partial' : 'find.partial')}</Notice>
          <RecordBrowser records={records}>
            {(page) => (
              <Grouped items={page} heading={({ day }) => day?.slice(0, 4) ?? t('record.undated')}>
                {({ key, record, find, dataTypes, day, addedByPatient, file, content }) => (
                  <RecordRow
                    key={key}
                    {...{ record, dataTypes }}
                    date={day && dateText(words, day)}
                    attachment={(one) => (
                      <Attachment attachment={inlined(one, find(one)?.content)} />
                    )}
                    badges={addedByPatient && <Badge>{t('own.badge')}</Badge>}
                  >
                    {file && (
                      <div className="row">
                        <Button
                          icon={Download}
                          onPress={() => saveBase64(file.name, stringAt(content, 'data') ?? '')}
                        >
                          {t('record.download')}
                        </Button>
                      </div>
                    )}
                  </RecordRow>
                )}
              </Grouped>
            )}
          </RecordBrowser>
        </>
      )}
    </Page>
  );
}
