// The cells of a CSV file or a workbook, as the text that a person sees in them.
import { parse } from 'csv-parse/sync';
import { invalid, PlacetError } from '../errors.js';
import { decodeAs } from '../input/bytes/code-page.js';
import { decodeText } from '../input/bytes/text.js';
import { chunksOf } from '../input/chunks.js';
import type { Grid } from './cells.js';

const SEPARATORS = [',', ';', '\t', '|'];
/** A zip archive, and the container of Excel's older files. */
const WORKBOOK = /^(504b0304|d0cf11e0)/;

const PORTION_CHARACTERS = 200_000;

export const isWorkbook = (bytes: Buffer) => WORKBOOK.test(bytes.toString('hex', 0, 4));

/** {@link gridsOf} for another process, which can take the rows a portion of JSON at a time. */
export async function portionsOf(bytes: Buffer, mostRows: number, encoding?: string) {
  const sizeOf = (row: readonly string[]) => row.reduce((sum, { length }) => sum + length + 8, 8);
  const most = { items: Infinity, bytes: PORTION_CHARACTERS };
  return (await gridsOf(bytes, mostRows, encoding)).map(({ rows, ...grid }) => ({
    ...grid,
    // One more shows that there are too many.
    portions: Array.from(chunksOf(rows.slice(0, mostRows + 1), sizeOf, most), (some) =>
      JSON.stringify(some),
    ),
  }));
}

/** Each way to read a file: its sheets, or its text under each separator that parses. */
export async function gridsOf(bytes: Buffer, mostRows: number, encoding?: string): Promise<Grid[]> {
  if (isWorkbook(bytes)) {
    return (await import('./workbook.js')).sheetsOf(bytes, mostRows);
  }
  const text = textOf(bytes, encoding);
  const declared = /^sep=(.)[\r\n]/i.exec(text)?.[1];
  const failures: unknown[] = [];
  const grids = (declared ? [declared] : SEPARATORS).flatMap((delimiter) => {
    try {
      const lenient = { relax_column_count: true, relax_quotes: true, ltrim: delimiter !== '\t' };
      const rows = parse(text, { delimiter, record_delimiter: ['\r\n', '\n', '\r'], ...lenient });
      return { rows, separator: delimiter };
    } catch (error) {
      failures.push(error);
      return [];
    }
  });
  const [failure] = failures;
  const isSplit = grids.some(({ rows }) => rows.some((row) => row.length > 1));
  if (isSplit || !(failure instanceof Error)) return grids;
  throw new PlacetError('invalid-input', failure.message);
}

/** A code page cannot be told from its bytes, and a wrong guess would change names. */
function textOf(bytes: Buffer, encoding?: string): string {
  try {
    return decodeText(bytes);
  } catch {
    if (encoding !== undefined) return decodeAs(bytes, encoding);
    const before = bytes.toString().split('\ufffd')[0] ?? '';
    const why = 'is not UTF-8; give --encoding, such as windows-1252 for Excel in Western Europe';
    throw invalid(`line ${before.split(/\r\n?|\n/).length}`, why);
  }
}
