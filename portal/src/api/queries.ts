import {
  keepPreviousData,
  QueryClient,
  useMutation,
  useQuery,
  type UseQueryOptions,
} from '@tanstack/react-query';
import { useState } from 'react';
import { delegation } from './acting.js';
import { call, listAll, pageAt, urlOf, type Input } from './call.js';
import { ApiError } from './error.js';
import type { AnswerOf, ItemOf, Operation } from './types.js';

export const queryClient = new QueryClient({
  defaultOptions: {
    queries: {
      networkMode: 'always',
      // Each read by a delegate is in her trail, so none is made that they did not ask for.
      refetchOnWindowFocus: delegation === undefined,
      retry: (failures, error) => failures < 1 && !(error instanceof ApiError && error.isRefusal),
    },
    // A change of consent must fail in sight, and never wait in a queue for the network.
    mutations: { networkMode: 'always' },
  },
});

/** For a read that goes into the audit trail, and so happens only when a person asks for it. */
export const AUDITED = { staleTime: 'static', retry: false } as const;

/** For a look at a patient: each opening of its screen is in her trail, and nothing else is. */
export const LOOK = { ...AUDITED, gcTime: 0 } as const;

export const refresh = () => queryClient.invalidateQueries();

/** For when no person asked. A delegate then only finds out whether they may still act. */
export const refreshUnasked = () =>
  delegation === undefined
    ? refresh()
    : queryClient.invalidateQueries({ queryKey: ['listDelegations'] });

type Options<Data> = Omit<UseQueryOptions<Data>, 'queryKey' | 'queryFn'>;

export function useAnswer<Name extends Operation>(
  name: Name,
  input: Input<Name> = {},
  options?: Options<AnswerOf<Name>>,
) {
  return useQuery({ queryKey: [name, input], queryFn: () => call(name, input), ...options });
}

/** A whole list. */
export function useList<Name extends Operation>(
  name: Name,
  input: Input<Name> = {},
  options?: Options<ItemOf<Name>[]>,
) {
  const queryKey = [name, input, 'all'];
  return useQuery({ queryKey, queryFn: () => listAll(name, input), ...options });
}

const POLL_MS = 1_000;

interface Paging<Item> {
  /** While it holds for an item, the page is read again and again. */
  readonly isChanging?: (item: Item) => boolean;
  /** Whether a page must not end with these items. */
  readonly goesOn?: (items: readonly Item[]) => boolean;
}

/** A list of any length, one page at a time. Another input starts again at the first page. */
export function usePages<Name extends Operation>(
  name: Name,
  input: Input<Name>,
  { isChanging = () => false, goesOn }: Paging<ItemOf<Name>> = {},
) {
  const first = urlOf(name, input);
  const [visited, setVisited] = useState([first]);
  const trail = visited[0] === first ? visited : [first];
  const url = trail.at(-1) ?? first;
  const query = useQuery({
    queryKey: [name, url],
    queryFn: () => pageAt(url, goesOn),
    placeholderData: keepPreviousData,
    refetchInterval: ({ state }) => (state.data?.items.some(isChanging) ? POLL_MS : false),
  });
  const next = query.data?.next;
  const turnTo = (pages: string[]) => () => {
    if (!query.isPlaceholderData) setVisited(pages);
  };
  return {
    query,
    number: trail.length,
    back: trail.length > 1 ? turnTo(trail.slice(0, -1)) : undefined,
    forward: next === undefined ? undefined : turnTo([...trail, next]),
  };
}

/**
 * Something that a person does. What is on screen is brought up to date before it counts as done.
 * `onDone` is called even if that has taken the caller off the screen.
 */
export function useAction<Result, Argument = void>(
  action: (argument: Argument) => Promise<Result>,
  onDone?: (result: Result, argument: Argument) => void,
) {
  return useMutation({
    mutationFn: (argument: Argument) => action(argument),
    onSuccess: async (result, argument) => {
      await refresh();
      onDone?.(result, argument);
    },
  });
}
