import { call } from '../api/call.js';
import { useAction } from '../api/queries.js';
import type { Invited } from '../institution/letter.js';
import { IdentifierFields, rememberSystem, useIdentifier } from '../people/identifier-fields.js';
import { useVocabulary } from '../shell/account.js';
import { TextInput } from '../ui/fields.js';
import { FormDialog } from '../ui/form.js';
import { useFields } from '../ui/use-fields.js';

export type Enrolled = Invited & { readonly id: string };

interface Props {
  readonly onEnrolled: (enrolled: Enrolled) => void;
  readonly onClose: () => void;
}

export function Enrolment({ onEnrolled, onClose }: Props) {
  const { t, today } = useVocabulary();
  const [{ name, born }, field] = useFields({ name: '', born: '' });
  const [identifier, setIdentifier] = useIdentifier();
  const person = { name, birthDate: born || undefined };
  const enrol = useAction(
    () => call('enrolPatient', { body: { ...person, identifiers: [identifier] } }),
    (answer) => {
      rememberSystem(identifier);
      onClose();
      onEnrolled({ ...answer, ...person, kind: 'patient' });
    },
  );
  return (
    <FormDialog
      title={t('patients.enrol')}
      submit={t('enrol')}
      action={enrol}
      onSubmit={enrol.mutate}
      onClose={onClose}
    >
      <TextInput {...field('name')} isRequired label={t('name')} maxLength={512} />
      <div className="columns">
        <IdentifierFields identifier={identifier} onChange={setIdentifier} />
        <TextInput {...field('born')} type="date" label={t('patients.birthDate')} max={today()} />
      </div>
    </FormDialog>
  );
}
