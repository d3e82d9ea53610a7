import { z } from 'zod';
import { perTree } from '../../consent/hierarchy.js';
import type { Access } from '../../contract/tables.js';
import { instant, iso, periodFields, viewPeriod } from './time.js';

/** Candidates are decided a page at a time, so exact steps would count those left out of each. */
const STEP = 100;

export const cohortView = z
  .object({
    id: z.string().describe('Of its access'),
    state: z.enum(['running', 'done']),
    ...perTree(() => z.string()),
    ...periodFields,
    patients: z.number().int().describe('Taken in when it ran; until done, in whole hundreds'),
    createdAt: instant,
  })
  .meta({ id: 'Cohort' });

export function viewCohort(access: Access, createdAt: number): z.output<typeof cohortView> {
  const { id, state, dataType, period, included = 0 } = access;
  const { processor, ...capacity } = access.requester;
  const patients = state === 'done' ? included : included - (included % STEP);
  const times = { ...viewPeriod(period), createdAt: iso(createdAt) };
  return { id, state, ...capacity, dataType, patients, ...times };
}
