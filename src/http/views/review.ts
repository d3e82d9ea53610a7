import { z } from 'zod';
import { identifier } from '../../contract/core/inputs.js';
import { CONFLICTS } from '../../contract/patients/matching.js';
import { currentId, patientNow } from '../../contract/patients/merged-records.js';
import { identifiersOf } from '../../contract/patients/patients.js';
import {
  ANSWERS,
  DOUBTS,
  waitingIn,
  type RecordReview,
} from '../../contract/records/retractions.js';
import type { Asset } from '../../contract/records/tables.js';
import { subjectOf } from '../../fhir/resources/patient.js';
import type { Resource } from '../../fhir/resources/resource.js';
import type { Review } from '../../service/identity/held-back.js';
import { detailsOf } from '../../service/identity/on-file.js';
import type { Call } from '../route.js';
import { instant, iso, periodFields, viewPeriod } from './time.js';

const personView = z.object({
  name: z.string().optional(),
  birthDate: z.string().optional(),
  identifiers: z.array(identifier).readonly().optional(),
});

export const reviewView = z
  .object({
    id: z.string(),
    kind: z.enum(['patient', 'records']),
    conflict: z.enum([...CONFLICTS, ...DOUBTS]),
    state: z.enum(['open', 'answered']),
    createdAt: instant,
    incoming: personView
      .extend({ source: z.string(), record: z.string().optional() })
      .optional()
      .describe('The Patient that an import held back'),
    patients: z
      .array(
        personView.extend({
          elsewhere: z
            .literal(true)
            .optional()
            .describe("Another member's, of whom nothing is shown"),
        }),
      )
      .describe(
        'The first is who "same-person" means. For records, the second is who "another-person" means.',
      ),
    resources: z.number().int().describe('How many wait'),
    records: z
      .array(
        z.object({
          id: z.string(),
          record: z.string().optional(),
          subject: z.string().optional().describe('Whom it names'),
          date: z.object(periodFields).optional(),
          addedAt: instant,
          addedByPatient: z.literal(true).optional(),
        }),
      )
      .optional(),
    answer: z.enum(ANSWERS).optional(),
    answeredAt: instant.optional(),
    answeredBy: z.string().optional(),
  })
  .meta({ id: 'Review' });
type ReviewView = z.output<typeof reviewView>;

/** A review shows so many records. The next ones show once those are answered. */
const RECORDS_SHOWN = 200;

function viewPatient({ node, me }: Call, id: string): ReviewView['patients'][number] {
  const patient = patientNow(node.mirror, id);
  if (patient?.home !== me.id) return { elsewhere: true };
  const { birthDate } = detailsOf(node.replica, patient) ?? {};
  return { name: patient.name, birthDate, identifiers: identifiersOf(patient) };
}

export function viewHeldBack(call: Call, review: Review): ReviewView {
  const { id, conflict, person, answered } = review;
  return {
    id,
    kind: 'patient',
    conflict,
    state: answered ? 'answered' : 'open',
    createdAt: iso(review.createdAt),
    incoming: person,
    patients: review.with.map(({ patient }) => viewPatient(call, patient)),
    resources: call.node.reviews.heldBackAt(call.me.id).count(review),
    answer: answered?.answer,
    answeredAt: answered && iso(answered.at),
    answeredBy: answered?.staff,
  };
}

/** Undefined once none of its records waits. */
export function viewRecordReview(call: Call, review: RecordReview): ReviewView | undefined {
  const { id, doubt, patient, other } = review;
  const waiting = waitingIn(call.node.mirror, review);
  if (waiting.length === 0) return undefined;
  return {
    id,
    kind: 'records',
    conflict: doubt,
    state: 'open',
    createdAt: iso(review.createdAt),
    patients: [patient, other ?? []].flat().map((one) => viewPatient(call, one)),
    resources: waiting.length,
    records: waiting.slice(0, RECORDS_SHOWN).map((asset) => ({
      id: asset.id,
      record: asset.fhir?.record,
      subject: subjectIn(call, currentId(call.node.mirror, patient), asset),
      date: asset.date && viewPeriod(asset.date),
      addedAt: iso(asset.addedAt),
      addedByPatient: asset.own,
    })),
  };
}

/** The institution sent this itself. What she has added it never sees. */
function subjectIn({ node }: Call, patient: string, asset: Asset): string | undefined {
  const { fhir, own, blob, origin = patient } = asset;
  const content = fhir && !own ? node.replica.vault.find(origin, blob) : undefined;
  const subject = content && subjectOf(JSON.parse(content.toString()) as Resource);
  if (subject?.kind === 'identifier')
    return `${subject.identifier.system}|${subject.identifier.value}`;
  return subject?.kind === 'reference' ? subject.reference : undefined;
}
