import { z } from 'zod';
import type { Page } from '../../contract/access.js';
import { hierarchiesOf } from '../../contract/consortium.js';
import { nextUrl, urlAfter } from '../paging.js';
import type { Call } from '../route.js';

export const accessView = z
  .object({
    id: z.string(),
    state: z.enum(['running', 'done']),
    assets: z.array(
      z.object({
        dataType: z.string().describe('The first of its data types that you asked for'),
        dataTypes: z.array(z.string()).readonly(),
        url: z.string(),
        patient: z.string().optional().describe('In a cohort: her pseudonym'),
      }),
    ),
    next: nextUrl,
  })
  .meta({ id: 'Access' });

/** An asset's own id would be the same for all processors, so its URL has it sealed. */
export function assetUrl(call: Call, access: string, patient: string, asset: string): string {
  const handle = call.node.handles.seal(`asset ${access}`, [patient, asset]);
  return call.url(`/access/${access}/assets/${handle}`);
}

export function targetOf(call: Call, access: string, handle: string) {
  const opened = call.node.handles.open(`asset ${access}`, handle) as [string, string] | undefined;
  return opened ? { patient: opened[0], asset: opened[1] } : null;
}

export function viewAccess(call: Call, page: Page, query = {}): z.output<typeof accessView> {
  const { id, state, dataType: asked } = page.access;
  const tree = hierarchiesOf(call.node.mirror).dataType;
  return {
    id,
    state,
    assets: page.assets.map(({ patient, asset, pseudonym }) => ({
      dataType: asset.dataTypes.find((leaf) => tree.contains(asked, leaf)) ?? asked,
      dataTypes: asset.dataTypes,
      url: assetUrl(call, id, patient.id, asset.id),
      patient: pseudonym,
    })),
    next: page.next && urlAfter(call, `/access/${id}`, query, page.next),
  };
}
