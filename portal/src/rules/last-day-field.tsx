import { useVocabulary } from '../shell/account.js';
import { TextInput, type FieldProps } from '../ui/fields.js';

interface Props extends Omit<FieldProps, 'label'> {
  readonly label?: string;
  /** The first day that can be chosen. By default, today. */
  readonly min?: string;
  readonly max?: string;
}

/** When something that is given ends. The day itself is included. */
export function LastDayField({ label, min, ...field }: Props) {
  const { t, today } = useVocabulary();
  return (
    <TextInput {...field} type="date" label={label ?? t('share.lastDay')} min={min ?? today()} />
  );
}
