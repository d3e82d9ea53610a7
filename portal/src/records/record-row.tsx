import { Fragment, type ReactNode } from 'react';
import { useVocabulary } from '../shell/account.js';
import { SENSITIVE } from '../trees/tree.js';
import { Facts } from '../ui/facts.js';
import { Fold } from '../ui/fold.js';
import { Badge, Emblem } from '../ui/notice.js';
import { iconOf } from './icons.js';
import type { Readable } from './readable.js';

interface Props {
  readonly record: Readable;
  readonly dataTypes: readonly string[];
  readonly date?: string;
  readonly badges?: ReactNode;
  /** Draws one of the record's attachments, once the row is open. */
  readonly attachment: (attachment: unknown) => ReactNode;
  readonly children?: ReactNode;
}

/** One record in a `<ul className="items">`, which opens to show the rest. */
export function RecordRow({ record, dataTypes, date, badges, attachment, children }: Props) {
  const { t, label, trees } = useVocabulary();
  const kinds = dataTypes.map((type) => label('dataType', type));
  const sensitive = dataTypes.find((type) => trees.dataType.contains(SENSITIVE, type));
  const summary = (
    <>
      <Emblem
        icon={iconOf(trees.dataType, sensitive ?? dataTypes[0] ?? '')}
        tone={sensitive ? 'warn' : undefined}
      />
      <span className="item-text">
        <span className="item-title">
          <strong>{record.title ?? kinds[0] ?? t('record.untitled')}</strong>{' '}
          {record.caution && <Badge>{record.caution}</Badge>}{' '}
          {sensitive && <Badge tone="warn">{t('record.sensitive')}</Badge>} {badges}
        </span>
        {record.result && <span className="result">{record.result}</span>}
        <span className="small muted">{[...kinds, date ?? t('record.undated')].join(' · ')}</span>
      </span>
    </>
  );
  return (
    <li>
      <Fold className="record" summary={summary}>
        {record.texts.map((text, index) => (
          <p key={index} className="prose">
            {text}
          </p>
        ))}
        {record.attachments?.map((one, index) => (
          <Fragment key={index}>{attachment(one)}</Fragment>
        ))}
        {record.facts.length > 0 && <Facts facts={record.facts} />}
        {children}
      </Fold>
    </li>
  );
}
