import type { UseQueryResult } from '@tanstack/react-query';
import { ChevronLeft, ChevronRight } from 'lucide-react';
import { useRef, useState, type ReactNode } from 'react';
import type { Page } from '../api/call.js';
import { useWords } from '../i18n/language.js';
import { Button } from './button.js';
import { Loaded } from './states.js';

interface Turning {
  readonly number: number;
  readonly back?: () => void;
  readonly forward?: () => void;
}

/** One page of something, and the way to its neighbours. Turning puts the reader at the top. */
function Pager({ number, back, forward, children }: Turning & { children: ReactNode }) {
  const { t } = useWords();
  const top = useRef<HTMLDivElement>(null);
  function turn(to?: () => void) {
    to?.();
    top.current?.focus({ preventScroll: true });
    top.current?.scrollIntoView();
  }
  return (
    <div className="stack paged" ref={top} tabIndex={-1}>
      {children}
      {(back ?? forward) && (
        <div className="pager">
          <Button icon={ChevronLeft} isDisabled={!back} onPress={() => turn(back)}>
            {t('page.previous')}
          </Button>
          <span role="status">{t('page.number', { number })}</span>
          <Button isDisabled={!forward} onPress={() => turn(forward)}>
            {t('page.next')}
            <ChevronRight />
          </Button>
        </div>
      )}
    </div>
  );
}

interface Props<Item> {
  readonly pages: Turning & { readonly query: UseQueryResult<Page<Item>> };
  readonly empty: ReactNode;
  readonly children: (items: readonly Item[]) => ReactNode;
}

/** A list that the node gives a page at a time. */
export function Paged<Item>({ pages: { query, ...turning }, empty, children }: Props<Item>) {
  return (
    <Pager {...turning}>
      <div className="stack" aria-busy={query.isPlaceholderData}>
        <Loaded query={query}>{({ items }) => (items.length > 0 ? children(items) : empty)}</Loaded>
      </div>
    </Pager>
  );
}

interface SlicedProps<Item> {
  readonly items: readonly Item[];
  readonly size?: number;
  readonly children: (items: readonly Item[]) => ReactNode;
}

/** A list that is all here, and may be too long to draw. */
export function Sliced<Item>({ items, size = 25, children }: SlicedProps<Item>) {
  const [wanted, setNumber] = useState(1);
  const last = Math.max(1, Math.ceil(items.length / size));
  const number = Math.min(wanted, last);
  return (
    <Pager
      number={number}
      back={number > 1 ? () => setNumber(number - 1) : undefined}
      forward={number < last ? () => setNumber(number + 1) : undefined}
    >
      {children(items.slice((number - 1) * size, number * size))}
    </Pager>
  );
}
