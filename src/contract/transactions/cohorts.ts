// Requests for the data of many patients. The asking node then brings the candidates that the index
// gives to `decideCohort`, a page at a time.
import { z } from 'zod';
import { nodeId } from '../../consent/hierarchy.js';
import { dateText, opaqueId } from '../../consent/rule.js';
import { invalid, PlacetError } from '../../errors.js';
import { accessTerms, lapseOf, noteOn, openAccess, ownAccess, refusalOf } from '../access.js';
import type { Disclosed } from '../access.js';
import { processorById } from '../people.js';
import { AT_ONCE, schedule, unschedule } from '../schedule.js';
import type { Selection } from '../selection.js';
import { feeds, studyById } from '../studies.js';
import * as table from '../tables.js';
import type { Access } from '../tables.js';
import { ForeignCaller, speaksFor, transaction, type Context } from '../transaction.js';
import { Verdict } from '../verdict.js';

const kind = z.strictObject({
  resourceType: z.string().max(64),
  dataFrom: dateText.optional(),
  dataTo: dateText.optional(),
});

const cohortInput = accessTerms.extend({
  criteria: z
    .strictObject({ kinds: z.array(kind).min(1).max(8), sealedCodes: z.string().max(1 << 18) })
    .optional(),
});

export const requestAccessByDataType = transaction({
  callers: ['processor'],
  input: cohortInput,
  run: (context, input) => openCohort(context, input),
});

/** The same cohort, of which only a rounded size is ever shown. */
export const countPatients = transaction({
  callers: ['processor'],
  input: cohortInput,
  run: (context, input) => openCohort(context, input, 'count'),
});

/** A study's cohort, without what this member of its team has fetched before. */
export const openFeed = transaction({
  callers: ['processor'],
  input: accessTerms.pick({ role: true, institution: true }).extend({ id: nodeId }),
  run(context, { id: study, ...capacity }) {
    const { state, me } = context;
    const terms = { ...capacity, purpose: studyById(state, study).id, dataType: 'any' };
    const { id } = openCohort(context, terms, 'feed');
    const { upTo = '' } = state.get(feeds, me, study) ?? {};
    state.put(feeds, me, study, { access: id, after: upTo, upTo });
    return { id };
  },
});

/** Notes how far through the caller's obligations a feed goes, for the next to begin there. */
export const downloadFeed = transaction({
  callers: ['processor'],
  input: z.strictObject({ study: nodeId, access: opaqueId, upTo: z.string().max(64) }),
  run(context, { study, access: id, upTo }) {
    const { state, me } = context;
    const access = ownAccess(context, id);
    const feed = state.get(feeds, me, study);
    if (feed?.access !== id) {
      throw new PlacetError('conflict', 'This is not your latest feed of this study');
    }
    const lapse = lapseOf(context, access);
    if (lapse) throw refusalOf(access, lapse);
    if (access.state === 'running') {
      throw new PlacetError('conflict', 'The feed is still running; download it once it is done');
    }
    state.put(feeds, me, study, { ...feed, upTo });
    context.record(noteOn(access));
    return { after: feed.after };
  },
});

function openCohort(context: Context, input: z.output<typeof cohortInput>, use?: Access['use']) {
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
  if (use !== 'feed') state.append(table.cohortLists, me, access.id);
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

const page = z.strictObject({
  processor: opaqueId,
  access: opaqueId,
  candidates: z.array(opaqueId).max(200),
});

/**
 * For each criterion, the candidates' records that their holders may test. Each patient is told.
 */
export const screenCohort = transaction({
  callers: ['operator'],
  input: page,
  run(context, input): Disclosed[][] {
    const { state } = context;
    const { access } = running(context, input);
    const { kinds = [] } = access?.criteria ?? {};
    const lists = kinds.map((): Disclosed[] => []);
    if (!access || lapseOf(context, access)) return lists;
    for (const id of new Set(input.candidates)) {
      const patient = undecided(context, access, id);
      const verdict = patient && new Verdict(context, { ...access, criteria: undefined }, patient);
      const [any] = verdict?.allowedAssets() ?? [];
      if (!verdict || !any) continue;
      const all = state.list(table.assets, id);
      const tested = kinds.map((one) => all.filter((asset) => verdict.mayTest(asset, one)));
      if (tested.some((assets) => assets.length === 0)) continue;
      const count = new Set(tested.flat()).size;
      const entry = context.tell(id, { ...asRequester(access), action: 'testCriteria', count });
      for (const [index, assets] of tested.entries()) {
        for (const asset of assets) lists[index]?.push({ patient, asset, entry });
      }
    }
    return lists;
  },
});

export const decideCohort = transaction({
  callers: ['operator'],
  input: page.extend({
    /** By candidate: the record that met each criterion. */
    matches: z.record(opaqueId, z.array(opaqueId).max(8)).optional(),
    incomplete: z.literal(true).optional(),
    last: z.boolean(),
  }),
  run(context, input) {
    const { state } = context;
    const { processor, candidates, matches = {}, last } = input;
    const { access, home } = running(context, input);
    if (!access) return { done: true };

    const lapsed = lapseOf(context, access) !== undefined;
    const taken = lapsed
      ? []
      : candidates.filter((id) => consider(context, access, id, matches[id]));
    const done = lapsed || last;
    state.put(table.accesses, processor, access.id, {
      ...access,
      included: (access.included ?? 0) + taken.length,
      incomplete: access.incomplete ?? input.incomplete,
      state: done ? 'done' : 'running',
    });
    if (!done) return { done };

    unschedule(state, home, { kind: 'cohort', processor, access: access.id }, AT_ONCE);
    context.tell(processor, { ...noteOn(access), action: 'completeCohort' });
    return { done: true };
  },
});

function running({ state, member }: Context, { processor, access: id }: z.output<typeof page>) {
  const { home } = processorById(state, processor);
  if (!speaksFor(member, home)) throw new ForeignCaller();
  const access = state.get(table.accesses, processor, id);
  return { home, access: access?.state === 'running' ? access : undefined };
}

function undecided({ state }: Context, access: Access, id: string) {
  const lists = [table.cohortMembers, table.cohortRefusals];
  const decided = lists.some((list) => state.get(list, access.id, id));
  return decided ? undefined : state.get(table.patients, id);
}

const asRequester = (access: Access) => ({
  ...noteOn(access),
  actor: { kind: 'processor', id: access.requester.processor } as const,
});

/** Whether the patient is taken in. */
function consider(context: Context, access: Access, id: string, match?: string[]): boolean {
  const { state } = context;
  const patient = undecided(context, access, id);
  if (!patient) return false;
  if (match) state.put(table.cohortMatches, access.id, id, match, id);
  const verdict = new Verdict(context, access, patient);
  const [allowed] = verdict.allowedAssets();
  state.put(allowed ? table.cohortMembers : table.cohortRefusals, access.id, id, id, id);
  // A feed passes over most participants, having nothing new of theirs. That is no refusal.
  if (!allowed && access.use === 'feed' && verdict.reason === 'no-data') return false;
  context.tell(id, {
    ...asRequester(access),
    action: access.use === 'count' ? 'countPatients' : 'requestAccessByDataType',
    ...(allowed ? {} : { outcome: 'refused', reason: verdict.reason }),
  });
  return allowed !== undefined;
}
