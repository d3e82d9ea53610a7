// Transactions that name content which the submitting node has already put in its vault.
import { z } from 'zod';
import { nodeId } from '../../consent/hierarchy.js';
import { opaqueId } from '../../consent/rule.js';
import { invalid, PlacetError } from '../../errors.js';
import { ownBytes, versionKey, versionsOf } from '../assets.js';
import { actorOf } from '../caller.js';
import { homeOf } from '../consortium.js';
import { review } from '../holdings.js';
import { describe } from '../identity/describe.js';
import { details, redescribed } from '../identity/details.js';
import { linkedTo } from '../identity/links.js';
import { dataDate, labellingDigest, personName, subject } from '../inputs.js';
import { labelsOf, marked } from '../marks.js';
import { isCareStaff, processorById, self } from '../people.js';
import { isWithheld } from '../records/corrections.js';
import { noteLabelled } from '../records/labelling.js';
import { dropOrphans, retractionOf, retractions, takeOut } from '../records/retractions.js';
import { revision } from '../records/revision.js';
import { sightOf } from '../sight.js';
import { assets, earlierAssets, patients, type Asset, type Patient } from '../tables.js';
import { transaction, type Context } from '../transaction.js';

const dataTypes = z.array(nodeId).min(1).max(64);

const keys = z.array(z.string().max(16)).readonly();

/** What follows from reading a resource together with her others. */
const facts = z.strictObject({
  dataTypes,
  ordinary: z.array(nodeId).max(64).readonly().optional(),
  leadsTo: keys.optional(),
  date: dataDate.optional(),
});

const newAsset = facts.extend({
  /** The asset of which this is the next version. */
  replaces: opaqueId.optional(),
  companion: z.strictObject({ of: opaqueId, keys, follows: keys.optional() }).optional(),
  blob: opaqueId,
  size: z.number().int().nonnegative(),
  pointer: z.boolean().optional(),
  /** The patient from whom the asset that this `replaces` was retracted, if it was. */
  retractedFrom: opaqueId.optional(),
  fhir: z
    .strictObject({
      ...{ type: z.string(), record: z.string(), fullUrl: z.string(), source: z.string() },
      also: z.array(z.string()).max(64).readonly(),
      identifiers: z.array(z.string()).max(16).readonly(),
      revision,
      local: z.literal(true),
    })
    .partial()
    .optional(),
});
export type NewAsset = z.output<typeof newAsset>;

/** New data can show that a record which is already stored is sensitive. */
const relabelled = z.array(facts.extend({ id: opaqueId }));
export type Relabelled = z.output<typeof relabelled>;

export const addDataAsset = transaction({
  callers: ['processor'],
  input: z.strictObject({
    /** Null when the identifier was nobody's. */
    subject: subject.nullable(),
    asset: newAsset.omit({ replaces: true, retractedFrom: true, leadsTo: true, companion: true }),
    relabelled,
  }),
  run(context, { subject, asset, relabelled }) {
    const { home, roles } = processorById(context.state, context.me);
    if (roles.length === 0) throw new PlacetError('role-not-held', 'Adding data takes a role');
    const patient = existingPatient(context, subject?.patient);
    const inCare = isCareStaff(context.hierarchies.role, roles);
    const filedBy = asset.pointer ? { processor: context.me, inCare } : undefined;
    const [added] = store(context, patient, home, [{ ...asset, filedBy }], relabelled) as [Asset];
    context.record({ subject: subject ?? undefined, count: 1 });
    return added;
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
      state.put(assets, patient.id, id, { ...asset, fhir: { ...asset.fhir, also } });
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

function existingPatient({ state }: Context, id: string | undefined): Patient {
  const patient = id === undefined ? undefined : state.get(patients, id);
  if (!patient) throw invalid('patient', 'no patient has this identifier', 'not-found');
  return patient;
}

const notTheHolder = () =>
  new PlacetError('forbidden', 'Only the institution that holds an asset may change it');

function heldBy({ state }: Context, holder: string, patient: string, id: string): Asset {
  const asset = state.get(assets, patient, id);
  if (asset?.holder === holder) return asset;
  throw notTheHolder();
}

/**
 * A record that comes back, or moves, keeps its id: so a rule about it holds again, and holds across
 * two records that turn out to be one person's. Her mark goes only to a record that may be hers.
 */
function continued(context: Context, patient: Patient, holder: string, from: string, id: string) {
  const { state } = context;
  const gone = retractionOf(state, from, id);
  if (gone?.holder !== holder || gone.versions) throw notTheHolder();
  if (state.get(assets, patient.id, id)) throw new PlacetError('conflict', 'She has this record');
  const records = [patient, ...linkedTo(state, patient)].map((one) => one.id);
  const hers = records.flatMap((one) => state.get(retractions, one, id) ?? []);
  const version = Math.max(gone.version, ...hers.map((one) => one.version));
  return {
    id,
    version,
    mark: hers.find(({ mark }) => mark)?.mark,
    withheld: isWithheld(state, records, id),
  };
}

function store(
  context: Context,
  patient: Patient,
  holder: string,
  added: readonly (NewAsset & Pick<Asset, 'own' | 'addedBy' | 'file' | 'filedBy'>)[],
  relabelled: Relabelled,
): Asset[] {
  const { state, hierarchies } = context;
  const leaves = (ids: readonly string[]) => ids.map((id) => hierarchies.dataType.leaf(id).id);
  const held = (id: string) => heldBy(context, holder, patient.id, id);

  const moreSensitive = relabelled.filter(({ id, dataTypes, date, ...facts }) => {
    const asset = held(id);
    const changed = {
      ...asset,
      ordinary: facts.ordinary,
      leadsTo: facts.leadsTo,
      date: date ?? asset.date,
    };
    state.put(assets, patient.id, id, marked(changed, asset.mark?.dataType, leaves(dataTypes)));
    return !asset.companion && dataTypes.some((type) => !labelsOf(asset).includes(type));
  });
  const stored = added.map(({ replaces, retractedFrom, ...fields }): Asset => {
    const earlier = replaces === undefined || retractedFrom ? undefined : held(replaces);
    if (earlier?.own) throw new PlacetError('forbidden', 'The patient added that asset herself');
    if (earlier) {
      state.put(earlierAssets, patient.id, versionKey(earlier.id, earlier.version), earlier);
    }
    // A new version keeps the id, so that a rule about this one asset keeps covering it.
    const before =
      replaces && retractedFrom
        ? continued(context, patient, holder, retractedFrom, replaces)
        : earlier;
    const { id = context.newId(), version = 0, mark, withheld } = before ?? {};
    const kept = { id, version: version + 1, withheld, confirmed: earlier?.confirmed };
    const asset = { ...fields, ...kept, holder, addedAt: context.now };
    state.put(assets, patient.id, id, marked(asset, mark?.dataType, leaves(fields.dataTypes)));
    return asset;
  });

  for (const [action, changed] of [
    ['addDataAsset', stored.filter(({ companion }) => !companion)],
    ['relabelAssets', moreSensitive],
  ] as const) {
    if (changed.length === 0) continue;
    const dataTypes = [...new Set(changed.flatMap((asset) => asset.dataTypes))].sort();
    const ids = changed.map((asset) => asset.id);
    context.tell(patient.id, {
      action,
      institution: holder,
      count: ids.length,
      dataTypes,
      assets: ids,
    });
  }
  if (relabelled.length > 0 || stored.some((asset) => asset.version > 1)) review(context, patient);
  return stored;
}
