// Noting on the ledger the content that a node has put in its vault.
import { z } from 'zod';
import { nodeId } from '../../consent/hierarchy.js';
import { opaqueId } from '../../consent/rule.js';
import { invalid, PlacetError } from '../../errors.js';
import type { Context } from '../core/context.js';
import { dataDate } from '../core/inputs.js';
import { review } from '../obligations/holdings.js';
import { linkedTo } from '../patients/links.js';
import { patients, type Patient } from '../patients/tables.js';
import { dataTypesOf, versionKey } from './assets.js';
import { isWithheld } from './corrections.js';
import { putAsset } from './history.js';
import { labelsOf, marked } from './marks.js';
import { retractionOf, retractions } from './retractions.js';
import { revision } from './revision.js';
import { assets, earlierAssets, type Asset } from './tables.js';

const dataTypes = z.array(nodeId).min(1).max(64);

const keys = z.array(z.string().max(16)).readonly();

/** What follows from reading a resource together with her others. */
const facts = z.strictObject({
  dataTypes,
  ordinary: z.array(nodeId).max(64).readonly().optional(),
  leadsTo: keys.optional(),
  date: dataDate.optional(),
});

export const newAsset = facts.extend({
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
export const relabelled = z.array(facts.extend({ id: opaqueId }));
export type Relabelled = z.output<typeof relabelled>;

export function existingPatient({ state }: Context, id: string | undefined): Patient {
  const patient = id === undefined ? undefined : state.get(patients, id);
  if (!patient) throw invalid('patient', 'no patient has this identifier', 'not-found');
  return patient;
}

export const notTheHolder = () =>
  new PlacetError('forbidden', 'Only the institution that holds an asset may change it');

export function heldBy({ state }: Context, holder: string, patient: string, id: string): Asset {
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

export function store(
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
    putAsset(state, patient.id, marked(changed, asset.mark?.dataType, leaves(dataTypes)));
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
    putAsset(state, patient.id, marked(asset, mark?.dataType, leaves(fields.dataTypes)));
    return asset;
  });

  for (const [action, changed] of [
    ['addDataAsset', stored.filter(({ companion }) => !companion)],
    ['relabelAssets', moreSensitive],
  ] as const) {
    if (changed.length === 0) continue;
    const dataTypes = dataTypesOf(changed);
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
