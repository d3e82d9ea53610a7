import { z } from 'zod';
import type { Asset } from '../../contract/records/tables.js';
import type { Call } from '../route.js';
import { instant, iso, periodFields, viewPeriod } from './time.js';

export const fileView = z.object({ name: z.string(), type: z.string() });

export const assetView = z
  .object({
    id: z.string(),
    dataType: z.string().describe('The first of its data types'),
    dataTypes: z.array(z.string()).readonly(),
    date: z.object(periodFields).optional(),
    record: z.string().optional().describe('For a FHIR resource: its type and id'),
    mark: z.string().optional().describe('The sensitive type that you gave it'),
    ordinary: z
      .array(z.string())
      .readonly()
      .optional()
      .describe('The types that its sensitive ones have replaced'),
    companion: z
      .literal(true)
      .optional()
      .describe('What your records refer to. It goes only with one of them.'),
    withheld: z
      .literal(true)
      .optional()
      .describe('Until its holder answers your request to correct it'),
    addedByPatient: z.literal(true).optional(),
    file: fileView.optional(),
    version: z.number().int(),
    size: z.number().int().optional().describe('In bytes; not known for a pointer'),
    institution: z.string().describe('The one that holds the content'),
    addedAt: instant,
    url: z.string(),
  })
  .meta({ id: 'Asset' });

export function viewAsset(call: Call, asset: Asset): z.output<typeof assetView> {
  const { id, dataTypes, date, version } = asset;
  return {
    id,
    dataType: dataTypes[0] ?? '',
    dataTypes,
    date: date && viewPeriod(date),
    record: asset.fhir?.record,
    mark: asset.mark?.dataType,
    ordinary: asset.ordinary,
    companion: asset.companion && true,
    withheld: asset.withheld,
    addedByPatient: asset.own,
    file: asset.file,
    version,
    size: asset.pointer ? undefined : asset.size,
    institution: asset.holder,
    addedAt: iso(asset.addedAt),
    url: call.url(`/assets/${id}`),
  };
}
