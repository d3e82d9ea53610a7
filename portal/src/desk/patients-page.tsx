import { UserRoundPlus } from 'lucide-react';
import { useState } from 'react';
import { useNavigate } from 'react-router';
import { useWords } from '../i18n/language.js';
import { Letter } from '../institution/letter.js';
import { OutdatedForms } from '../institution/outdated-forms.js';
import { useDuties } from '../shell/duties.js';
import { ButtonLink } from '../ui/button.js';
import { Opener } from '../ui/dialog.js';
import { Page } from '../ui/page.js';
import { Enrolment, type Enrolled } from './enrolment.js';
import { PatientSearch } from './patient-search.js';

export default function PatientsPage() {
  const { t } = useWords();
  const { isClerk } = useDuties();
  const navigate = useNavigate();
  const [enrolled, setEnrolled] = useState<Enrolled>();
  const enrol = isClerk && (
    <Opener icon={UserRoundPlus} label={t('patients.enrol')}>
      {(close) => <Enrolment onEnrolled={setEnrolled} onClose={close} />}
    </Opener>
  );
  return (
    <Page narrow title={t('patients.title')} lead={t('patients.lead')} actions={enrol}>
      {isClerk && <OutdatedForms />}
      <div className="stack">
        <PatientSearch
          actionFor={({ id, identifiers }) =>
            identifiers.length > 0 && (
              <ButtonLink to={`/patients/${id}`} describedBy={id}>
                {t('search.open')}
              </ButtonLink>
            )
          }
        />
      </div>
      {enrolled && (
        <Letter invited={enrolled} onClose={() => void navigate(`/patients/${enrolled.id}`)} />
      )}
    </Page>
  );
}
