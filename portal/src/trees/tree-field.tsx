import { lazy, Suspense } from 'react';
import { useVocabulary } from '../shell/account.js';
import type { FieldProps } from '../ui/fields.js';
import { PickerField } from '../ui/picker-field.js';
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
  return (
    <PickerField
      {...{ label, hint, isRequired }}
      chosen={value ? words.label(tree, value) : undefined}
    >
      {(close) => (
        <TreePicker
          {...{ title: label, tree, only, within, value }}
          onPick={onChange}
          onClose={close}
        />
      )}
    </PickerField>
  );
}
