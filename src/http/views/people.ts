import { z } from 'zod';
import { ACCOUNT_KINDS, type Account } from '../../contract/core/caller.js';
import { identifier, type Subject } from '../../contract/core/inputs.js';
import type { Rows } from '../../contract/core/table.js';
import { hierarchiesOf } from '../../contract/governance/consortium.js';
import { patientNow, subjectNow } from '../../contract/patients/merged-records.js';
import { patients } from '../../contract/patients/tables.js';
import { processors } from '../../contract/staff/tables.js';
import type { Call } from '../route.js';

export const appointmentView = z.object({ role: z.string(), institution: z.string() });

export const partyView = z
  .object({ kind: z.enum(ACCOUNT_KINDS), id: z.string(), name: z.string() })
  .meta({ id: 'Party' });

/** Only ever for the patient herself, or for a processor or an institution. */
export function viewParty(rows: Rows, { kind, id }: Account): z.output<typeof partyView> {
  if (kind === 'institution')
    return { kind, id, name: hierarchiesOf(rows).institution.node(id).label };
  if (kind === 'processor') return { kind, id, name: rows.get(processors, id)?.name ?? '' };
  const patient = patientNow(rows, id);
  return { kind, id: patient?.publicId ?? '', name: patient?.name ?? '' };
}

export const nameOfProcessor = (rows: Rows, id: string | undefined) =>
  id === undefined ? undefined : rows.get(processors, id)?.name;

/** The person at the keyboard, for whom an institution's own name would say too little. */
export const nameOf = (rows: Rows, account: Account) =>
  account.staff ?? viewParty(rows, account).name;

export const subjectView = z
  .object({
    id: z.string().optional(),
    identifier: identifier.optional(),
    erased: z.literal(true).optional(),
  })
  .meta({ id: 'Subject', description: 'A patient, as far as the caller already knows her' });

export function viewSubject(
  { node, me }: Pick<Call, 'node' | 'me'>,
  given: Subject,
): z.output<typeof subjectView> {
  const subject = subjectNow(node.mirror, given);
  const patient = node.mirror.get(patients, subject.patient);
  if (!patient) return { erased: true };
  const identifier = patient.identifiers[subject.identifier];
  if (me.kind === 'processor') return { identifier };
  return { id: patient.publicId, identifier: patient.home === me.id ? identifier : undefined };
}
