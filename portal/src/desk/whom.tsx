import type { Person } from '../api/types.js';
import { useVocabulary } from '../shell/account.js';

/** In each dialog that acts for a patient, so that it is not done for a namesake. */
export function Whom({ name, birthDate }: Pick<Person, 'name' | 'birthDate'>) {
  const { t, firstDay } = useVocabulary();
  return (
    <p className="quote">
      {birthDate ? t('person.born', { name, day: firstDay(birthDate) }) : name}
    </p>
  );
}
