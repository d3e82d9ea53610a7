import { stringify } from 'csv-stringify/sync';
import type { FastifyReply } from 'fastify';
import { z } from 'zod';
import { sendFile } from './content.js';

export const INERT =
  'A cell that a spreadsheet would take for a formula begins with an apostrophe.';

export const csvQuery = z.strictObject({ separator: z.enum([',', ';']).optional() });

export type Columns<Row> = Record<string, (row: Row) => string | number | undefined>;

/** No text holds a separator that begins a formula under the other convention. */
const inert = (cell: unknown) =>
  typeof cell === 'string' ? cell.replace(/([,;\t\r\n][\s"]*)(?=[=+@-])/g, "$1'") : cell;

export function sendCsv<Row>(
  reply: FastifyReply,
  name: string,
  columns: Columns<Row>,
  rows: Iterable<Row> | AsyncIterable<Row>,
  { separator: delimiter }: z.output<typeof csvQuery>,
) {
  const options = {
    delimiter,
    record_delimiter: '\r\n',
    quoted_string: true,
    escape_formulas: true,
  };
  async function* lines() {
    yield stringify([Object.keys(columns)], { ...options, bom: true });
    for await (const row of rows) {
      yield stringify([Object.values(columns).map((cell) => inert(cell(row)))], options);
    }
  }
  return sendFile(reply, 'text/csv; charset=utf-8', name, lines());
}
