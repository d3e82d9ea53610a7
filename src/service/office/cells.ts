// What the cells of one table mean. A cell that cannot be read becomes a problem with its place.
import { z } from 'zod';
import { ROOT, TREES, type Hierarchies, type Tree } from '../../consent/hierarchy.js';
import { dateText } from '../../consent/rule.js';
import type { Identifier } from '../../contract/core/inputs.js';
import { PlacetError } from '../../errors.js';
import type { Finding } from '../../fhir/consent/options.js';
import { groupBy } from '../../input/group-by.js';
import { readDay } from '../../table/dates.js';
import { plain, type Row } from '../../table/sheet.js';
import { isRounded } from '../identity/numbers.js';
import type { PassedOver } from './plan.js';

export const tableOptions = z.strictObject({
  system: z.string().max(512).optional().describe('Of the identifiers, if no column has it'),
  tree: z.enum(TREES).optional().describe('Of the nodes, if no column has it'),
  sheet: z.string().max(256).optional(),
  encoding: z.string().max(40).optional().describe('Of a CSV file that is not Unicode'),
  dateOrder: z.enum(['dmy', 'mdy']).optional(),
  until: dateText
    .optional()
    .describe('The end of a grant that was signed for someone of unknown age'),
  ignoreColumns: z.array(z.string().max(256)).max(256).optional(),
});
export type TableOptions = z.output<typeof tableOptions>;

const fault = (why: string) => new PlacetError('invalid-input', why);

export class Cells {
  readonly problems: Finding[] = [];
  readonly notes: Finding[] = [];
  /** The outcome of each row that comes to no step. */
  readonly passedOver: PassedOver[] = [];
  readonly #nodes = new Map<Tree, Map<string, string[]>>();

  constructor(
    private readonly hierarchies: Hierarchies,
    readonly options: TableOptions,
  ) {}

  /** Undefined for an empty cell, and for one with a problem. */
  optional<Column extends string, T>(row: Row<Column>, column: Column, read: (text: string) => T) {
    const text = row.cells[column];
    try {
      if (text !== undefined && /^#(N\/A|[A-Z/0]+[!?])$/.test(text)) throw fault(`it is ${text}`);
      return text === undefined ? undefined : read(text);
    } catch (error) {
      if (!(error instanceof PlacetError)) throw error;
      this.refuse(row, column, error.message);
      return undefined;
    }
  }

  required<Column extends string, T>(row: Row<Column>, column: Column, read: (text: string) => T) {
    if (row.cells[column] === undefined) this.refuse(row, column, `it has no ${column}`);
    return this.optional(row, column, read);
  }

  refuse<Column extends string>(row: Row<Column>, column: Column, message: string): void {
    this.problems.push({ path: row.place(column), message });
  }

  note<Column extends string>(row: Row<Column>, column: Column, message: string): void {
    this.notes.push({ path: row.place(column), message });
  }

  passOver(row: Row<'identifier'>, outcome: string, why: string): void {
    this.passedOver.push({ path: row.place(), outcome });
    this.note(row, 'identifier', why);
  }

  day = (text: string) => readDay(text, this.options.dateOrder);

  number = (text: string) => {
    if (!isRounded(text)) return text;
    throw fault(
      `a spreadsheet has rounded it to ${text}; format the column as text, and enter it again`,
    );
  };

  identifier(row: Row<'identifier' | 'system'>): Identifier | undefined {
    return this.required(row, 'identifier', (text) => {
      const [, own, value = text] = /^(.+?)\|(.+)$/.exec(text) ?? [];
      const system = own ?? row.cells.system ?? this.options.system;
      if (system === undefined) throw fault('its system is not known; give --system URI');
      return { system: system.trim(), value: this.number(value.trim()) };
    });
  }

  /** Reads a node's id or label, in any letter case. */
  node = (tree: Tree) => (text: string) => {
    if (this.hierarchies[tree].find(text)) return text;
    const [id, other] = this.#index(tree).get(plain(text)) ?? [];
    if (id !== undefined && other === undefined) return id;
    throw fault(other ? `"${text}" may be ${id} or ${other}` : `no ${tree} is called "${text}"`);
  };

  #index(tree: Tree): Map<string, string[]> {
    const known = this.#nodes.get(tree);
    if (known) return known;
    const names = this.hierarchies[tree].nodes.flatMap(({ id, label }) =>
      [...new Set([id, label, ...(id === ROOT ? ['all'] : [])].map(plain))].map((name) => ({
        name,
        id,
      })),
    );
    const groups = [...groupBy(names, ({ name }) => name)].filter(([name]) => name !== '');
    const index = new Map(groups.map(([name, all]) => [name, all.map(({ id }) => id)]));
    this.#nodes.set(tree, index);
    return index;
  }
}

export const oneOf =
  <Value extends string>(spellings: Record<Value, string>) =>
  (text: string): Value => {
    const all = Object.entries(spellings) as [Value, string][];
    const found = all.find(([own, others]) =>
      [own, ...others.split(',')].map(plain).includes(plain(text)),
    );
    if (found && plain(text) !== '') return found[0];
    throw fault(`"${text}" is not one of ${Object.keys(spellings).join(', ')}`);
  };
