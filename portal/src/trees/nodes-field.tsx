import { X } from 'lucide-react';
import type { TreeName } from '../api/types.js';
import { useVocabulary } from '../shell/account.js';
import { Button } from '../ui/button.js';
import { TreeField } from './tree-field.js';

interface Props {
  readonly tree: TreeName;
  readonly label: string;
  readonly value: readonly string[];
  readonly onChange: (nodes: string[]) => void;
}

/** One node of a tree, or several. */
export function NodesField({ tree, label, value, onChange }: Props) {
  const words = useVocabulary();
  return (
    <div className="stack tight">
      <TreeField
        {...{ tree, label }}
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
