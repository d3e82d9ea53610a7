import { Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { usePages } from '../api/queries.js';
import type { Obligation } from '../api/types.js';
import { useMe, usePowers, useVocabulary } from '../shell/account.js';
import { Fold } from '../ui/fold.js';
import { Paged } from '../ui/paged.js';
import { Empty } from '../ui/states.js';
import { DeletionRow } from './deletion-row.js';

interface Props {
  readonly operation: 'listDeletions' | 'listObligations';
  readonly titleOf: (obligation: Obligation) => string;
  /** What can be done about an open one. */
  readonly actionsFor?: (obligation: Obligation) => ReactNode;
}

/** Those that are open, and folded away those that were confirmed. */
export function Obligations(props: Props) {
  const { t } = useVocabulary();
  const { kind } = useMe();
  const title = usePowers().isWhole ? t('deletions.none', { kind }) : t('activity.none');
  const none = <Empty icon={Trash2} title={title} />;
  return (
    <>
      <List {...props} state="open" empty={none} />
      <Fold summary={t('deletions.confirmed')}>
        <List
          {...props}
          state="confirmed"
          empty={<p className="none">{t('deletions.noneConfirmed')}</p>}
        />
      </Fold>
    </>
  );
}

function List({
  operation,
  state,
  empty,
  ...row
}: Props & { state: Obligation['state']; empty: ReactNode }) {
  const pages = usePages(operation, { query: { state, limit: 25 } });
  return (
    <Paged pages={pages} empty={empty}>
      {(items) => (
        <ul className="items">
          {items.map((obligation) => (
            <Row key={obligation.id} obligation={obligation} {...row} />
          ))}
        </ul>
      )}
    </Paged>
  );
}

function Row({
  obligation,
  titleOf,
  actionsFor,
}: Omit<Props, 'operation'> & { obligation: Obligation }) {
  const { t, label, capacity } = useVocabulary();
  const { reason, purpose, confirmedAt } = obligation;
  const details = [capacity(obligation), label('purpose', purpose), t(`deletion.${reason}`)];
  return (
    <DeletionRow
      deletion={obligation}
      title={titleOf(obligation)}
      details={details.join(' · ')}
      actions={!confirmedAt && actionsFor?.(obligation)}
    />
  );
}
