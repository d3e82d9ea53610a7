import { z } from 'zod';
import { dateText } from '../../consent/rule.js';
import { invalid } from '../../errors.js';
import type { Context } from '../core/context.js';
import { AT_ONCE, schedule } from '../core/tasks.js';
import { processorById } from '../staff/roles.js';
import { accessTerms, lapseOf, noteOn, openAccess, refusalOf } from './access.js';
import type { Selection } from './selection.js';
import { cohortLists, type Access } from './tables.js';

const kind = z.strictObject({
  resourceType: z.string().max(64),
  dataFrom: dateText.optional(),
  dataTo: dateText.optional(),
});

export const cohortInput = accessTerms.extend({
  criteria: z
    .strictObject({ kinds: z.array(kind).min(1).max(8), sealedCodes: z.string().max(1 << 18) })
    .optional(),
});

export function openCohort(
  context: Context,
  input: z.output<typeof cohortInput>,
  use?: Access['use'],
) {
  const { state, me, now: createdAt } = context;
  const { criteria: given, ...terms } = input;
  if ((given ?? use) && terms.from !== undefined) {
    throw invalid('from', 'a count, or a cohort with criteria, is of what is shared now');
  }
  const criteria = given && {
    ...given,
    kinds: given.kinds.map((one, at) => read(context, one, at)),
  };
  const rest = { kind: 'cohort', state: 'running', createdAt, criteria, use } as const;
  const access = openAccess(context, terms, rest);
  const lapse = lapseOf(context, access);
  if (lapse) throw refusalOf(access, lapse);
  const task = { kind: 'cohort', processor: me, access: access.id } as const;
  schedule(state, processorById(state, me).home, task, AT_ONCE);
  if (use !== 'feed') state.append(cohortLists, me, access.id);
  context.record(noteOn(access));
  return { id: access.id };
}

function read({ calendar }: Context, given: z.output<typeof kind>, index: number): Selection {
  const { resourceType, dataFrom, dataTo } = given;
  if ((dataFrom ?? dataTo) === undefined) return { types: [resourceType] };
  const at = `criteria[${index}]`;
  const period = calendar.period([`${at}.dataFrom`, `${at}.dataTo`], dataFrom, dataTo);
  return { types: [resourceType], dates: [{ ...period, prefix: 'eq' }] };
}
