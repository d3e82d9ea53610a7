// Changes to a patient's numbers, merges of two records, guardians, and numbering systems.
import { Merge, Minus, Plus, UsersRound } from 'lucide-react';
import { call } from '../api/call.js';
import { useList } from '../api/queries.js';
import { DelegationRow } from '../people/delegation-row.js';
import { IdentifierFields, useIdentifier } from '../people/identifier-fields.js';
import { useLimits } from '../people/limit-fields.js';
import { LastDayField } from '../rules/last-day-field.js';
import { useVocabulary } from '../shell/account.js';
import { ActionDialog } from '../ui/action-dialog.js';
import { Acknowledgement } from '../ui/choices.js';
import { Opener } from '../ui/dialog.js';
import { TextInput } from '../ui/fields.js';
import { ItemList } from '../ui/item-list.js';
import { Page, Section } from '../ui/page.js';
import { useFields } from '../ui/use-fields.js';
import { AgeOfConfidentiality } from './confidentiality.js';
import { Merges } from './merges.js';
import { NumberingSection } from './numbering.js';
import { Proposals } from './proposals.js';

interface Closable {
  readonly onClose: () => void;
}

export default function IdentitiesPage() {
  const { t } = useVocabulary();
  return (
    <Page narrow title={t('identities.title')} lead={t('identities.lead')}>
      <Section card title={t('numbers.title')} lead={t('numbers.lead')}>
        <div className="row">
          <Opener icon={Plus} label={t('numbers.add')}>
            {(close) => <AddNumber onClose={close} />}
          </Opener>
          <Opener icon={Minus} label={t('numbers.retire')}>
            {(close) => <RetireNumber onClose={close} />}
          </Opener>
        </div>
      </Section>
      <Section
        title={t('merge.title')}
        lead={t('merge.lead')}
        actions={
          <Opener icon={Merge} label={t('merge.begin')}>
            {(close) => <NewMerge onClose={close} />}
          </Opener>
        }
      >
        <Merges />
      </Section>
      <Section
        title={t('guardian.title')}
        lead={t('guardian.lead')}
        actions={
          <Opener icon={UsersRound} label={t('guardian.record')}>
            {(close) => <NewGuardian onClose={close} />}
          </Opener>
        }
      >
        <ItemList query={useList('listDelegations')} empty={<p className="none">{t('none')}</p>}>
          {(delegation) => <DelegationRow key={delegation.id} delegation={delegation} />}
        </ItemList>
      </Section>
      <AgeOfConfidentiality />
      <Proposals about="confidentiality" />
      <NumberingSection />
      <Proposals about="numbering" />
    </Page>
  );
}

/** One of several identifiers in a form, with the fields that ask for it. */
function useNamed(legend: string) {
  const [identifier, set] = useIdentifier();
  const fields = (
    <fieldset className="stack tight">
      <legend className="question">{legend}</legend>
      <IdentifierFields identifier={identifier} onChange={set} />
    </fieldset>
  );
  return [identifier, fields] as const;
}

function AddNumber({ onClose }: Closable) {
  const { t } = useVocabulary();
  const [patient, known] = useNamed(t('numbers.known'));
  const [identifier, added] = useNamed(t('numbers.new'));
  const run = () => call('addIdentifier', { body: { patient, identifier } });
  return (
    <ActionDialog
      title={t('numbers.add')}
      submit={t('save')}
      done={t('saved')}
      {...{ run, onClose }}
    >
      {known}
      {added}
    </ActionDialog>
  );
}

function RetireNumber({ onClose }: Closable) {
  const { t } = useVocabulary();
  const [identifier, set] = useIdentifier();
  const run = () => call('retireIdentifier', { body: { identifier } });
  return (
    <ActionDialog
      title={t('numbers.retire')}
      submit={t('save')}
      done={t('saved')}
      {...{ run, onClose }}
    >
      <IdentifierFields identifier={identifier} onChange={set} />
    </ActionDialog>
  );
}

function NewMerge({ onClose }: Closable) {
  const { t } = useVocabulary();
  const [from, ending] = useNamed(t('merge.from'));
  const [into, staying] = useNamed(t('merge.into'));
  const run = () => call('mergePatients', { body: { from, into } });
  return (
    <ActionDialog
      title={t('merge.begin')}
      submit={t('merge.submit')}
      look="danger"
      done={t('merge.done')}
      {...{ run, onClose }}
    >
      {ending}
      {staying}
      <Acknowledgement label={t('merge.checked')} />
    </ActionDialog>
  );
}

function NewGuardian({ onClose }: Closable) {
  const { t, today } = useVocabulary();
  const [patient, ward] = useNamed(t('receipt.patient'));
  const [guardian, delegate] = useNamed(t('guardian.who'));
  const [{ birthDate, to }, field] = useFields({ birthDate: '', to: '' });
  const [limits, limitFields] = useLimits();
  const body = { patient, guardian, birthDate, to: to || undefined, ...limits };
  const run = () => call('createDelegation', { body });
  return (
    <ActionDialog
      title={t('guardian.record')}
      submit={t('save')}
      done={t('saved')}
      {...{ run, onClose }}
    >
      {ward}
      <TextInput
        {...field('birthDate')}
        isRequired
        type="date"
        label={t('guardian.birthDate')}
        hint={t('guardian.birthDateHint')}
        max={today()}
      />
      {delegate}
      <LastDayField {...field('to')} hint={t('guardian.toHint')} />
      {limitFields}
    </ActionDialog>
  );
}
