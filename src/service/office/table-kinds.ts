// The four kinds of table, each as its columns and the commands that its rows come to.
import { hash } from 'node:crypto';
import { perTree, ROOT, type NewNode } from '../../consent/hierarchy.js';
import { namesOf } from '../../contract/identity/details.js';
import { likenessOf, type Likeness } from '../../contract/identity/names.js';
import { spelledOut } from '../../contract/identity/numbering.js';
import type { Identifier } from '../../contract/inputs.js';
import { findPatient, identifierKey } from '../../contract/people.js';
import { giveWay } from '../../input/give-way.js';
import { groupBy } from '../../input/group-by.js';
import { plain, type Layout, type Row } from '../../table/sheet.js';
import { oneOf, type Cells } from './cells.js';
import { mayEnrol, numberIn } from './numbers.js';
import type { Desk } from './office.js';
import type { Step } from './plan.js';

interface Kind<Column extends string> extends Layout<Column> {
  /** A column that was passed over could be the one that narrows a row. */
  readonly knowsAllColumns?: true;
  steps(rows: Row<Column>[], cells: Cells, desk: Desk): Step[] | Promise<Step[]>;
}
const kind = <Column extends string>(definition: Kind<Column>) => definition as Kind<string>;

const NAME = {
  name: 'full name, patient name, naam, nom',
  given: 'given name, first name, voornaam, vorname, prénom',
  family: 'family name, last name, surname, achternaam, nachname',
};
const IDENTIFIER = {
  identifier: `id, mrn, number, patient, patient id, patient number, patiëntnummer, patientennummer`,
  system: 'identifier system, systeem',
};

function nameIn(row: Row<keyof typeof NAME>, cells: Cells): string | undefined {
  const { name, given, family } = row.cells;
  if (name !== undefined || family === undefined) {
    // In German, "Name" beside "Vorname" is the family name.
    const whole = cells.required(row, 'name', String);
    return whole && given && !whole.includes(given) ? `${given} ${whole}` : whole;
  }
  return [given, cells.optional(row, 'family', String)].filter(Boolean).join(' ');
}

/** With a mistyped number, the row would be about someone else. */
function checkName(
  row: Row<keyof typeof NAME>,
  identifier: Identifier,
  cells: Cells,
  desk: Desk,
  enough: readonly Likeness[],
) {
  const { name, given, family } = row.cells;
  const known = findPatient(desk.mirror, identifier);
  if (known?.home !== desk.institution || (family ?? name) === undefined) return;
  const likeness = likenessOf([{ family: family ?? name ?? '' }], namesOf(known));
  const isRenamed =
    enough.includes('related') && likenessOf([{ family: given ?? '' }], namesOf(known)) === 'same';
  if (likeness === 'unknown' || isRenamed || enough.includes(likeness)) return;
  cells.refuse(
    row,
    family === undefined ? 'name' : 'family',
    `this number is that of "${known.name}"`,
  );
}

/** One for each key. Two rows with one key must be about one person. */
function people<T extends { key: string; name: string; row: Row<'name'> }>(all: T[], cells: Cells) {
  return [...groupBy(all, ({ key }) => key).values()].map((same) => {
    const [first] = same;
    const other = same.find(({ name }) => plain(name) !== plain(first.name));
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
    return people(all, cells).map(([{ identifier, name, row }]) => {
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
  steps(rows, cells, { hierarchies }) {
    const leaf = (text: string) => hierarchies.role.leaf(cells.node('role')(text.trim())).id;
    const all = rows.flatMap((row) => {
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
    return people(all, cells).map((same) => {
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

const readDecision = oneOf({
  grant: 'permit, allow, yes, ja, oui',
  revoke: 'deny, refuse, no, nee, nein, non',
  block: 'never',
  withdrawn: 'inactive, ingetrokken, widerrufen',
});

const consents = kind({
  columns: {
    ...IDENTIFIER,
    ...NAME,
    form: 'form id, form number, document, formulier',
    date: 'signed, signed on, date signed, datum',
    decision: 'effect, consent, toestemming, einwilligung',
    purpose: 'doel, zweck',
    role: 'rol, rolle',
    institution: 'instelling, einrichtung',
    dataType: 'data, gegevens, daten',
    from: 'start, valid from, van, von',
    to: 'end, until, valid until, valid to, tot, bis',
  },
  required: [['identifier'], ['date'], ['decision']],
  knowsAllColumns: true,
  steps(rows, cells, desk) {
    const { calendar, now } = desk;
    const all = rows.flatMap((row) => {
      const patient = numberIn(row, cells, desk);
      if (patient) checkName(row, patient, cells, desk, ['same']);
      const date = cells.required(
        row,
        'date',
        (text) => calendar.span('date', cells.day(text)).from,
      );
      const effect = cells.required(row, 'decision', readDecision);
      const [from, to] = (['from', 'to'] as const).map((end) =>
        cells.optional(row, end, cells.day),
      );
      const rule = { ...perTree((tree) => cells.optional(row, tree, cells.node(tree))), from, to };
      if (effect === 'withdrawn') cells.required(row, 'form', String);
      if (!patient || date === undefined || !effect) return [];
      const hasEnded = to !== undefined && calendar.span('to', to).to <= now;
      const rules = effect === 'withdrawn' || hasEnded ? [] : [{ effect, ...rule }];
      const key = `paper ${row.cells.form ?? hash('sha256', JSON.stringify([date, effect, rule]))}`;
      return { patient, key, date, active: effect !== 'withdrawn', rules, row };
    });
    // The rows of one form are one document, in which what she refused beats what she allowed.
    const forms = groupBy(all, ({ patient, key, date }) => JSON.stringify([patient, key, date]));
    return [...forms.values()].flatMap((lines): Step[] => {
      const [{ patient, key, date, row }] = lines;
      const rules = lines.flatMap((line) => line.rules);
      const ordered = rules.toSorted(
        (a, b) => Number(a.effect !== 'grant') - Number(b.effect !== 'grant'),
      );
      const active = lines.every((line) => line.active);
      const input = { patient, key, date, updatedAt: date, active, rules: ordered };
      const place = (field = '') => row.place(field === 'patient' ? 'identifier' : (field as 'to'));
      return [{ name: 'importConsent', input, place }];
    });
  },
});

export const TABLES = { patients, staff, hierarchy, consents };
