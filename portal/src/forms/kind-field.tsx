import type { FormKind } from '../api/types.js';
import { useWords } from '../i18n/language.js';
import { Choices } from '../ui/choices.js';

export const KINDS = ['consent', 'refusal', 'withdrawal'] as const;

interface Props {
  readonly value: FormKind;
  readonly onChange: (kind: FormKind) => void;
  readonly kinds?: readonly FormKind[];
}

export function KindField({ kinds = KINDS, ...field }: Props) {
  const { t } = useWords();
  const options = kinds.map((value) => ({ value, label: t(`kind.${value}`) }));
  return <Choices {...field} inline label={t('sheet.kind')} options={options} />;
}
