import { read, SSF, utils, type CellObject, type WorkBook } from '@e965/xlsx';
import { PlacetError } from '../errors.js';
import type { Grid } from './cells.js';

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
    const rows = Array.from(data, (row = []) => Array.from(row, (cell) => textOf(cell, date1904)));
    const whole: unknown = book.Sheets[name]?.['!fullref'];
    const isCut = typeof whole === 'string' && utils.decode_range(whole).e.r >= mostRows;
    return { name, rows, isCut };
  });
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
