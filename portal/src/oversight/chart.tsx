import type { CSSProperties } from 'react';
import type { AnswerOf } from '../api/types.js';
import { useWords } from '../i18n/language.js';

interface Props {
  readonly title: string;
  readonly series: AnswerOf<'getFigures'>['reads']['byStaff'];
  /** The smallest count that is not hidden. */
  readonly smallest: number;
}

/** A bar for each month. It is a list of months and counts, which only its style makes a chart. */
export function Chart({ title, series, smallest }: Props) {
  const { t, date, number } = useWords();
  const highest = Math.max(smallest, ...series.map(({ count }) => count ?? 0));
  const named = (month: string, options: Intl.DateTimeFormatOptions) =>
    date(month, { ...options, timeZone: 'UTC' });
  return (
    <figure className="chart card">
      <figcaption>{title}</figcaption>
      <dl>
        {series.map(({ month, count }) => (
          <div key={month}>
            <dt>
              <span>{named(month, { month: 'short' })}</span>{' '}
              <span>{named(month, { year: 'numeric' })}</span>
            </dt>
            <dd style={{ '--share': (count ?? smallest) / highest } as CSSProperties}>
              <i className={count === null ? 'hidden-count' : undefined} />
              {count === null ? (
                <span>
                  <span aria-hidden>{`<${number(smallest)}`}</span>
                  <span className="unseen">{t('figures.fewer', { smallest })}</span>
                </span>
              ) : (
                <span>{number(count)}</span>
              )}
            </dd>
          </div>
        ))}
      </dl>
    </figure>
  );
}
