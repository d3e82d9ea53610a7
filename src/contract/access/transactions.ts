// Listing and fetching what an access allows.
import { z } from 'zod';
import { opaqueId } from '../../consent/rule.js';
import { accessDenied, PlacetError } from '../../errors.js';
import { journals } from '../core/audit.js';
import { transaction } from '../core/context.js';
import { currentId } from '../patients/merged-records.js';
import { patients } from '../patients/tables.js';
import { cuts } from '../records/releases.js';
import { assets } from '../records/tables.js';
import {
  cursor,
  disclose,
  heldOf,
  lapseOf,
  nextPage,
  ownAccess,
  PAGE_ASSETS,
  recordPage,
  refusalOf,
  type Page,
} from './access.js';
import { selection } from './selection.js';
import { cohortMembers } from './tables.js';
import { Verdict } from './verdict.js';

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
    return nextPage(context, access, 'download', after, limit);
  },
});

/** Notes how far a download came, so that her trail and the obligations name only what has left. */
export const stopDownload = transaction({
  callers: ['processor'],
  input: z.strictObject({ patient: opaqueId, entry: opaqueId, lastAsset: opaqueId }),
  run({ state, me }, { patient, entry, lastAsset }) {
    const { processor, release } = state.get(journals, patient, entry) ?? {};
    // She may have been erased meanwhile.
    if (!release || processor !== me || state.get(cuts, patient, String(release.number)))
      return null;
    state.put(cuts, patient, String(release.number), assets.slot(patient, lastAsset));
    return null;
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
    recordPage(context, access, 1, heldOf([{ asset }]));
    return { access, assets: disclose(context, verdict, [asset], 'release') };
  },
});
