import { useAnswer } from '../api/queries.js';
import type { Study } from '../api/types.js';
import { useWords } from '../i18n/language.js';
import { Facts, type Fact } from '../ui/facts.js';
import { Loaded } from '../ui/states.js';

export function Enrolment({ study: { id, parts } }: { study: Study }) {
  const { t, number } = useWords();
  return (
    <Loaded query={useAnswer('getEnrolment', { params: { id } })}>
      {(enrolment) => {
        const totals = (['joined', 'needsConsent', 'withdrawn'] as const).map((name): Fact => [
          t(`enrolment.${name}`),
          number(enrolment[name]),
        ]);
        const choices = enrolment.parts.flatMap(({ id, chosenBy }): Fact[] => {
          const part = parts.find((one) => one.id === id);
          return part?.optional ? [[part.title, number(chosenBy)]] : [];
        });
        return <Facts look="figures" facts={[...totals, ...choices]} />;
      }}
    </Loaded>
  );
}
