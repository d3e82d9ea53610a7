import { Mail, UserRoundPlus } from 'lucide-react';
import { useState } from 'react';
import { call } from '../api/call.js';
import { useAction } from '../api/queries.js';
import { useWords } from '../i18n/language.js';
import { IdentifierFields, rememberSystem, useIdentifier } from '../people/identifier-fields.js';
import { TextInput } from '../ui/fields.js';
import { Form } from '../ui/form.js';
import { Page, Section } from '../ui/page.js';
import { Letter, type Invited } from './letter.js';
import { OutdatedForms } from './outdated-forms.js';

export default function PatientsPage() {
  const { t } = useWords();
  const [invited, setInvited] = useState<Invited>();
  const [name, setName] = useState('');
  const [identifier, setIdentifier] = useIdentifier();
  const [patient, setPatient] = useIdentifier();
  const enrol = useAction(
    () => call('enrolPatient', { body: { name, identifiers: [identifier] } }),
    (answer) => {
      setInvited({ ...answer, name, kind: 'patient' });
      rememberSystem(identifier);
      setName('');
      setIdentifier({ ...identifier, value: '' });
    },
  );
  const invite = useAction(
    () => call('issueInvitation', { body: { patient } }),
    (answer) => {
      setInvited({ ...answer, kind: 'patient' });
      rememberSystem(patient);
      setPatient({ ...patient, value: '' });
    },
  );
  return (
    <Page narrow title={t('patients.title')} lead={t('patients.lead')}>
      <OutdatedForms />
      <Section card title={t('patients.enrol')}>
        <Form submit={t('enrol')} icon={UserRoundPlus} action={enrol} onSubmit={enrol.mutate}>
          <TextInput isRequired label={t('name')} maxLength={512} value={name} onChange={setName} />
          <div className="columns">
            <IdentifierFields identifier={identifier} onChange={setIdentifier} />
          </div>
        </Form>
      </Section>
      <Section card title={t('patients.invite')} lead={t('patients.inviteLead')}>
        <Form
          submit={t('invite')}
          look="secondary"
          icon={Mail}
          action={invite}
          onSubmit={invite.mutate}
        >
          <div className="columns">
            <IdentifierFields identifier={patient} onChange={setPatient} />
          </div>
        </Form>
      </Section>
      {invited && <Letter invited={invited} onClose={() => setInvited(undefined)} />}
    </Page>
  );
}
