// Finds a table in a file: its header, wherever that is, and its rows by column.
import { invalid, PlacetError } from '../errors.js';
import type { Steps } from '../input/steps.js';
import type { Grid } from './cells.js';

const HEADER_WITHIN = 30;
/** As in Excel. */
const MOST_COLUMNS = 16_384;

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
  readonly grid: Grid;
  readonly rows: Row<Column>[];
  /** Those before the header, such as a title. */
  readonly above: Row<Column>[];
  /** The columns that have something in them, and that the layout does not know. */
  readonly unknown: { heading: string; letter: string }[];
}

export function* sheetIn<Column extends string>(
  grids: readonly Grid[],
  layout: Layout<Column>,
): Steps<Sheet<Column>> {
  const names = new Map(
    (Object.entries(layout.columns) as [Column, string][]).flatMap(([column, others]) =>
      [column, ...others.split(',')].map((name) => [plain(name), column] as const),
    ),
  );
  names.delete('');
  const columnsOf = (row: readonly string[]) =>
    row.slice(0, MOST_COLUMNS).map((cell) => names.get(plain(cell)));
  const isHeader = (row: readonly string[]) => {
    const own = columnsOf(row);
    return layout.required.every((some) => own.some((one) => one && some.includes(one)));
  };
  const found = grids.flatMap((grid) => {
    const at = grid.rows.slice(0, HEADER_WITHIN).findIndex(isHeader);
    return at === -1 ? [] : { grid, at };
  });

  const [first, other] = found;
  if (!first) {
    const wanted = layout.required.map((some) => some.map((one) => `"${one}"`).join(' or '));
    throw invalid('header', `no row has the columns ${wanted.join(', and ')}`);
  }
  if (other?.grid.name !== undefined) {
    const sheets = found.map(({ grid }) => grid.name).join(' and ');
    throw invalid('--sheet', `is needed: ${sheets} have such a table`);
  }
  const { grid, at: headerAt } = first;
  const header = grid.rows[headerAt] ?? [];
  const columns = columnsOf(header);
  const letterAt = (at: number) => letterOf(grid.columns?.[at] ?? at);
  const twice = columns.findIndex((one, index) => one && columns.indexOf(one) < index);
  if (twice !== -1) {
    const problem = `row ${headerAt + 1}, column ${letterAt(twice)}: "${columns[twice] ?? ''}" is there twice`;
    throw new PlacetError('invalid-input', problem);
  }

  const filled = new Set<number>();
  const rows: Row<Column>[] = [];
  const above: Row<Column>[] = [];
  for (const [index, written] of grid.rows.entries()) {
    yield;
    if (written.length > MOST_COLUMNS) {
      throw invalid(`row ${index + 1}`, `it has more than ${MOST_COLUMNS} columns`, 'too-large');
    }
    const row = written.map(tidy);
    if (row.every((cell) => cell === '') || (index === 0 && /^sep=/i.test(row[0] ?? ''))) continue;
    if (written.some((cell) => holdsRows(cell, grid, columns.filter(Boolean).length))) {
      throw invalid(`row ${index + 1}`, 'a quotation mark in it has made one cell of several rows');
    }
    if (isHeader(row)) {
      const own = columnsOf(row);
      if ([...own, ...columns].every((_, at) => own[at] === columns[at])) continue;
      throw invalid(`row ${index + 1}`, 'a table with other columns begins here; import it apart');
    }
    const cells: Row<Column>['cells'] = {};
    for (const [at, cell] of row.entries()) {
      const column = columns[at];
      if (cell === '') continue;
      if (column) cells[column] = cell;
      else if (index > headerAt) filled.add(at);
    }
    const place = (column?: Column) => {
      const at = column === undefined ? -1 : columns.indexOf(column);
      return `row ${index + 1}${at === -1 ? '' : `, column ${letterAt(at)} (${tidy(header[at] ?? '')})`}`;
    };
    (index > headerAt ? rows : above).push({ cells, place });
  }
  const unknown = [...filled].map((at) => ({
    heading: tidy(header[at] ?? ''),
    letter: letterAt(at),
  }));
  return { grid, rows, above, unknown };
}

/** Two stray quotation marks take in the rest of one row, all rows between, and part of another. */
function holdsRows(cell: string, { separator }: Grid, columns: number): boolean {
  if (separator === undefined || !/[\r\n]/.test(cell)) return false;
  const lines = cell.split(/\r\n?|\n/).filter((line) => line !== '');
  return cell.split(separator).length - 1 >= Math.max(1, lines.length - 1) * (columns - 1);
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
