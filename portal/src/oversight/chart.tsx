import type { CSSProperties } from 'react';
import type { AnswerOf } from '../api/types.js';
import { useWords } from '../i18n/language.js';

interface Titled {
  readonly title: string;
  readonly series: AnswerOf<'getFigures'>['reads']['byStaff'];
}

interface Props {
  readonly charts: readonly Titled[];
  /** The smallest count that is not hidden. */
  readonly smallest: number;
}

/** Charts on one scale, so that their bars can be compared. */
export function Charts({ charts, smallest }: Props) {
  const counts = charts.flatMap(({ series }) => series.map(({ count }) => count ?? 0));
  const scale = { smallest, highest: Math.max(smallest, ...counts) };
  return charts.map((chart) => <Chart key={chart.title} {...chart} {...scale} />);
}

/** A bar for each month. It is a list of months and counts, which only its style makes a chart. */
function Chart({
  title,
  series,
  smallest,
  highest,
}: Titled & { smallest: number; highest: number }) {
  const { t, date, number } = useWords();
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
