import { z } from 'zod';
import { partyOf } from '../contract/core/caller.js';
import type { Table } from '../contract/core/table.js';
import { invalid } from '../errors.js';
import type { Call } from './route.js';

/** A filter that matches little must not hold up the node for the length of the list. */
const MOST_READ = 2_000;
const MOST_WEIGHT = 10_000;

export const pageQuery = z.strictObject({
  limit: z.coerce.number<number>().int().min(1).max(1_000).optional(),
  cursor: z.string().max(1_024).optional().describe('From `next`'),
});
type PageQuery = z.output<typeof pageQuery>;

export const nextUrl = z.string().optional().describe('The URL of the next page, if there is one');

export const listOf = <Item extends z.ZodType>(item: Item) =>
  z.object({ items: z.array(item), next: nextUrl });

/** A cursor names rows and counts versions, so it is sealed, for one caller and one list. */
export function readCursor(call: Call, list: string, cursor: string | undefined): unknown {
  if (cursor === undefined) return undefined;
  const position = call.node.handles.open(cursorScope(call, list), cursor);
  if (position === undefined) throw invalid('cursor', 'is not from this list');
  return position;
}

export const cursorAt = (call: Call, list: string, position: unknown) =>
  call.node.handles.seal(cursorScope(call, list), position);

export function urlAfter(call: Call, path: string, query: object, position: unknown): string {
  const cursor = cursorAt(call, path, position);
  return `${call.url(path)}?${new URLSearchParams({ ...query, cursor }).toString()}`;
}

const cursorScope = ({ me }: Call, list: string) => `cursor ${partyOf(me)} ${list}`;

interface Listing<Row, Item> {
  readonly path: string;
  /** Undefined leaves the row out. */
  readonly view: (row: Row) => Item | undefined;
  /** How many assets a row names. A page with very many ends early. */
  readonly weigh?: (row: Row) => number;
}

interface Group<Row> {
  readonly table: Table<Row>;
  /** Defaults to the caller's own rows. */
  readonly group?: string;
  readonly newestFirst?: boolean;
}

export function listPage<Row, Item>(
  call: Call,
  query: PageQuery,
  listing: Listing<Row, Item> & Group<Row>,
) {
  const { table, group = partyOf(call.me), newestFirst: reverse } = listing;
  const scan = (after?: string) => call.node.mirror.scan(table, group, after, { reverse });
  return pageOf(call, query, listing, scan);
}

/** For a list that is short enough to be read whole, and is not stored in order. */
export function newestFirst<Item extends { id: string; createdAt: string }>(
  call: Call,
  query: PageQuery,
  path: string,
  items: readonly Item[],
) {
  const sorted = items
    .map((item): [string, Item] => [item.createdAt + item.id, item])
    .sort(([a], [b]) => (a < b ? 1 : -1));
  const scan = (after?: string) => sorted.filter(([key]) => after === undefined || key < after);
  return pageOf(call, query, { path, view: (item: Item) => item }, scan);
}

export function pageOf<Row, Item>(
  call: Call,
  query: PageQuery,
  { path, view, weigh }: Listing<Row, Item>,
  scan: (after?: string) => Iterable<[string, Row]>,
) {
  const { limit = 500, cursor } = query;
  let after = readCursor(call, path, cursor) as string | undefined;
  const items: Item[] = [];
  let read = 0;
  let weight = 0;
  for (const [position, row] of scan(after)) {
    if (weight > MOST_WEIGHT) return { items, next: urlAfter(call, path, query, after) };
    weight += weigh?.(row) ?? 0;
    const item = view(row);
    const isFull = ++read > MOST_READ || (item !== undefined && items.length === limit);
    if (isFull) return { items, next: urlAfter(call, path, query, after) };
    if (item !== undefined) items.push(item);
    after = position;
  }
  return { items };
}
