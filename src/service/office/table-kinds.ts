// The kinds of table, each as its columns and the commands that its rows come to.
import { ROOT, type NewNode } from '../../consent/hierarchy.js';
import { spelledOut } from '../../contract/patients/numbering.js';
import { identifierKey } from '../../contract/patients/patients.js';
import { giveWay, mapInSlices } from '../../input/give-way.js';
import { groupBy } from '../../input/group-by.js';
import { plain, type Row } from '../../table/sheet.js';
import { oneOf, type Cells } from './cells.js';
import { checkName, IDENTIFIER, kind, NAME } from './columns.js';
import { mayEnrol, numberIn } from './numbers.js';
import { consents } from './paper-forms.js';
import type { Step } from './plan.js';

function nameIn(row: Row<keyof typeof NAME>, cells: Cells): string | undefined {
  const { name, given, family } = row.cells;
  if (name !== undefined || family === undefined) {
    // In German, "Name" beside "Vorname" is the family name.
    const whole = cells.required(row, 'name', String);
    return whole && given && !whole.includes(given) ? `${given} ${whole}` : whole;
  }
  return [given, cells.optional(row, 'family', String)].filter(Boolean).join(' ');
}

/** One for each key. Two rows with one key must be about one person. */
function people<T extends { key: string; name: string; row: Row<'name'> }>(all: T[], cells: Cells) {
  return mapInSlices(groupBy(all, ({ key }) => key).values(), (same) => {
    const [first] = same;
    const other = same.find(({ name }) => name !== first.name && plain(name) !== plain(first.name));
    if (other)
      cells.refuse(other.row, 'name', `${first.row.place()} has this number, for another name`);
    return same;
  });
}

const patients = kind({
  columns: { ...IDENTIFIER, ...NAME },
  required: [['identifier'], ['name', 'family']],
  async steps(rows, cells, desk) {
    const all = [];
    for (const row of rows) {
      await giveWay();
      const [identifier, name] = [numberIn(row, cells, desk), nameIn(row, cells)];
      if (!identifier || !name || !mayEnrol(row, identifier, name, cells, desk)) continue;
      // The row changes nothing of someone who is enrolled, so a new family name is no matter.
      checkName(row, identifier, cells, desk, ['same', 'related']);
      const [spelled = identifier] = spelledOut(desk.mirror, identifier).sort((a, b) =>
        a.system < b.system ? -1 : 1,
      );
      all.push({ key: identifierKey(spelled), identifier, name, row });
    }
    return mapInSlices(await people(all, cells), ([{ identifier, name, row }]): Step => {
      const input = { identifiers: [identifier], name, aliases: [] };
      return { name: 'importPatient', input, place: () => row.place('identifier') };
    });
  },
});

const staff = kind({
  columns: {
    number:
      'id, staff id, staff number, employee id, employee number, personeelsnummer, personalnummer',
    role: 'roles, rol, rollen, rolle, functie, funktion',
    ...NAME,
  },
  required: [['role'], ['name', 'family']],
  async steps(rows, cells, { hierarchies }) {
    const leaf = (text: string) => hierarchies.role.leaf(cells.node('role')(text.trim())).id;
    const all = await mapInSlices(rows, (row) => {
      const [name, number] = [nameIn(row, cells), cells.optional(row, 'number', cells.number)];
      const roles = cells.optional(row, 'role', (text) =>
        text
          .split(/[,;]/)
          .filter((one) => one.trim())
          .map(leaf),
      );
      return name
        ? { key: number ? `number ${number}` : `name ${plain(name)}`, name, roles, row }
        : [];
    });
    return mapInSlices(await people(all.flat(), cells), (same): Step => {
      const [{ key, name, row }, namesake] = same;
      if (namesake && key.startsWith('name')) {
        cells.refuse(
          namesake.row,
          'name',
          `${row.place()} has this name too; add a column "number"`,
        );
      }
      const input = { key, name, roles: same.flatMap(({ roles = [] }) => roles) };
      return { name: 'importProcessor', input, place: () => row.place('name') };
    });
  },
});

const readTree = oneOf({
  role: 'roles',
  institution: 'institutions',
  purpose: 'purposes',
  dataType: 'data types',
});

const hierarchy = kind({
  columns: { tree: 'hierarchy', id: 'code', parent: 'parent id, under', label: 'name, naam' },
  required: [['id'], ['parent']],
  steps(rows, cells, { hierarchies }) {
    const all = rows.flatMap((row) => {
      const { tree: given } = cells.options;
      const tree =
        row.cells.tree === undefined && given ? given : cells.required(row, 'tree', readTree);
      const id = cells.required(row, 'id', String);
      return tree && id ? { tree, id, row } : [];
    });
    return [...groupBy(all, ({ tree }) => tree)].flatMap(([tree, listed]): Step[] => {
      const inFile = new Map(listed.map(({ id }) => [id.toLowerCase(), id]));
      const parentOf = (text: string) => inFile.get(text.toLowerCase()) ?? cells.node(tree)(text);
      const nodes = listed.map(({ id, row }): NewNode => {
        return {
          id,
          parent: cells.optional(row, 'parent', parentOf) ?? ROOT,
          label: row.cells.label,
        };
      });
      const isKnown = ({ id, parent }: NewNode) => hierarchies[tree].find(id)?.parent === parent;
      const place = (_field?: string, message = '') =>
        listed.find(({ id }) => message.includes(`: "${id}"`))?.row.place('id') ??
        `the ${tree} rows`;
      return nodes.every(isKnown)
        ? []
        : [{ name: 'extendHierarchy', input: { tree, nodes }, place }];
    });
  },
});

export const TABLES = { patients, staff, hierarchy, consents };
