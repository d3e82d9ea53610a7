import { z } from 'zod';
import { identifier } from '../../contract/core/inputs.js';
import { identifiersOf } from '../../contract/patients/patients.js';
import { patients } from '../../contract/patients/tables.js';
import { CORRECTION_STATES, type Correction } from '../../contract/records/corrections.js';
import { assets } from '../../contract/records/tables.js';
import type { Call } from '../route.js';
import { instant, iso, isoIfSet } from './time.js';

export const correctionView = z
  .object({
    id: z.string(),
    state: z.enum(CORRECTION_STATES),
    asset: z.string(),
    record: z.string().optional().describe('Its FHIR type and id'),
    changed: z.boolean().describe('Whether the record has had a new version since'),
    institution: z.string().describe('The one that holds it'),
    patient: z
      .object({ name: z.string(), identifiers: z.array(identifier).readonly() })
      .optional()
      .describe('For her own institution'),
    reason: z.string(),
    withhold: z.boolean(),
    byDelegate: z.literal(true).optional(),
    note: z.string().optional().describe("The holder's answer"),
    createdAt: instant,
    closedAt: instant.optional(),
  })
  .meta({ id: 'Correction' });

export function viewCorrection(
  { node, me }: Call,
  id: string,
  correction: Correction,
): z.output<typeof correctionView> {
  const { holder, version, createdAt, closedAt, ...plain } = correction;
  const patient = node.mirror.get(patients, id);
  const isHome = me.kind === 'institution' && patient?.home === me.id;
  return {
    ...plain,
    changed: (node.mirror.get(assets, id, correction.asset)?.version ?? version) > version,
    institution: holder,
    patient: isHome ? { name: patient.name, identifiers: identifiersOf(patient) } : undefined,
    createdAt: iso(createdAt),
    closedAt: isoIfSet(closedAt),
  };
}
