import { invalid, isRefusal, PlacetError } from '../../errors.js';
import type { Finding } from '../../fhir/consent/options.js';
import { inSlices, mapInSlices } from '../../input/give-way.js';
import type { Grid } from '../../table/cells.js';
import { gridsOf, isWorkbook } from '../../table/grid.js';
import { plain, sheetIn } from '../../table/sheet.js';
import { uploads } from '../isolation/isolated.js';
import { Cells, type TableOptions } from './cells.js';
import type { Desk } from './desk.js';
import type { Plan } from './plan.js';
import { TABLES } from './table-kinds.js';

/** Text of this size takes a few milliseconds, whatever is in it. */
const READ_HERE_BYTES = 16_384;

async function readGrids(bytes: Buffer, mostRows: number, encoding?: string): Promise<Grid[]> {
  if (bytes.length <= READ_HERE_BYTES && !isWorkbook(bytes))
    return gridsOf(bytes, mostRows, encoding);
  const grids: Grid[] = [];
  for (const { portions, ...grid } of await uploads.run('table', { bytes, mostRows, encoding })) {
    const rows = await mapInSlices(portions, (json) => JSON.parse(json) as string[][]);
    grids.push({ ...grid, rows: rows.flat() });
  }
  return grids;
}

export async function planTable(
  desk: Desk,
  name: keyof typeof TABLES,
  bytes: Buffer,
  options: TableOptions,
): Promise<Plan> {
  const table = TABLES[name];
  const { tableRows } = desk.limits;
  try {
    const all = await readGrids(bytes, tableRows, options.encoding);
    if (all.some(({ rows }) => rows.length > tableRows)) {
      throw new PlacetError('too-large', `it is over the limit tableRows (${tableRows})`);
    }
    const grids = all.filter(
      (grid) => plain(grid.name ?? '') === plain(options.sheet ?? grid.name ?? ''),
    );
    if (grids.length === 0) throw invalid('--sheet', 'the file has no sheet of this name');
    const sheet = await inSlices(sheetIn(grids, table));
    const { rows, unknown } = sheet;
    const cells = new Cells(desk.hierarchies, options);
    for (const row of sheet.above) {
      const findings = table.isMisplaced?.(row) ? cells.problems : cells.notes;
      findings.push({ path: row.place(), message: 'it is above the header, so it is not read' });
    }
    cells.notes.push(...unread(all, sheet.grid, tableRows));
    const steps = await table.steps(rows, cells, { ...desk, until: options.until });

    const ignored = (options.ignoreColumns ?? []).map(plain);
    const passedOver = unknown
      .filter(({ heading, letter }) => !ignored.includes(plain(heading) || plain(letter)))
      .map(({ heading, letter }) => ({
        path: `column ${letter}`,
        message: heading ? `"${heading}" is not a column of ${name}` : 'it has no heading',
        option: `--ignore-column "${heading || letter}"`,
        // Cells past the header are what a separator within a name leaves.
        isProblem: table.knowsAllColumns ?? heading === '',
      }));
    const those = (wanted: boolean) =>
      passedOver.flatMap(({ isProblem, ...found }) => (isProblem === wanted ? found : []));
    const problems = [...those(true), ...cells.problems];
    const notes = [...those(false), ...cells.notes];
    return {
      steps: problems.length > 0 ? [] : steps,
      problems,
      notes,
      passedOver: cells.passedOver.map((one) => ({ ...one, isDocument: name === 'consents' })),
    };
  } catch (error) {
    if (!isRefusal(error)) throw error;
    return { steps: [], problems: [{ path: 'file', message: error.message }], notes: [] };
  }
}

/** What a workbook has beside the table. */
function unread(all: readonly Grid[], read: Grid, mostRows: number): Finding[] {
  const others = all
    .filter((grid) => grid !== read && grid.rows.some((row) => row.some((cell) => cell.trim())))
    .flatMap(({ name }) => name ?? [])
    .map((name) => ({ path: `sheet ${name}`, message: 'it is not read', option: '--sheet' }));
  const message = `what it has after row ${mostRows} is not read (limit tableRows)`;
  return read.isCut ? [...others, { path: `sheet ${read.name ?? ''}`, message }] : others;
}
