// The one path from a request to data: every listing and every release goes through `disclose`.
import { z } from 'zod';
import type { Requester } from '../../consent/decision.js';
import { nodeId } from '../../consent/hierarchy.js';
import { dateText } from '../../consent/rule.js';
import { PlacetError } from '../../errors.js';
import { groupBy } from '../../input/group-by.js';
import { Refusal, type Context, type Note } from '../core/context.js';
import { hold } from '../obligations/holdings.js';
import { subjectNow } from '../patients/merged-records.js';
import { pseudonymFor } from '../patients/pseudonyms.js';
import { patients, type Patient } from '../patients/tables.js';
import { dataTypesOf } from '../records/assets.js';
import type { Stretch } from '../records/history.js';
import type { Asset } from '../records/tables.js';
import { barTo } from '../staff/roles.js';
import { accesses, cohortMembers, type Access } from './tables.js';
import { Verdict } from './verdict.js';

export const accessTerms = z.strictObject({
  role: nodeId,
  institution: nodeId,
  purpose: nodeId,
  dataType: nodeId.default('any'),
  from: dateText.optional(),
  to: dateText.optional().describe('Left out, the access lasts for as long as consent does'),
});

/**
 * Where a page ended: past one member, and perhaps part of the way `within` the next. It names
 * rows, so it is sealed before a caller sees it.
 */
export const cursor = z.strictObject({
  member: z.string(),
  within: z.strictObject({ member: z.string(), asset: z.string() }).optional(),
});
export type Cursor = z.output<typeof cursor>;
const START: Cursor = { member: '' };

export interface Disclosed {
  readonly patient: Patient;
  readonly asset: Asset;
  /** The key of the entry in her audit trail that records this. */
  readonly entry: string;
  readonly pseudonym?: string;
}

export interface Page {
  readonly access: Access;
  readonly assets: readonly Disclosed[];
  readonly next?: Cursor;
  /** Of a download: what follows `assets` of the last patient, under the same decision. */
  readonly rest?: {
    readonly assets: readonly Disclosed[];
    /** The cursor for going on past one of them, but for that asset's slot. */
    readonly member: string;
    readonly within: string;
  };
}

/**
 * A listing names assets. A release hands over their content, and so makes holdings. A download is a
 * release that never ends within a patient, so that the ledger does not show how much she has.
 */
export type Mode = 'list' | 'release' | 'download';

export const PAGE_ASSETS = 1_000;
const PAGE_PATIENTS = 50;
/** What leaves at once, so that little is under way when consent ends. */
export const PAGE_BYTES = 1 << 20;

export const bytesOf = ({ pointer, size }: Asset) => (pointer ? PAGE_BYTES : size);

export const requesterOf = (
  { hierarchies, me }: Context,
  terms: Omit<Requester, 'processor'>,
): Requester => ({
  processor: me,
  role: hierarchies.role.leaf(terms.role).id,
  institution: hierarchies.institution.leaf(terms.institution).id,
  purpose: hierarchies.purpose.leaf(terms.purpose).id,
});

/** Checks a request's terms and stores it. Its assets are decided at every later use. */
export function openAccess(
  context: Context,
  terms: z.output<typeof accessTerms>,
  rest: Pick<Access, 'kind' | 'state'> & Partial<Access>,
): Access {
  const { hierarchies, me } = context;
  const requester = requesterOf(context, terms);
  const dataType = hierarchies.dataType.node(terms.dataType).id;
  const period = context.calendar.upcoming(context.now, terms.from, terms.to);
  const access = { requester, dataType, period, ...rest, id: rest.id ?? context.newId() };
  context.state.put(accesses, me, access.id, access);
  return access;
}

export function ownAccess(context: Context, id: string): Access {
  const access = context.state.get(accesses, context.me, id);
  if (!access) throw new PlacetError('not-found', 'You have no access with this id');
  return { ...access, subject: access.subject && subjectNow(context.state, access.subject) };
}

/** Why an access gives nothing any more, whatever any patient says. */
export function lapseOf(context: Context, { requester, period }: Access): PlacetError | undefined {
  const bar = barTo(context.state, requester);
  if (bar || period.to > context.now) return bar;
  return new PlacetError('access-ended', 'The period of this access has ended');
}

/** A refusal that goes into the patient's audit trail too, with the terms that were asked for. */
export const refusalOf = (access: Access, error: PlacetError, patient = access.subject?.patient) =>
  new Refusal(error, noteOn(access), patient);

export function noteOn({ id, requester, dataType, period, kind }: Access): Note {
  const { processor, role, institution, purpose, emergency } = requester;
  const cohort = kind === 'cohort' || undefined;
  return { processor, role, institution, purpose, emergency, dataType, period, access: id, cohort };
}

/** Writes the patient's audit entry for assets that were allowed, or for there being none. */
export function disclose(
  context: Context,
  verdict: Verdict,
  allowed: readonly Asset[],
  mode: Mode,
  stretch?: Stretch,
): Disclosed[] {
  const { access, patient } = verdict;
  if (allowed.length === 0) {
    context.tell(patient.id, { ...noteOn(access), outcome: 'refused', reason: verdict.reason });
    return [];
  }
  const released =
    mode !== 'list' && hold(context, access, patient, verdict.until, allowed, stretch);
  const entry = context.tell(patient.id, {
    ...noteOn(access),
    count: allowed.length,
    dataTypes: dataTypesOf(allowed),
    ...released,
  });
  const pseudonym = access.kind === 'cohort' ? pseudonymFor(patient, access.requester) : undefined;
  return allowed.map((asset) => ({ patient, asset, entry, pseudonym }));
}

/** Decides, and records for all parties, the next page of an access. */
export function nextPage(
  context: Context,
  access: Access,
  mode: Mode,
  after = START,
  limit = PAGE_ASSETS,
): Page {
  const lapse = lapseOf(context, access);
  if (lapse) throw refusalOf(access, lapse);
  const begun = access.period.from <= context.now;
  const page: Page = begun ? fill(context, access, mode, after, limit) : { access, assets: [] };
  if (!begun && access.subject && context.state.get(patients, access.subject.patient)) {
    const note = { ...noteOn(access), outcome: 'refused', reason: 'not-begun' } as const;
    context.tell(access.subject.patient, note);
  }
  const all = [...page.assets, ...(page.rest?.assets ?? [])];
  recordPage(context, access, all.length, mode === 'list' ? undefined : heldOf(all));
  return page;
}

/** The list of assets is data: a repeated request gets the same access, decided afresh. */
export const listedAfresh = {
  keep: (page: Page) => page.access.id,
  run: (context: Context, id: string) => nextPage(context, ownAccess(context, id), 'list'),
};

/** Lets each holder find the reads of its records. */
export const heldOf = (released: readonly Pick<Disclosed, 'asset'>[]) =>
  Array.from(
    groupBy(released, ({ asset }) => asset.holder),
    ([holder, { length }]) => [holder, length] as const,
  );

/** An unknown patient, no consent and no data must look the same in the processor's trail too. */
export function recordPage(
  context: Context,
  access: Access,
  count: number,
  held?: Note['held'],
): void {
  const seen =
    count > 0 ? { subject: access.subject, count, held } : ({ outcome: 'refused' } as const);
  context.record({ ...noteOn(access), ...seen });
}

function fill(context: Context, access: Access, mode: Mode, after: Cursor, limit: number): Page {
  const page: Disclosed[] = [];
  let rest: Page['rest'];
  let bytes = 0;
  let visited = 0;
  let at = after;
  for (const [member, id] of membersOf(context, access, after.member)) {
    if (visited++ === PAGE_PATIENTS) return { access, assets: page, rest, next: at };
    const patient = context.state.get(patients, id);
    if (patient) {
      const verdict = new Verdict(context, access, patient);
      const taken: Asset[] = [];
      const past = at.within?.member === member ? at.within.asset : undefined;
      let fitting = 0;
      let full = false;
      for (const [slot, asset] of verdict.allowedAssets(past)) {
        // Only here, with one more allowed asset in hand: `next` must not hint at withheld ones.
        const fits = page.length + fitting < limit && (mode === 'list' || bytes < PAGE_BYTES);
        full = !fits && (mode !== 'download' || taken.length === 0);
        if (full) break;
        taken.push(asset);
        if (fits) fitting += 1;
        bytes += bytesOf(asset);
        at = { member: at.member, within: { member, asset: slot } };
      }
      // An export goes through a cohort once for each kind of resource, and most have only some.
      const isPartial = access.select !== undefined || access.use === 'feed';
      const isPassing = access.kind === 'cohort' && isPartial && verdict.reason === 'no-data';
      if (taken.length > 0 || !(full || isPassing)) {
        const stretch = { after: past, upTo: full ? at.within?.asset : undefined };
        const disclosed = disclose(context, verdict, taken, mode, stretch);
        page.push(...disclosed.slice(0, fitting));
        if (fitting < taken.length) {
          rest = { assets: disclosed.slice(fitting), member: at.member, within: member };
        }
      }
      if (full) return { access, assets: page, rest, next: at };
    }
    at = { member };
  }
  return { access, assets: page, rest };
}

function membersOf(context: Context, access: Access, after: string): Iterable<[string, string]> {
  if (access.use === 'count') return [];
  if (access.kind === 'cohort') return context.state.scan(cohortMembers, access.id, after);
  return access.subject ? [['', access.subject.patient]] : [];
}
