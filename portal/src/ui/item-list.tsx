import type { UseQueryResult } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Sliced } from './paged.js';
import { Loaded } from './states.js';

interface Props<Item> {
  readonly query: UseQueryResult<Item[]>;
  readonly only?: (item: Item) => boolean;
  readonly empty: ReactNode;
  readonly children: (item: Item) => ReactNode;
}

/** A whole list, a row for each item. */
export function ItemList<Item>({ query, only = () => true, empty, children }: Props<Item>) {
  return (
    <Loaded query={query}>
      {(all) =>
        all.some(only) ? (
          <Sliced items={all.filter(only)}>
            {(page) => <ul className="items">{page.map(children)}</ul>}
          </Sliced>
        ) : (
          empty
        )
      }
    </Loaded>
  );
}
