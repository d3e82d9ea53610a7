import { z } from 'zod';
import {
  emergencies,
  FINDINGS,
  type Emergency,
  type Review,
} from '../../contract/emergencies/tables.js';
import { currentId, patientThen, subjectNow } from '../../contract/patients/merged-records.js';
import type { Call } from '../route.js';
import { partyView, subjectView, viewParty } from './people.js';
import { instant, iso, isoIfSet } from './time.js';

export const emergencyView = z.object({
  id: z.string().describe('Also that of its access'),
  processor: partyView,
  role: z.string(),
  institution: z.string(),
  reason: z.string().optional(),
  createdAt: instant,
  to: instant,
  finding: z.enum(FINDINGS).optional(),
  note: z.string().optional().describe("The reviewer's"),
});

export const reviewView = emergencyView
  .extend({
    state: z.enum(['open', 'closed']),
    patient: subjectView.optional().describe("Left out where the identifier was nobody's"),
    closedAt: instant.optional(),
    closedBy: z.string().optional(),
  })
  .meta({ id: 'EmergencyReview' });

export function viewEmergency(
  { node }: Call,
  row: Emergency | Review,
): z.output<typeof emergencyView> {
  const { id, requester, period, reason, finding, note } = row;
  const { role, institution } = requester;
  const processor = viewParty(node.mirror, { kind: 'processor', id: requester.processor });
  const times = { createdAt: iso(period.from), to: iso(period.to) };
  return { id, processor, role, institution, reason, ...times, finding, note };
}

export function viewReview(call: Call, review: Review): z.output<typeof reviewView> {
  const { mirror } = call.node;
  const { id, closed } = review;
  const subject = review.subject && subjectNow(mirror, review.subject);
  const patient = subject && patientThen(mirror, subject.patient);
  // Only what was written: whether she opted out, or cut it short, is not the institution's to see.
  const { reason, note } =
    (review.subject && mirror.get(emergencies, currentId(mirror, review.subject.patient), id)) ??
    review;
  return {
    ...viewEmergency(call, { ...review, reason, note }),
    state: closed ? 'closed' : 'open',
    patient:
      subject &&
      (patient ? { identifier: patient.identifiers[subject.identifier] } : { erased: true }),
    closedAt: isoIfSet(closed?.at),
    closedBy: closed?.staff,
  };
}
