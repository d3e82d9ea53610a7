import type { Duty } from '../api/types.js';
import { useWords } from '../i18n/language.js';
import { Choices } from '../ui/choices.js';

const DUTIES = ['clerk', 'privacy-officer', 'full'] as const;

export function DutyField(field: { value: Duty | undefined; onChange: (duty: Duty) => void }) {
  const { t } = useWords();
  const options = DUTIES.map((value) => ({
    value,
    label: t(`duty.${value}`),
    hint: t(`duty.${value}.may`),
  }));
  return <Choices {...field} label={t('duty.question')} options={options} />;
}
