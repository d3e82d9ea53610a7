// Requests that come through the FHIR endpoint and CDS Hooks.
import { z } from 'zod';
import { IDENTITY, SENSITIVE } from '../../consent/default-trees.js';
import { nodeId, ROOT } from '../../consent/hierarchy.js';
import { ALWAYS } from '../../consent/period.js';
import { opaqueId } from '../../consent/rule.js';
import { transaction, type Context } from '../core/context.js';
import { dataDate, subject } from '../core/inputs.js';
import { subjectNow } from '../patients/merged-records.js';
import { patients } from '../patients/tables.js';
import type { Asset } from '../records/tables.js';
import { rulesOf } from '../rules/rules.js';
import {
  accessTerms,
  cursor,
  disclose,
  lapseOf,
  nextPage,
  noteOn,
  openAccess,
  ownAccess,
  PAGE_ASSETS,
  recordPage,
  refusalOf,
  type Mode,
  type Page,
} from './access.js';
import { selection } from './selection.js';
import { accesses } from './tables.js';
import { Verdict } from './verdict.js';

const request = z.strictObject({
  terms: accessTerms.pick({ role: true, institution: true, purpose: true }),
  /** Null when the request names nobody who is known. */
  subject: subject.nullable(),
});
type Request = z.output<typeof request>;
export type Terms = Request['terms'];

function open(context: Context, given: Request, select = {}) {
  const subject = given.subject && subjectNow(context.state, given.subject);
  const isKnown = subject && context.state.get(patients, subject.patient);
  const about = { subject: (isKnown && subject) ?? undefined, select };
  const terms = { ...given.terms, dataType: 'any' };
  const access = openAccess(context, terms, { kind: 'patient', state: 'done', ...about });
  const lapse = lapseOf(context, access);
  if (lapse) throw refusalOf(access, lapse);
  return { access, verdict: isKnown ? new Verdict(context, access, isKnown) : undefined };
}

const search = (mode: Mode) =>
  transaction({
    callers: ['processor'],
    input: request.extend({
      select: selection,
      after: cursor.optional(),
      limit: z.number().int().min(1).max(PAGE_ASSETS),
    }),
    run: (context, input): Page =>
      nextPage(context, open(context, input, input.select).access, mode, input.after, input.limit),
  });

/** Lists the allowed FHIR resources of a kind, for their holders to say which have a code. */
export const findResources = search('list');
export const searchResources = search('release');

const facts = z.strictObject({
  id: opaqueId,
  dataTypes: z.array(nodeId).min(1).max(64),
  ordinary: z.array(nodeId).max(64).optional(),
  date: dataDate.optional(),
});

/** Decides resources that the node has just read from its institution's own server. */
export const releaseGuarded = transaction({
  callers: ['processor'],
  input: request.extend({
    /** Whose server it is. */
    holder: nodeId,
    resources: z.array(facts).max(5_000),
    /** How many it passes on that are about no patient, such as an Organization. */
    impersonal: z.number().int().nonnegative(),
  }),
  run(context, input): boolean[] {
    const { access, verdict } = open(context, input);
    // No stored asset has version 0, so the entry can make no vault hand anything over.
    const asAsset = { version: 0, addedAt: context.now, holder: '', blob: '', size: 0, fhir: {} };
    const all = input.resources.map((one): Asset => ({ ...one, ...asAsset }));
    const allowed = all.map((asset) => verdict?.allows(asset) ?? false);
    const released = all.filter((_, index) => allowed[index]);
    if (verdict) disclose(context, verdict, released, 'release');
    const count = released.length + input.impersonal;
    recordPage(context, access, count, [[input.holder, count]]);
    return allowed;
  },
});

/**
 * Whether she allows every record of these types, whatever its date. That includes the sensitive
 * ones, which a caller cannot be trusted to recognise.
 */
export const consultConsent = transaction({
  callers: ['processor'],
  input: request.extend({ dataTypes: z.array(nodeId).min(1) }),
  run(context, input) {
    const tree = context.hierarchies.dataType;
    const asked = input.dataTypes.map((id) => tree.leaf(id).id);
    const { access, verdict } = open(context, input);
    const rules = verdict ? rulesOf(context.state, verdict.patient.id) : [];
    const named = rules
      .flatMap((rule) => [rule, ...rule.except])
      .flatMap(({ asset }) => asset ?? []);
    const isOrdinary = (id: string) => !tree.contains(SENSITIVE, id);
    // A sensitive record of a class is of that class's type too, and one of no class may be of any.
    const kinds = asked.every(isOrdinary)
      ? asked
      : tree.leavesUnder(ROOT).filter((id) => isOrdinary(id) && id !== IDENTITY);
    const allowsAll = (dataTypes: string[]) =>
      ['', ...named].every((id) =>
        dataTypes.every((type) => {
          const facts = {
            id,
            dataTypes: [type],
            ordinary: isOrdinary(type) ? undefined : kinds,
            date: ALWAYS,
          };
          return verdict?.decision.allows(facts, verdict.decision.from + 1);
        }),
      );
    const permits = allowsAll([...asked, ...tree.leavesUnder(SENSITIVE)]);
    const outcome = permits ? 'allowed' : 'refused';
    const reason = permits ? undefined : 'no-consent';
    if (verdict) context.tell(verdict.patient.id, { ...noteOn(access), outcome, reason });
    context.record({ ...noteOn(access), outcome, subject: permits ? access.subject : undefined });
    return { permits };
  },
});

/** The processor gives up an access. What it has fetched it may keep as before. */
export const endAccess = transaction({
  callers: ['processor'],
  input: z.strictObject({ access: opaqueId }),
  run(context, { access: id }) {
    const access = ownAccess(context, id);
    const ended = {
      ...access,
      period: { ...access.period, to: Math.min(access.period.to, context.now) },
    };
    context.state.put(accesses, context.me, id, ended);
    context.record(noteOn(ended));
    return null;
  },
});
