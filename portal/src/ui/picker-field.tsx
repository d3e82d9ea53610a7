import { ChevronsUpDown } from 'lucide-react';
import { useId, useState, type ReactNode } from 'react';
import { Button } from 'react-aria-components';
import { useWords } from '../i18n/language.js';
import { StandIn, type FieldProps } from './fields.js';

interface Props extends Omit<FieldProps, 'value' | 'onChange'> {
  /** What is chosen, in words. */
  readonly chosen: string | undefined;
  /** The dialog in which to choose. */
  readonly children: (close: () => void) => ReactNode;
}

/** A field whose value is chosen in a dialog. */
export function PickerField({ label, hint, isRequired, chosen, children }: Props) {
  const { t } = useWords();
  const id = useId();
  const [isOpen, setOpen] = useState(false);
  return (
    <div className="field">
      <label id={`${id}-label`} htmlFor={id}>
        {label}
      </label>
      {hint && (
        <span id={`${id}-hint`} slot="description">
          {hint}
        </span>
      )}
      <Button
        id={id}
        className="tree-field"
        aria-haspopup="dialog"
        aria-labelledby={`${id}-label ${id}-value`}
        aria-describedby={hint && `${id}-hint`}
        onPress={() => setOpen(true)}
      >
        <span id={`${id}-value`} className={chosen ? undefined : 'muted'}>
          {chosen ?? t('tree.choose')}
        </span>
        <ChevronsUpDown />
      </Button>
      {isRequired && (
        <StandIn {...{ label, id }} complaint={chosen ? undefined : t('field.unanswered')} />
      )}
      {isOpen && children(() => setOpen(false))}
    </div>
  );
}
