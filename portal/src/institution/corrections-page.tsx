// Patients' requests for a correction, and below them the records that the institution holds.
import { FileCheck } from 'lucide-react';
import { useState } from 'react';
import { call } from '../api/call.js';
import { useList } from '../api/queries.js';
import type { BodyOf, Correction } from '../api/types.js';
import { CorrectionRow } from '../corrections/correction-row.js';
import { useWords } from '../i18n/language.js';
import { ActionDialog } from '../ui/action-dialog.js';
import { Choices } from '../ui/choices.js';
import { Opener } from '../ui/dialog.js';
import { TextInput } from '../ui/fields.js';
import { Fold } from '../ui/fold.js';
import { ItemList } from '../ui/item-list.js';
import { Notice } from '../ui/notice.js';
import { Page } from '../ui/page.js';
import { Empty } from '../ui/states.js';
import { HeldRecords, RetractButton } from './held-records.js';

type Answer = BodyOf<'answerCorrection'>['answer'];

export default function CorrectionsPage() {
  const { t } = useWords();
  return (
    <Page narrow title={t('corrections.title')} lead={t('corrections.lead')}>
      <ItemList
        query={useList('listCorrections', { query: { state: 'open' } })}
        empty={<Empty icon={FileCheck} title={t('corrections.none')} />}
      >
        {(one) => <Row key={one.id} correction={one} />}
      </ItemList>
      <Fold summary={t('corrections.closed')}>
        <Closed />
      </Fold>
      <HeldRecords />
    </Page>
  );
}

function Closed() {
  const { t } = useWords();
  return (
    <ItemList
      query={useList('listCorrections')}
      only={({ state }) => state !== 'open'}
      empty={<p className="none">{t('none')}</p>}
    >
      {(one) => <Row key={one.id} correction={one} />}
    </ItemList>
  );
}

function Row({ correction }: { correction: Correction }) {
  const { t } = useWords();
  const { id, asset, patient, record = asset } = correction;
  const party = patient
    ? [patient.name, patient.identifiers[0]?.value].filter(Boolean).join(', ')
    : t('correction.elsewhere');
  const actions = (
    <>
      <Opener label={t('correction.answer')} aria-describedby={id}>
        {(close) => <Answering correction={correction} onClose={close} />}
      </Opener>
      <RetractButton id={asset} name={record} describedBy={id} />
    </>
  );
  return <CorrectionRow {...{ correction, party, actions }} title={record} />;
}

function Answering({ correction, onClose }: { correction: Correction; onClose: () => void }) {
  const { t } = useWords();
  const { id, reason, changed, withhold } = correction;
  const [answer, setAnswer] = useState<Answer>();
  const [note, setNote] = useState('');
  const run = async () =>
    answer &&
    call('answerCorrection', { params: { id }, body: { answer, note: note.trim() || undefined } });
  // The node takes "corrected" only once there is a new version.
  const answers: Answer[] = changed ? ['corrected', 'declined'] : ['declined'];
  return (
    <ActionDialog
      title={t('correction.answer')}
      submit={t('review.submit')}
      done={t('review.done')}
      {...{ run, onClose }}
    >
      <p className="quote prose">{reason}</p>
      {!changed && <Notice>{t('correction.unchanged')}</Notice>}
      <Choices
        label={t('correction.question')}
        value={answer}
        onChange={setAnswer}
        options={answers.map((value) => ({ value, label: t(`correction.as.${value}`) }))}
      />
      <TextInput
        isRequired={answer === 'declined'}
        lines={3}
        maxLength={2_000}
        label={t('correction.explanation')}
        hint={t('correction.explanationHint')}
        value={note}
        onChange={setNote}
      />
      {withhold && <p>{t('correction.releases')}</p>}
    </ActionDialog>
  );
}
