// What the kinds of table have in common.
import type { Identifier } from '../../contract/core/inputs.js';
import { namesOf } from '../../contract/patients/details.js';
import { likenessOf, type Likeness } from '../../contract/patients/names.js';
import { findPatient } from '../../contract/patients/patients.js';
import type { Layout, Row } from '../../table/sheet.js';
import type { Cells } from './cells.js';
import type { Desk } from './desk.js';
import type { Step } from './plan.js';

export interface Kind<Column extends string> extends Layout<Column> {
  /** A column that was passed over could be the one that narrows a row. */
  readonly knowsAllColumns?: true;
  /** Whether a row above the header is one of the table's own, as after sorting a whole sheet. */
  isMisplaced?(row: Row<Column>): boolean;
  steps(rows: Row<Column>[], cells: Cells, desk: Desk): Step[] | Promise<Step[]>;
}
export const kind = <Column extends string>(definition: Kind<Column>) => definition as Kind<string>;

export const NAME = {
  name: 'full name, patient name, naam, nom',
  given: 'given name, first name, voornaam, vorname, prénom',
  family: 'family name, last name, surname, achternaam, nachname',
};
export const IDENTIFIER = {
  identifier: `id, mrn, number, patient, patient id, patient number, patiëntnummer, patientennummer`,
  system: 'identifier system, systeem',
};

/** With a mistyped number, the row would be about someone else. */
export function checkName(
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
