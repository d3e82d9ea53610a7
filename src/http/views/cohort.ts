import { z } from 'zod';
import { perTree } from '../../consent/hierarchy.js';
import type { Access } from '../../contract/access/tables.js';
import { consortiumOf } from '../../contract/governance/consortium.js';
import type { Call } from '../route.js';
import { instant, iso, periodFields, viewPeriod } from './time.js';

/** Candidates are decided a page at a time, so exact steps would count those left out of each. */
const STEP = 100;

export const cohortView = z
  .object({
    id: z.string().describe('Of its access'),
    kind: z.enum(['cohort', 'count', 'feed']),
    state: z.enum(['running', 'done']),
    ...perTree(() => z.string()),
    ...periodFields,
    criteria: z
      .array(z.object({ resourceType: z.string(), codes: z.array(z.string()) }))
      .optional(),
    patients: z
      .number()
      .int()
      .optional()
      .describe('Taken in when it ran; until done, in whole hundreds. A count is rounded.'),
    fewerThan: z.number().int().optional().describe('In place of a count that is small, or none'),
    incomplete: z.literal(true).optional().describe("Some holder's records could not be tested"),
    createdAt: instant,
  })
  .meta({ id: 'Cohort' });

export function viewCohort({ node }: Call, access: Access): z.output<typeof cohortView> {
  const { id, state, dataType, period, incomplete, createdAt = 0 } = access;
  const { processor, ...capacity } = access.requester;
  const codes = node.cohorts.codesOf(access);
  const criteria = access.criteria?.kinds.map(({ types = [] }, index) => ({
    resourceType: types.join(),
    codes: (codes?.[index] ?? []).map(({ system, code }) =>
      [system, code].filter(Boolean).join('|'),
    ),
  }));
  return {
    id,
    kind: access.use ?? 'cohort',
    state,
    ...capacity,
    dataType,
    criteria,
    ...sizeOf(access, consortiumOf(node.mirror).limits.smallestCount),
    incomplete,
    ...viewPeriod(period),
    createdAt: iso(createdAt),
  };
}

function sizeOf({ state, use, included = 0 }: Access, smallest: number) {
  const isDone = state === 'done';
  if (use !== 'count') return { patients: isDone ? included : included - (included % STEP) };
  if (!isDone) return {};
  if (included < smallest) return { fewerThan: smallest };
  return { patients: Math.round(included / smallest) * smallest };
}
