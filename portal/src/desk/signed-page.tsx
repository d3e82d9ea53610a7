import { UserRound } from 'lucide-react';
import { useParams } from 'react-router';
import { LOOK, useAnswer } from '../api/queries.js';
import { Downloads } from '../forms/downloads.js';
import { History } from '../forms/history.js';
import { SheetText } from '../forms/sheet.js';
import { SignedDetails } from '../forms/signed-details.js';
import { useWords } from '../i18n/language.js';
import { ButtonLink } from '../ui/button.js';
import { Page, Section } from '../ui/page.js';
import { Loaded } from '../ui/states.js';
import { Checking } from './checking.js';

export default function SignedPage() {
  const { t } = useWords();
  const { id = '' } = useParams();
  const query = useAnswer('getSignedForm', { params: { id } }, LOOK);
  const { patientId } = query.data ?? {};
  const herPage = patientId && (
    <ButtonLink icon={UserRound} to={`/patients/${patientId}`}>
      {t('signed.patient')}
    </ButtonLink>
  );
  return (
    <Page narrow title={t('signed.one')} lead={t('person.lead')} actions={herPage}>
      <Loaded query={query}>
        {(signed) => (
          <>
            <div className="card stack">
              <h2 id={id}>{`${t(`kind.${signed.kind}`)}: ${signed.title}`}</h2>
              <SignedDetails signed={signed} />
              <div className="row">
                <Downloads {...signed} />
              </div>
            </div>
            <div className="card">
              <SheetText sheet={signed.sheet} ticked={signed.parts} />
            </div>
            <Checking signed={signed} reload={query.refetch} />
            <Section title={t('signed.history')}>
              <History signed={signed} />
            </Section>
          </>
        )}
      </Loaded>
    </Page>
  );
}
