import { z } from 'zod';
import { opaqueId } from '../../consent/rule.js';
import { accessDenied, PlacetError } from '../../errors.js';
import {
  listedAfresh,
  accessTerms,
  cursor,
  disclose,
  lapseOf,
  nextPage,
  noteOn,
  openAccess,
  ownAccess,
  PAGE_ASSETS,
  refusalOf,
  type Page,
} from '../access.js';
import { partyOf } from '../caller.js';
import { currentId, patientNow } from '../former.js';
import { identifier } from '../inputs.js';
import { findSubject, processorById } from '../people.js';
import { unschedule } from '../schedule.js';
import { selection } from '../selection.js';
import {
  adoptedObligations,
  assets,
  cohortMembers,
  obligations,
  patients,
  type Obligation,
} from '../tables.js';
import { transaction } from '../transaction.js';
import { Verdict } from '../verdict.js';

export const requestAccessByPatientId = transaction({
  callers: ['processor'],
  input: accessTerms.extend({ patient: identifier }),
  run(context, { patient, ...terms }): Page {
    const subject = findSubject(context.state, patient);
    const access = openAccess(context, terms, { kind: 'patient', state: 'done', subject });
    return nextPage(context, access, 'list');
  },
  repeat: listedAfresh,
});

const pageInput = z.strictObject({
  access: opaqueId,
  select: selection.optional(),
  after: cursor.optional(),
  limit: z.number().int().min(1).max(PAGE_ASSETS).optional(),
});

export const listAssets = transaction({
  callers: ['processor'],
  input: pageInput,
  run(context, { access: id, select, after, limit }): Page {
    const access = { ...ownAccess(context, id), ...(select && { select }) };
    if (access.state === 'running') return { access, assets: [] };
    return nextPage(context, access, 'list', after, limit);
  },
});

export const downloadAssets = transaction({
  callers: ['processor'],
  input: pageInput,
  run(context, { access: id, select, after, limit }): Page {
    const access = { ...ownAccess(context, id), ...(select && { select }) };
    if (access.state === 'running') {
      throw new PlacetError('conflict', 'The cohort is still running; download it once it is done');
    }
    return nextPage(context, access, 'release', after, limit);
  },
});

export const fetchAsset = transaction({
  callers: ['processor'],
  input: z.strictObject({
    access: opaqueId,
    /** Null when the URL is not one that the node made for this access. */
    target: z.strictObject({ patient: opaqueId, asset: opaqueId }).nullable(),
  }),
  run(context, { access: id, target }): Page {
    const { state, now } = context;
    const access = ownAccess(context, id);
    if (!target) throw new PlacetError('not-found', 'This access has no such asset');
    const included =
      access.kind === 'cohort'
        ? access.use !== 'count' && state.get(cohortMembers, id, target.patient) !== undefined
        : access.subject?.patient === currentId(state, target.patient);
    const whom = access.subject?.patient ?? target.patient;
    const patient = included ? state.get(patients, whom) : undefined;
    const asset = patient && state.get(assets, patient.id, target.asset);
    const verdict = patient && new Verdict(context, access, patient);

    const lapse = lapseOf(context, access);
    if (lapse || access.period.from > now || !asset || !verdict?.allows(asset)) {
      throw refusalOf(access, lapse ?? accessDenied(), patient?.id);
    }
    context.record({ ...noteOn(access), subject: access.subject, count: 1 });
    return { access, assets: disclose(context, verdict, [asset], 'release') };
  },
});

/** By the processor, or by the institution that has shut them out. */
export const confirmDeletion = transaction({
  callers: ['processor', 'institution'],
  input: z.strictObject({ id: opaqueId }),
  run(context, { id }): Obligation {
    const { state, account } = context;
    const processor =
      account.kind === 'processor'
        ? account.id
        : (state.get(adoptedObligations, partyOf(account), id) ?? '');
    const obligation = state.get(obligations, processor, id);
    if (!obligation) throw new PlacetError('not-found', 'You have no obligation with this id');
    if (obligation.confirmedAt !== undefined) return obligation;

    const confirmed = { ...obligation, confirmedAt: context.now };
    state.put(obligations, processor, id, confirmed);
    const task = { kind: 'overdue', processor, obligation: id } as const;
    unschedule(state, processorById(state, processor).home, task, obligation.dueAt);
    const note = { ...obligation.requester, obligation: id, count: obligation.copies.length };
    context.record(note);
    const patient = patientNow(state, obligation.patient);
    if (patient) context.tell(patient.id, note);
    return confirmed;
  },
});
