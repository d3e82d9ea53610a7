import { X } from 'lucide-react';
import { useVocabulary } from '../shell/account.js';
import { Button } from '../ui/button.js';
import type { PickerProps } from './picker-props.js';
import { TreeField } from './tree-field.js';

interface Props extends Pick<PickerProps, 'tree' | 'only'> {
  readonly label: string;
  readonly hint?: string;
  readonly value: readonly string[];
  readonly onChange: (nodes: string[]) => void;
}

/** One node of a tree, or several. */
export function NodesField({ tree, value, onChange, ...field }: Props) {
  const words = useVocabulary();
  return (
    <div className="stack tight">
      <TreeField
        {...field}
        tree={tree}
        isRequired={value.length === 0}
        value=""
        onChange={(id) => onChange([...new Set(value).add(id)])}
      />
      <div className="row">
        {value.map((id) => (
          <Button
            key={id}
            icon={X}
            aria-label={words.t('removeNamed', { name: words.label(tree, id) })}
            onPress={() => onChange(value.filter((other) => other !== id))}
          >
            {words.label(tree, id)}
          </Button>
        ))}
      </div>
    </div>
  );
}
