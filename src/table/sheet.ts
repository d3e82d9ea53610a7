// Finds a table in a file: its header, wherever that is, and its rows by column.
import { invalid, PlacetError } from '../errors.js';
import type { Grid } from './grid.js';

const HEADER_WITHIN = 30;

/** Without case, accents, spaces or punctuation. */
export const plain = (text: string) =>
  text
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');

export interface Layout<Column extends string> {
  /** Each column, by its own name and by these. */
  readonly columns: Record<Column, string>;
  /** A header has one column from each list. */
  readonly required: readonly (readonly NoInfer<Column>[])[];
}

export interface Row<Column extends string> {
  /** Undefined for a cell that is empty or absent. */
  readonly cells: Partial<Record<Column, string>>;
  readonly place: (column?: Column) => string;
}

export interface Sheet<Column extends string> {
  readonly rows: Row<Column>[];
  /** The columns that have something in them, and that the layout does not know. */
  readonly unknown: { heading: string; letter: string }[];
}

export function sheetIn<Column extends string>(
  grids: readonly Grid[],
  layout: Layout<Column>,
): Sheet<Column> {
  const names = new Map(
    (Object.entries(layout.columns) as [Column, string][]).flatMap(([column, others]) =>
      [column, ...others.split(',')].map((name) => [plain(name), column] as const),
    ),
  );
  names.delete('');
  const columnsOf = (row: readonly string[]) => row.map((cell) => names.get(plain(cell)));
  const isHeader = (row: readonly string[]) =>
    layout.required.every((some) => columnsOf(row).some((one) => one && some.includes(one)));
  const found = grids.flatMap((grid) => {
    const at = grid.rows.slice(0, HEADER_WITHIN).findIndex(isHeader);
    return at === -1 ? [] : { ...grid, at };
  });

  const [grid, other] = found;
  if (!grid) {
    const wanted = layout.required.map((some) => some.map((one) => `"${one}"`).join(' or '));
    throw invalid('header', `no row has the columns ${wanted.join(', and ')}`);
  }
  if (other?.name !== undefined) {
    throw invalid(
      '--sheet',
      `is needed: ${found.map(({ name }) => name).join(' and ')} have such a table`,
    );
  }
  const header = grid.rows[grid.at] ?? [];
  const columns = columnsOf(header);
  const twice = columns.findIndex((one, index) => one && columns.indexOf(one) < index);
  if (twice !== -1) {
    const problem = `row ${grid.at + 1}, column ${letterOf(twice)}: "${columns[twice] ?? ''}" is there twice`;
    throw new PlacetError('invalid-input', problem);
  }

  const filled = new Set<number>();
  const rows = grid.rows.flatMap((written, index): Row<Column>[] => {
    const row = written.map(tidy);
    if (index <= grid.at || row.every((cell) => cell === '') || isHeader(row)) return [];
    const cells: Row<Column>['cells'] = {};
    for (const [at, cell] of row.entries()) {
      const column = columns[at];
      if (cell === '') continue;
      if (column) cells[column] = cell;
      else filled.add(at);
    }
    const place = (column?: Column) => {
      const at = column === undefined ? -1 : columns.indexOf(column);
      return `row ${index + 1}${at === -1 ? '' : `, column ${letterOf(at)} (${tidy(header[at] ?? '')})`}`;
    };
    return [{ cells, place }];
  });
  const unknown = [...filled].map((at) => ({
    heading: tidy(header[at] ?? ''),
    letter: letterOf(at),
  }));
  return { rows, unknown };
}

/** `="007"` is how a CSV file keeps its zeros from Excel. */
const tidy = (cell: string) =>
  cell
    .normalize('NFC')
    .replace(/[\u200b\ufeff]/g, '')
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .trim()
    .replace(/^="(.*)"$/, '$1');

const letterOf = (index: number): string =>
  (index >= 26 ? letterOf(Math.floor(index / 26) - 1) : '') +
  String.fromCharCode(65 + (index % 26));
