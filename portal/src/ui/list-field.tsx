import { Plus, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { useWords } from '../i18n/language.js';
import { Button } from './button.js';

interface Props<Item> {
  readonly value: readonly Item[];
  readonly onChange: (items: Item[]) => void;
  /** What the one with this number is called. */
  readonly nameOf: (number: number) => string;
  /** What the button says that adds `empty`. */
  readonly add: string;
  readonly empty: Item;
  readonly most: number;
  /** Its fields must keep no state of their own, since items are known by their place. */
  readonly children: (item: Item, change: (changed: Partial<Item>) => void) => ReactNode;
}

/** A list of things that each take several fields. */
export function ListField<Item>({
  value: items,
  onChange,
  nameOf,
  add,
  empty,
  most,
  children,
}: Props<Item>) {
  const { t } = useWords();
  return (
    <>
      {items.map((item, at) => (
        <fieldset key={at} className="nested stack tight">
          <legend>
            <strong>{nameOf(at + 1)}</strong>
            <Button
              look="quiet"
              icon={X}
              aria-label={t('removeNamed', { name: nameOf(at + 1) })}
              onPress={() => onChange(items.toSpliced(at, 1))}
            />
          </legend>
          {children(item, (changed) => onChange(items.with(at, { ...item, ...changed })))}
        </fieldset>
      ))}
      <div className="row">
        <Button
          look="quiet"
          icon={Plus}
          isDisabled={items.length >= most}
          onPress={() => onChange([...items, empty])}
        >
          {add}
        </Button>
      </div>
    </>
  );
}
