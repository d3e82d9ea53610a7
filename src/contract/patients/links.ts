// Records that may be one person's, and have not been merged. Until that is settled, what either
// refuses holds for both.
import type { Rows } from '../core/table.js';
import { patientNow } from './merged-records.js';
import { spellingsOf } from './numbering.js';
import { bearersOf, identifiersOf } from './patients.js';
import type { Patient } from './tables.js';

/** Those that a source has linked to hers, or that have her number in another spelling. */
function neighboursOf(rows: Rows, patient: Patient): Patient[] {
  const linked = (patient.linked ?? []).flatMap((id) => patientNow(rows, id) ?? []);
  const namesakes = identifiersOf(patient)
    .filter(({ system }) => spellingsOf(rows, system).length > 1)
    .flatMap((identifier) => bearersOf(rows, identifier))
    .filter(({ id }) => !patient.apart?.includes(id));
  return [...linked, ...namesakes];
}

/** All the other records that may be hers, however many links away. */
export function linkedTo(rows: Rows, patient: Patient): Patient[] {
  const found = new Map([[patient.id, patient]]);
  for (const one of found.values()) {
    for (const other of neighboursOf(rows, one)) {
      if (!found.has(other.id)) found.set(other.id, other);
    }
  }
  return [...found.values()].slice(1);
}
