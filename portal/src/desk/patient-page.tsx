import { Eye, UserRoundX } from 'lucide-react';
import { useParams } from 'react-router';
import { Downloads } from '../forms/downloads.js';
import { SignedRow } from '../forms/signed-row.js';
import { useWords } from '../i18n/language.js';
import { useMe, useVocabulary } from '../shell/account.js';
import { useDuties } from '../shell/duties.js';
import { ButtonLink } from '../ui/button.js';
import { Facts, type Fact } from '../ui/facts.js';
import { Page, Section } from '../ui/page.js';
import { Sliced } from '../ui/paged.js';
import { Empty, Loaded } from '../ui/states.js';
import { HerForms } from './her-forms.js';
import { Invitation } from './invitation.js';
import { useLook, type AtDesk, type Attended } from './look.js';
import { PrintButton } from './print.js';
import { StopButton, StoppedNotice } from './stop.js';

export default function PatientPage() {
  const { t } = useWords();
  const query = useLook(useParams().id ?? '');
  const gone = (
    <Empty icon={UserRoundX} title={t('person.gone')} text={t('person.goneText')}>
      <ButtonLink to="/patients">{t('search.again')}</ButtonLink>
    </Empty>
  );
  return (
    <Page
      narrow
      title={query.data?.name ?? t('person.title')}
      tab={t('person.title')}
      lead={query.data ? t('person.lead') : undefined}
    >
      <Loaded query={query}>
        {(her) => (her ? <Desk her={her} reload={query.refetch} /> : gone)}
      </Loaded>
    </Page>
  );
}

function Desk(desk: AtDesk) {
  const { t } = useWords();
  const { isClerk, isOfficer, isNamed } = useDuties();
  const { her } = desk;
  return (
    <>
      <StoppedNotice {...desk} />
      <div className="card stack">
        <WhoSheIs {...her} />
        <div className="row">
          {isClerk && <Invitation {...desk} />}
          {isOfficer && isNamed && <PrintButton {...her} />}
          {isOfficer && (
            <ButtonLink icon={Eye} to={`/access-log?patient=${her.id}`}>
              {t('person.reads')}
            </ButtonLink>
          )}
          {!her.stoppedAt && <StopButton {...desk} />}
        </div>
      </div>
      <HerForms {...desk} />
      <Section title={t('signed.title')}>
        <SignedForms {...her} />
      </Section>
    </>
  );
}

function WhoSheIs({ birthDate, deceased, identifiers, account, delegates }: Attended) {
  const { t, firstDay, lastDay } = useVocabulary();
  const { identifierSystems: systems = [] } = useMe();
  const lines = (all: string[]) => all.map((line, index) => <p key={index}>{line}</p>);
  const numbers = identifiers.map(
    ({ system, value }) =>
      `${value} (${systems.find((one) => one.system === system)?.label ?? system})`,
  );
  const acting = delegates.map(({ kind, name = t('person.elsewhere'), to }) =>
    t('person.delegate', { kind, name, day: lastDay(to) }),
  );
  const facts: Fact[] = [
    [t('review.born'), birthDate ? firstDay(birthDate) : t('person.unknown')],
    ...(deceased ? [[t('person.deceased'), t('yes')] as const] : []),
    [t('identifier.value'), lines(numbers)],
    [t('person.account'), t(`person.account.${account}`)],
    [t('person.delegates'), acting.length > 0 ? lines(acting) : t('none')],
  ];
  return <Facts facts={facts} />;
}

function SignedForms({ signed: all }: Attended) {
  const { t } = useWords();
  if (all.length === 0) return <p className="none">{t('signed.none')}</p>;
  return (
    <Sliced items={all}>
      {(page) => (
        <ul className="items">
          {page.map((signed) => (
            <SignedRow
              key={signed.id}
              signed={signed}
              actions={
                <>
                  <ButtonLink to={`/signed/${signed.id}`} describedBy={signed.id}>
                    {t('signed.open')}
                  </ButtonLink>
                  <Downloads {...signed} />
                </>
              }
            />
          ))}
        </ul>
      )}
    </Sliced>
  );
}
