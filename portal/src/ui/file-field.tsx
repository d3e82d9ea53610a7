import { FolderOpen } from 'lucide-react';
import { useId } from 'react';
import { FileTrigger } from 'react-aria-components';
import { useWords } from '../i18n/language.js';
import { Button } from './button.js';
import { StandIn } from './fields.js';

const NAMED_FILES = 5;

interface Props {
  /** What its button says. */
  readonly label: string;
  readonly hint?: string;
  readonly value: readonly File[];
  readonly onChange: (files: File[]) => void;
  readonly types?: readonly string[];
  readonly allowsMultiple?: boolean;
  /** Set for as long as its form must not be sent. */
  readonly complaint?: string;
}

export function FileField(props: Props) {
  const { label, hint, value: files, onChange, types, allowsMultiple, complaint } = props;
  const { t } = useWords();
  const id = useId();
  const names = files.slice(0, NAMED_FILES).map(({ name }) => name);
  return (
    <div className="field">
      <div className="row">
        <FileTrigger
          acceptedFileTypes={types}
          allowsMultiple={allowsMultiple}
          onSelect={(chosen) => onChange([...(chosen ?? [])])}
        >
          <Button id={id} icon={FolderOpen} aria-describedby={hint && `${id}-hint`}>
            {label}
          </Button>
        </FileTrigger>
        <p className="muted" role="status">
          {t('import.chosen', { count: files.length })} {names.join(', ')}
          {files.length > NAMED_FILES && ', …'}
        </p>
      </div>
      {hint && (
        <span id={`${id}-hint`} slot="description">
          {hint}
        </span>
      )}
      <StandIn {...{ label, id, complaint }} />
    </div>
  );
}
