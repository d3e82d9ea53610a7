import Table from 'cli-table3';
import { inert } from './output.js';

export type Cell = string | number | undefined;

/** Each column's heading, with how to get its cell from an item. */
export type Columns<Item> = Readonly<Record<string, (item: Item) => Cell>>;

const EDGES = ['top', 'bottom'].flatMap((at) => [at, `${at}-mid`, `${at}-left`, `${at}-right`]);
const BORDERS = [...EDGES, 'left', 'left-mid', 'mid', 'mid-mid', 'right', 'right-mid'];

/** Without borders or wrapping, a row is one line for `grep` and an id can be copied whole. */
const PLAIN = {
  chars: { ...Object.fromEntries(BORDERS.map((border) => [border, ''])), middle: '  ' },
  style: { head: [], border: [], 'padding-left': 0, 'padding-right': 0 },
};

/** The library's layout takes quadratic time, so a long list is laid out in parts. */
const ROWS_AT_ONCE = 200;

/** The lines of a table, or none for no items. A column that is empty throughout is left out. */
export function table<Item>(items: readonly Item[], columns: Columns<Item>): string[] {
  if (items.length === 0) return [];
  const used = Object.entries(columns).filter(([, cell]) =>
    items.some((item) => (cell(item) ?? '') !== ''),
  );
  const head = used.map(([heading]) => heading.toUpperCase());
  return align([head, ...items.map((item) => used.map(([, cell]) => cell(item)))]);
}

/** The lines of one thing's fields, without those that it lacks. */
export function fields(values: Readonly<Record<string, Cell>>): string[] {
  return align(Object.entries(values).filter(([, value]) => (value ?? '') !== ''));
}

function align(cells: readonly (readonly Cell[])[]): string[] {
  const rows = cells.map((row) => row.map((cell) => inert(String(cell ?? ''))));
  // Every part is given the longest cell of each column, so that the parts line up.
  const longest = rows.reduce(
    (found, row) => found.map((cell, at) => longer(cell, row[at] ?? '')),
    rows[0] ?? [],
  );
  const lines: string[] = [];
  for (let at = 0; at < rows.length; at += ROWS_AT_ONCE) {
    const part = new Table(PLAIN);
    part.push([...longest], ...rows.slice(at, at + ROWS_AT_ONCE));
    lines.push(...part.toString().split('\n').slice(1));
  }
  return lines.map((line) => line.trimEnd());
}

const longer = (a: string, b: string) => (b.length > a.length ? b : a);
