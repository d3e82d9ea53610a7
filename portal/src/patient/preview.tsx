import { Equal, Minus, Plus, type LucideIcon } from 'lucide-react';
import type { UseQueryResult } from '@tanstack/react-query';
import type { Preview } from '../api/types.js';
import { capitalise } from '../i18n/words.js';
import { joined, who } from '../rules/phrases.js';
import { usePowers, useVocabulary } from '../shell/account.js';
import { Notice } from '../ui/notice.js';
import { Sliced } from '../ui/paged.js';
import { Loaded } from '../ui/states.js';

type Difference = Preview['changes'][number];

const OUTCOMES = [
  ['gains', Plus],
  ['loses', Minus],
  ['keeps', Equal],
] as const;

/** A change is previewed for when it begins; only a start that is well ahead is worth saying. */
const SOON_MS = 3_600_000;

/** Who gains or loses which of her records. */
export function WhatChanges({ query }: { query: UseQueryResult<Preview> }) {
  const { t, firstDay } = useVocabulary();
  const { isWhole } = usePowers();
  return (
    <Loaded query={query}>
      {({ at, changes }) => (
        <div className="stack tight">
          {Date.parse(at) > query.dataUpdatedAt + SOON_MS && (
            <p>{t('preview.later', { day: firstDay(at) })}</p>
          )}
          {changes.length === 0 ? (
            <p className="none">{t('preview.nothing')}</p>
          ) : (
            <Sliced items={changes} size={10}>
              {(page) => (
                <ul className="items">
                  {page.map((change, index) => (
                    <Row key={index} change={change} />
                  ))}
                </ul>
              )}
            </Sliced>
          )}
          {!isWhole && <p className="small muted">{t('preview.partial')}</p>}
          {changes.length > 1 && <p className="small muted">{t('preview.order')}</p>}
          {changes.some(({ loses }) => loses.count > 0) && <Notice>{t('preview.deletion')}</Notice>}
        </div>
      )}
    </Loaded>
  );
}

function Row({ change }: { change: Difference }) {
  const words = useVocabulary();
  const { t, phrase } = words;
  const where = phrase('institution', change.institution);
  const outcomes = OUTCOMES.filter(([name]) => change[name].count > 0);
  return (
    <li className="difference">
      <strong>
        {capitalise(joined(who(words, change), where, phrase('purpose', change.purpose)))}
      </strong>
      {outcomes.map(([name, icon]) => (
        <Outcome key={name} {...{ name, icon }} tally={change[name]} />
      ))}
      {outcomes.length === 0 && <p className="muted">{t('preview.stillNothing')}</p>}
    </li>
  );
}

interface OutcomeProps {
  readonly name: (typeof OUTCOMES)[number][0];
  readonly icon: LucideIcon;
  readonly tally: Difference['gains'];
}

function Outcome({ name, icon: Icon, tally: { count, dataTypes } }: OutcomeProps) {
  const { t, label, number } = useVocabulary();
  const kinds = dataTypes.map(
    (one) => `${label('dataType', one.dataType)}\u00a0(${number(one.count)})`,
  );
  return (
    <p className={`outcome ${name}`}>
      <Icon />
      <span>
        <b>{t(`preview.${name}`, { count })}</b> <span className="muted">{kinds.join(', ')}</span>
      </span>
    </p>
  );
}
