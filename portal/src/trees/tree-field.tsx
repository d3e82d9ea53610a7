import { ChevronsUpDown } from 'lucide-react';
import { lazy, Suspense, useId, useState } from 'react';
import { Button, Input, TextField } from 'react-aria-components';
import { useVocabulary } from '../shell/account.js';
import { Complaint, type FieldProps } from '../ui/fields.js';
import type { PickerProps } from './picker-props.js';

const Picker = lazy(() => import('./tree-picker.js'));

export function TreePicker(props: PickerProps) {
  return (
    <Suspense>
      <Picker {...props} />
    </Suspense>
  );
}

/** A field whose value is a node of a tree, or empty. */
export function TreeField(props: FieldProps & Pick<PickerProps, 'tree' | 'only' | 'within'>) {
  const { label, hint, value, onChange, isRequired, tree, only, within } = props;
  const words = useVocabulary();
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
        <span id={`${id}-value`} className={value ? undefined : 'muted'}>
          {value ? words.label(tree, value) : words.t('tree.choose')}
        </span>
        <ChevronsUpDown />
      </Button>
      {isRequired && (
        // A button takes no part in a form's validation, so this stands in for it.
        <TextField isRequired value={value} aria-label={label} className="stand-in">
          <Input
            className="unseen"
            tabIndex={-1}
            aria-hidden
            onFocus={() => document.getElementById(id)?.focus()}
          />
          {value === '' && <Complaint text={words.t('field.unanswered')} />}
        </TextField>
      )}
      {isOpen && (
        <TreePicker
          {...{ title: label, tree, only, within, value }}
          onPick={onChange}
          onClose={() => setOpen(false)}
        />
      )}
    </div>
  );
}
