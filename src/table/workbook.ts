import { read, SSF, utils, type CellObject, type WorkBook } from '@e965/xlsx';
import { PlacetError } from '../errors.js';
import type { Grid } from './cells.js';

const MOST_CELLS = 20_000_000;

/** The part of the library's formatter that it leaves untyped. */
const formats = SSF as {
  is_date(format: string): boolean;
  format(format: string, value: number, options: { date1904: boolean }): string;
};

export function sheetsOf(bytes: Buffer, mostRows: number): Grid[] {
  let book: WorkBook;
  try {
    book = read(bytes, { dense: true, cellNF: true, cellFormula: false, sheetRows: mostRows + 1 });
  } catch (cause) {
    const problem = 'the workbook is damaged, or has a password';
    throw new PlacetError('invalid-input', problem, { cause });
  }
  const date1904 = book.Workbook?.WBProps?.date1904 ?? false;
  return book.SheetNames.map((name) => {
    const data: (CellObject[] | undefined)[] = book.Sheets[name]?.['!data'] ?? [];
    const { rows, columns } = withoutEmptyColumns(data, (cell) => textOf(cell, date1904));
    const whole: unknown = book.Sheets[name]?.['!fullref'];
    const isCut = typeof whole === 'string' && utils.decode_range(whole).e.r >= mostRows;
    return { name, rows, columns, isCut };
  });
}

/** One cell far to the right makes a row long, so rows are read by the cells that they have. */
function withoutEmptyColumns(
  data: (CellObject[] | undefined)[],
  read: (cell: CellObject) => string,
) {
  const filled = Array.from(data, (row = []) =>
    Object.entries(row)
      .map(([at, cell]) => [Number(at), read(cell)] as const)
      .filter(([, text]) => text !== ''),
  );
  const columns = [...new Set(filled.flatMap((row) => row.map(([at]) => at)))].sort(
    (a, b) => a - b,
  );
  if (filled.length * columns.length > MOST_CELLS) {
    throw new PlacetError('too-large', `a sheet has more than ${MOST_CELLS} cells`);
  }
  const rows = filled.map((row) => {
    const texts = new Map(row);
    return row.length === 0 ? [] : columns.map((at) => texts.get(at) ?? '');
  });
  return { rows, columns };
}

function textOf(cell: CellObject | undefined, date1904: boolean): string {
  const { t: type, v: value, w: shown, z: format } = cell ?? {};
  if (type !== 'n' || typeof value !== 'number') return shown ?? String(value ?? '');
  if (formats.is_date(String(format))) return formats.format('yyyy-mm-dd', value, { date1904 });
  // Excel keeps 15 digits, and has turned any further ones into zeros.
  if (value >= 1e15) return value.toExponential();
  // A format such as 000000 is how a sheet keeps an identifier's leading zeros.
  return /^[0\\\s.-]+$/.test(String(format)) &&
    Number.isInteger(value) &&
    !String(format).endsWith('.00')
    ? (shown ?? '')
    : String(value);
}
