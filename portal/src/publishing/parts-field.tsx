// The parts of a study or of a consent form, which differ only in what each stands for.
import { Plus, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { useWords } from '../i18n/language.js';
import { Button } from '../ui/button.js';
import { Tick } from '../ui/choices.js';
import { TextInput } from '../ui/fields.js';

const MOST_PARTS = 16;

interface Part {
  readonly id: string;
  readonly title: string;
  readonly optional?: boolean;
}

export function newPart(optional: boolean) {
  const id = `part-${crypto.getRandomValues(new Uint32Array(1)).join('')}`;
  return { id, title: '', optional };
}

interface Props<P> {
  readonly value: readonly P[];
  readonly onChange: (parts: P[]) => void;
  readonly create: () => P;
  /** What the tick says that makes a part optional. */
  readonly optional: string;
  /** The fields for what a part stands for. */
  readonly children: (part: P, change: (changed: Partial<P>) => void) => ReactNode;
}

export function PartsField<P extends Part>({
  value: parts,
  onChange,
  create,
  optional,
  children,
}: Props<P>) {
  const { t } = useWords();
  function card(part: P) {
    const change = (changed: Partial<P> | Partial<Part>) =>
      onChange(parts.map((one) => (one === part ? { ...part, ...changed } : one)));
    return (
      <div key={part.id} className="card stack tight">
        <TextInput
          isRequired
          label={t('sponsor.part')}
          maxLength={200}
          value={part.title}
          onChange={(title) => change({ title })}
        />
        {children(part, change)}
        <Tick
          label={optional}
          value={part.optional ?? false}
          onChange={(isOn) => change({ optional: isOn })}
        />
        {parts.length > 1 && (
          <div className="row">
            <Button
              look="quiet"
              icon={X}
              onPress={() => onChange(parts.filter((one) => one !== part))}
            >
              {t('sponsor.removePart')}
            </Button>
          </div>
        )}
      </div>
    );
  }
  return (
    <>
      {parts.map(card)}
      <div className="row">
        <Button
          icon={Plus}
          isDisabled={parts.length >= MOST_PARTS}
          onPress={() => onChange([...parts, create()])}
        >
          {t('sponsor.addPart')}
        </Button>
      </div>
    </>
  );
}
