// What a review is about: the people side by side, and the records that wait.
import type { Review } from '../api/types.js';
import { dateText } from '../records/values.js';
import { useVocabulary } from '../shell/account.js';
import type { Vocabulary } from '../trees/vocabulary.js';
import { Fold } from '../ui/fold.js';

type Person = Review['patients'][number];
type Waiting = NonNullable<Review['records']>[number];

export function Comparison({ review: { incoming, patients } }: { review: Review }) {
  const { t } = useVocabulary();
  const isOneOfSeveral = !incoming || patients.length > 1;
  return (
    <div className="comparison">
      {incoming && <Side heading={t('review.incoming')} person={incoming} against={patients[0]} />}
      {patients.map((person, index) => (
        <Side
          key={index}
          heading={isOneOfSeveral ? t('review.patient', { number: index + 1 }) : t('review.known')}
          person={person}
          against={incoming}
        />
      ))}
    </div>
  );
}

function Side({ heading, person, against }: { heading: string; person: Person; against?: Person }) {
  const words = useVocabulary();
  const { t } = words;
  const fact = (field: 'name' | 'birthDate', text = person[field]) => {
    const differs = text && against?.[field] && against[field] !== person[field];
    return <dd>{differs ? <mark>{text}</mark> : (text ?? t('review.unknown'))}</dd>;
  };
  return (
    <div role="group" aria-label={heading}>
      <strong>{heading}</strong>
      {person.elsewhere ? (
        <p className="muted">{t('review.elsewhere')}</p>
      ) : (
        <dl>
          <dt>{t('name')}</dt>
          {fact('name')}
          <dt>{t('review.born')}</dt>
          {fact('birthDate', person.birthDate && dateText(words, person.birthDate))}
          <dt>{t('identifier.value')}</dt>
          <dd>
            {person.identifiers?.map(({ system, value }, index) => (
              <p key={index}>
                {value} <small className="muted">{system}</small>
              </p>
            ))}
          </dd>
        </dl>
      )}
    </div>
  );
}

export function recordText({ t, day, timeZone }: Vocabulary, one: Waiting): string {
  const parts = [
    one.record ?? t(one.addedByPatient ? 'review.own' : 'record.untitled'),
    one.date?.from && day(one.date.from, timeZone),
    one.subject && t('review.names', { subject: one.subject }),
    t('review.added', { day: day(one.addedAt) }),
  ];
  return parts.filter(Boolean).join(' · ');
}

export function WaitingRecords({ review: { records = [] } }: { review: Review }) {
  const words = useVocabulary();
  return (
    <Fold summary={words.t('obligations.which')}>
      <ul className="notes">
        {records.map((one) => (
          <li key={one.id}>{recordText(words, one)}</li>
        ))}
      </ul>
    </Fold>
  );
}
