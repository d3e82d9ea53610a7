import { ShieldCheck } from 'lucide-react';
import { useState } from 'react';
import { call } from '../api/call.js';
import { useAnswer, usePages } from '../api/queries.js';
import type { AnswerOf, BodyOf, ItemOf } from '../api/types.js';
import { EmergencyRow, PolicyText } from '../emergencies/emergency-row.js';
import { useWords } from '../i18n/language.js';
import { useDuties } from '../shell/duties.js';
import { NodesField } from '../trees/nodes-field.js';
import { ActionDialog, Confirmed } from '../ui/action-dialog.js';
import { Choices } from '../ui/choices.js';
import { Opener } from '../ui/dialog.js';
import { Select, TextInput } from '../ui/fields.js';
import { Fold } from '../ui/fold.js';
import { Page, Section } from '../ui/page.js';
import { Paged } from '../ui/paged.js';
import { Empty, Loaded } from '../ui/states.js';
import { Proposals } from './proposals.js';

type Review = ItemOf<'listEmergencyReviews'>;
type Finding = BodyOf<'closeEmergencyReview'>['finding'];

const HOURS = [1, 2, 4, 8, 12, 24, 48, 72];

export default function EmergenciesPage() {
  const { t } = useWords();
  const { isFull } = useDuties();
  return (
    <Page narrow title={t('emergencies.title')} lead={t('reviews.lead')}>
      <Reviews state="open" />
      <Fold summary={t('reviews.closed')}>
        <Reviews state="closed" />
      </Fold>
      <Loaded query={useAnswer('getEmergencyPolicy')}>
        {({ policy }) => (
          <Section card title={t('emergency.rules')}>
            <PolicyText policy={policy} />
            {isFull && (
              <div className="row">
                <Opener label={t('policy.propose')}>
                  {(close) => <Policy policy={policy} onClose={close} />}
                </Opener>
                {policy && (
                  <Confirmed
                    label={t('policy.off')}
                    title={t('policy.off')}
                    text={t('policy.majority')}
                    run={() =>
                      call('proposeEmergencyPolicy', { body: { roles: [], dataTypes: [] } })
                    }
                    done={t('policy.proposed')}
                  />
                )}
              </div>
            )}
          </Section>
        )}
      </Loaded>
      {isFull && <Proposals about="emergencies" />}
    </Page>
  );
}

function Reviews({ state }: Pick<Review, 'state'>) {
  const { t } = useWords();
  const pages = usePages('listEmergencyReviews', { query: { state, limit: 25 } });
  const about = ({ patient }: Review) =>
    patient
      ? t('entry.about', { patient: patient.identifier?.value ?? t('entry.erasedPatient') })
      : t('reviews.nobody');
  const button = ({ id }: Review) => (
    <Opener label={t('reviews.close')} aria-describedby={id}>
      {(close) => <Verdict id={id} onClose={close} />}
    </Opener>
  );
  return (
    <Paged pages={pages} empty={<Empty icon={ShieldCheck} title={t('reviews.none', { state })} />}>
      {(reviews) => (
        <ul className="items">
          {reviews.map((one) => (
            <EmergencyRow
              key={one.id}
              emergency={one}
              detail={about(one)}
              actions={state === 'open' && button(one)}
            />
          ))}
        </ul>
      )}
    </Paged>
  );
}

function Verdict({ id, onClose }: { id: string; onClose: () => void }) {
  const { t } = useWords();
  const [finding, setFinding] = useState<Finding>();
  const [note, setNote] = useState('');
  const run = async () =>
    finding &&
    call('closeEmergencyReview', {
      params: { id },
      body: { finding, note: note.trim() || undefined },
    });
  return (
    <ActionDialog
      title={t('reviews.close')}
      submit={t('save')}
      done={t('saved')}
      {...{ run, onClose }}
    >
      <Choices
        label={t('reviews.question')}
        value={finding}
        onChange={setFinding}
        options={[
          { value: 'justified', label: t('finding.justified') },
          { value: 'unjustified', label: t('finding.unjustified'), hint: t('reviews.endsIt') },
        ]}
      />
      <TextInput
        lines={3}
        maxLength={2_000}
        label={t('reviews.note')}
        hint={t('note.hint')}
        value={note}
        onChange={setNote}
      />
    </ActionDialog>
  );
}

function Policy({
  policy,
  onClose,
}: Pick<AnswerOf<'getEmergencyPolicy'>, 'policy'> & { onClose: () => void }) {
  const { t, number } = useWords();
  const [roles, setRoles] = useState(policy?.roles ?? []);
  const [dataTypes, setDataTypes] = useState(policy?.dataTypes ?? []);
  const [hours, setHours] = useState(policy?.hours ?? 4);
  const body = { roles, dataTypes, hours, purpose: policy?.purpose };
  return (
    <ActionDialog
      title={t('policy.propose')}
      submit={t('policy.submit')}
      run={() => call('proposeEmergencyPolicy', { body })}
      done={t('policy.proposed')}
      onClose={onClose}
    >
      <p>{t('policy.majority')}</p>
      <NodesField tree="role" label={t('scope.role')} value={roles} onChange={setRoles} />
      <NodesField
        tree="dataType"
        label={t('scope.dataType')}
        value={dataTypes}
        onChange={setDataTypes}
      />
      <Select
        label={t('policy.hours')}
        value={String(hours)}
        onChange={(text) => setHours(Number(text))}
        options={[...new Set([...HOURS, hours])].map((one) => [String(one), number(one)])}
      />
    </ActionDialog>
  );
}
