import { useState, type ReactNode } from 'react';
import { useVocabulary } from '../shell/account.js';
import { Select } from '../ui/fields.js';
import { Sliced } from '../ui/paged.js';

export interface Filed {
  readonly dataTypes: readonly string[];
  /** In ISO 8601, as exact as it is known. */
  readonly day?: string;
}

interface Props<Record> {
  readonly records: readonly Record[];
  /** Draws one page of them, newest first. */
  readonly children: (page: readonly Record[]) => ReactNode;
}

const yearOf = ({ day }: Filed) => day?.slice(0, 4) ?? '';

/** Records by type and date. */
export function RecordBrowser<Record extends Filed>({ records, children }: Props<Record>) {
  const { t, label, trees, number } = useVocabulary();
  const [type, setType] = useState('');
  const [year, setYear] = useState('');

  const counts = new Map<string, number>();
  for (const id of records.flatMap(({ dataTypes }) => dataTypes)) {
    counts.set(id, (counts.get(id) ?? 0) + 1);
  }
  const types = trees.dataType.nodes
    .filter(({ id }) => counts.has(id))
    .map(({ id }) => [id, `${label('dataType', id)} (${number(counts.get(id) ?? 0)})`] as const);
  const years = [...new Set(records.map(yearOf))].filter(Boolean).sort().reverse();
  const shown = records
    .filter((one) => (!type || one.dataTypes.includes(type)) && (!year || yearOf(one) === year))
    .sort((a, b) => (b.day ?? '').localeCompare(a.day ?? ''));

  return (
    <>
      <div className="filters">
        <Select
          label={t('records.kind')}
          value={type}
          onChange={setType}
          options={[['', t('records.allKinds')], ...types]}
        />
        <Select
          label={t('records.year')}
          value={year}
          onChange={setYear}
          options={[['', t('records.allYears')], ...years.map((one) => [one, one] as const)]}
        />
        <p className="muted" role="status">
          {t('records.count', { count: shown.length })}
        </p>
      </div>
      {shown.length > 0 && (
        <Sliced key={`${type} ${year}`} items={shown}>
          {children}
        </Sliced>
      )}
    </>
  );
}
