// Importing her records, and what she does with them herself.
import { z } from 'zod';
import { nodeId } from '../../consent/hierarchy.js';
import { opaqueId } from '../../consent/rule.js';
import { invalid, PlacetError } from '../../errors.js';
import { actorOf } from '../core/caller.js';
import { transaction, type Context } from '../core/context.js';
import { labellingDigest, personName } from '../core/inputs.js';
import { onlyHerself } from '../delegations/delegations.js';
import { sightOf } from '../delegations/sight.js';
import { homeOf } from '../governance/consortium.js';
import { review } from '../obligations/holdings.js';
import { describe } from '../patients/describe.js';
import { redescribed } from '../patients/details.js';
import { details } from '../patients/inputs.js';
import { self } from '../patients/patients.js';
import type { Patient } from '../patients/tables.js';
import { authorise } from '../signing/signatures.js';
import { MOST_VIEWED, MOST_VIEWED_BYTES, ownBytes, versionsOf, weightOf } from './assets.js';
import { putAsset } from './history.js';
import { noteLabelled } from './labelling.js';
import { checkMark, marked } from './marks.js';
import { dropOrphans, takeOut } from './retractions.js';
import { existingPatient, heldBy, newAsset, notTheHolder, relabelled, store } from './store.js';
import type { Asset } from './tables.js';
import { ownAsset, ownVersion, show } from './viewing.js';

export const viewDataAssets = transaction({
  callers: ['patient'],
  delegable: 'read',
  input: z.strictObject({ assets: z.array(ownVersion).min(1).max(MOST_VIEWED) }),
  run(context, input) {
    const sight = sightOf(context);
    const all = input.assets.map(({ id, version }) => ownAsset(context, sight, id, version));
    if (new Set(all.map(({ id }) => id)).size < all.length) {
      throw invalid('assets', 'one is named twice');
    }
    const bytes = all.reduce((sum, asset) => sum + weightOf(asset), 0);
    if (all.length > 1 && bytes > MOST_VIEWED_BYTES) {
      throw invalid(
        'assets',
        `over ${MOST_VIEWED_BYTES} bytes together; ask for fewer`,
        'too-large',
      );
    }
    return show(context, all);
  },
});

export const markAsset = transaction({
  callers: ['patient'],
  delegable: 'decide',
  input: z.strictObject({
    id: opaqueId,
    dataType: nodeId.nullable().describe('A leaf under `sensitive`, or null for no mark'),
  }),
  run(context, { id, dataType }): Asset {
    const mark = dataType === null ? undefined : checkMark(context.hierarchies.dataType, dataType);
    const before = ownAsset(context, sightOf(context), id);
    if (before.mark && context.account.by) throw onlyHerself('change or remove a mark');
    authorise(context, { id, dataType }, before.mark !== undefined);
    const asset = marked(before, mark);
    putAsset(context.state, context.me, asset);
    context.record({ assets: [id], count: mark ? 1 : 0, dataTypes: asset.dataTypes });
    review(context, self(context));
    return sightOf(context).withoutLabels(asset);
  },
});

/** It is marked as hers for good, and changes the labels of no other record. */
export const addOwnAsset = transaction({
  callers: ['patient'],
  delegable: 'decide',
  input: newAsset
    .pick({ dataTypes: true, ordinary: true, date: true, blob: true, size: true })
    .extend({
      fhir: z.strictObject({ type: z.string().max(64) }).optional(),
      file: z.strictObject({ name: z.string().max(255), type: z.string().max(255) }).optional(),
    }),
  run(context, asset) {
    const { state, me } = context;
    const sight = sightOf(context);
    for (const type of asset.ordinary ?? asset.dataTypes) sight.checkCovers(type);
    const bytes = (state.get(ownBytes, me) ?? 0) + asset.size;
    const { ownBytes: most } = context.consortium.limits;
    if (bytes > most) {
      throw new PlacetError('limit-reached', `It would take you over the limit ownBytes (${most})`);
    }
    state.put(ownBytes, me, '', bytes);
    const holder = homeOf(state, actorOf(context.account)) ?? '';
    const own = { ...asset, own: true, addedBy: context.account.by?.delegate } as const;
    const [added] = store(context, self(context), holder, [own], []) as [Asset];
    return added;
  },
});

export const importAssets = transaction({
  callers: ['institution'],
  input: z.strictObject({
    patient: opaqueId,
    assets: z.array(newAsset),
    relabelled,
    /** Records that have come again, unchanged, under another source. */
    seenIn: z.array(z.strictObject({ id: opaqueId, source: z.string() })).default([]),
    /** Her copies of what the source has deleted. */
    dropped: z.array(opaqueId).optional(),
    /** Set once all her records at this holder are as this code table has them. */
    labelledBy: labellingDigest.optional(),
    /** What her own institution's Patient resource now says of her. */
    described: z.strictObject({ name: personName, details }).optional(),
  }),
  run(context, input) {
    const { state, me } = context;
    const patient = existingPatient(context, input.patient);
    for (const { id, source } of input.seenIn) {
      const asset = heldBy(context, me, patient.id, id);
      const also = [...new Set([...(asset.fhir?.also ?? []), source])];
      putAsset(state, patient.id, { ...asset, fhir: { ...asset.fhir, also } });
    }
    if (input.described && patient.home === me) {
      const { name, details } = input.described;
      describe(context, patient, redescribed(patient, name, details));
      const isNews = name !== patient.name || patient.details !== undefined;
      if (isNews) context.tell(patient.id, { action: 'updateDetails' });
    }
    const added = store(context, patient, context.me, input.assets, input.relabelled);
    if (input.dropped) drop(context, patient, input.dropped);
    if (input.labelledBy !== undefined) noteLabelled(state, patient.id, me, input.labelledBy);
    const count = added.filter(({ companion }) => !companion).length;
    if (count > 0) context.record({ subject: { patient: patient.id, identifier: 0 }, count });
    return { stored: added.length };
  },
});

/** With them go the copies that no record leads to any more. */
function drop(context: Context, patient: Patient, ids: readonly string[]): void {
  for (const id of ids) {
    const asset = heldBy(context, context.me, patient.id, id);
    if (!asset.companion) throw notTheHolder();
    takeOut(context, patient.id, versionsOf(context.state, patient.id, asset), {
      cause: 'deleted',
    });
  }
  if (dropOrphans(context, patient.id) || ids.length > 0) review(context, patient);
}
