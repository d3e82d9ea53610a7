import { useEffect } from 'react';
import { actUnder, delegation } from '../api/acting.js';
import { useList } from '../api/queries.js';

/** The one under which this tab acts, if any. Once that is over, the tab goes back to its owner. */
export function useDelegation() {
  const query = useList('listDelegations', {}, { enabled: delegation !== undefined });
  const current = query.data?.find(({ id, state }) => id === delegation && state === 'active');
  const isOver = delegation !== undefined && query.isSuccess && !current;
  useEffect(() => {
    if (isOver) actUnder(undefined);
  }, [isOver]);
  return { query, current, isKnown: delegation === undefined || current !== undefined };
}
