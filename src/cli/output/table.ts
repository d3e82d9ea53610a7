import stringWidth from 'string-width';
import { inert } from './output.js';

export type Cell = string | number | undefined;

/** Each column's heading, with how to get its cell from an item. */
export type Columns<Item> = Readonly<Record<string, (item: Item) => Cell>>;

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

/** Without borders or wrapping, a row is one line for `grep` and an id can be copied whole. */
function align(cells: readonly (readonly Cell[])[]): string[] {
  const rows = cells.map((row) =>
    row
      .map((cell) => inert(String(cell ?? '')))
      .map((text) => ({ text, width: stringWidth(text) })),
  );
  const widths = rows.reduce<number[]>(
    (widest, row) => row.map(({ width }, at) => Math.max(width, widest[at] ?? 0)),
    [],
  );
  return rows.map((row) =>
    row
      .map(({ text, width }, at) => text + ' '.repeat((widths[at] ?? 0) - width))
      .join('  ')
      .trimEnd(),
  );
}
