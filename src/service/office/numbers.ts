// A patient's number in a table, before anything is done under it.
import type { Identifier } from '../../contract/core/inputs.js';
import { namesOf } from '../../contract/patients/details.js';
import { likenessOf } from '../../contract/patients/names.js';
import { isPlaceholder, isShared } from '../../contract/patients/numbering.js';
import { findPatient } from '../../contract/patients/patients.js';
import type { Row } from '../../table/sheet.js';
import { formerBearer, plainForms, withOtherZeros } from '../identity/numbers.js';
import type { Cells } from './cells.js';
import type { Desk } from './desk.js';

export const AS_TEXT = 'format the column as text, and enter it again';

/** Undefined for a row that has a problem, and for one that is passed over with a note. */
export function numberIn(
  row: Row<'identifier' | 'system'>,
  cells: Cells,
  desk: Desk,
): Identifier | undefined {
  const { mirror, erasures } = desk;
  const identifier = cells.identifier(row);
  if (!identifier) return undefined;
  const refuse = (message: string): undefined => {
    cells.refuse(row, 'identifier', message);
  };
  if (isPlaceholder(identifier)) refuse(`"${identifier.value}" stands for no number`);
  else if (isShared(mirror, identifier)) refuse('people share the numbers of this system');
  else if (findPatient(mirror, identifier)) return identifier;
  else if (erasures.ofNumbers([identifier, ...plainForms([identifier])]) !== undefined) {
    cells.passOver(row, 'erased', 'this patient was erased, so the row is passed over');
  } else return checkFormat(row, identifier, cells, desk);
  return undefined;
}

function checkFormat(
  row: Row<'identifier'>,
  identifier: Identifier,
  cells: Cells,
  { mirror }: Desk,
) {
  const [plain] = plainForms([identifier]);
  if (!plain) return identifier;
  const written = `a spreadsheet may have made ${identifier.value} of ${plain.value}`;
  if (/[.,]0{1,2}$/.test(identifier.value) || findPatient(mirror, plain)) {
    cells.refuse(row, 'identifier', `${written}; ${AS_TEXT}`);
    return undefined;
  }
  cells.note(row, 'identifier', written);
  return identifier;
}

/** Whether a row of a list of patients may enrol someone under a number that nobody has. */
export function mayEnrol(
  row: Row<'identifier'>,
  identifier: Identifier,
  name: string,
  cells: Cells,
  desk: Desk,
) {
  const { mirror, erasures, institution } = desk;
  if (findPatient(mirror, identifier)) return true;
  if (formerBearer(mirror, identifier)) {
    cells.passOver(
      row,
      'retired',
      'this number was retired; only an enrolment by hand gives it out again',
    );
    return false;
  }
  const others = withOtherZeros(identifier);
  if (erasures.ofNumbers(others) !== undefined) {
    cells.passOver(
      row,
      'erased',
      'but for its leading zeros, it is the number of a patient who was erased',
    );
    return false;
  }
  const [bearer] = others.flatMap((one) => findPatient(mirror, one) ?? []);
  if (!bearer) return true;
  const differs = "it differs from a patient's number only in its leading zeros";
  const isHer =
    bearer.home === institution && likenessOf([{ family: name }], namesOf(bearer)) === 'same';
  if (isHer) cells.refuse(row, 'identifier', `${differs}; ${AS_TEXT}`);
  else cells.note(row, 'identifier', differs);
  return !isHer;
}
