// Requests for the data of many patients. The asking node then brings the candidates that the index
// gives to `decideCohort`, a page at a time.
import { z } from 'zod';
import { nodeId } from '../../consent/hierarchy.js';
import { opaqueId } from '../../consent/rule.js';
import { PlacetError } from '../../errors.js';
import { ForeignCaller, speaksFor, transaction, type Context } from '../core/context.js';
import { AT_ONCE, unschedule } from '../core/tasks.js';
import { patients } from '../patients/tables.js';
import { assets } from '../records/tables.js';
import { processorById } from '../staff/roles.js';
import { studyById } from '../studies/studies.js';
import { feeds } from '../studies/tables.js';
import { accessTerms, lapseOf, noteOn, ownAccess, refusalOf, type Disclosed } from './access.js';
import { cohortInput, openCohort } from './cohorts.js';
import { accesses, cohortMatches, cohortMembers, cohortRefusals, type Access } from './tables.js';
import { Verdict } from './verdict.js';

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
      const all = state.list(assets, id);
      const tested = kinds.map((one) => all.filter((asset) => verdict.mayTest(asset, one)));
      if (tested.some((some) => some.length === 0)) continue;
      const count = new Set(tested.flat()).size;
      const entry = context.tell(id, { ...asRequester(access), action: 'testCriteria', count });
      for (const [index, some] of tested.entries()) {
        for (const asset of some) lists[index]?.push({ patient, asset, entry });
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
    state.put(accesses, processor, access.id, {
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
  const access = state.get(accesses, processor, id);
  return { home, access: access?.state === 'running' ? access : undefined };
}

function undecided({ state }: Context, access: Access, id: string) {
  const lists = [cohortMembers, cohortRefusals];
  const decided = lists.some((list) => state.get(list, access.id, id));
  return decided ? undefined : state.get(patients, id);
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
  if (match) state.put(cohortMatches, access.id, id, match, id);
  const verdict = new Verdict(context, access, patient);
  const [allowed] = verdict.allowedAssets();
  state.put(allowed ? cohortMembers : cohortRefusals, access.id, id, id, id);
  // A feed passes over most participants, having nothing new of theirs. That is no refusal.
  if (!allowed && access.use === 'feed' && verdict.reason === 'no-data') return false;
  context.tell(id, {
    ...asRequester(access),
    action: access.use === 'count' ? 'countPatients' : 'requestAccessByDataType',
    ...(allowed ? {} : { outcome: 'refused', reason: verdict.reason }),
  });
  return allowed !== undefined;
}
