import { z } from 'zod';
import type { Disclosed, Page } from '../../contract/access/access.js';
import { hierarchiesOf } from '../../contract/governance/consortium.js';
import { nextUrl, urlAfter } from '../paging.js';
import type { Call } from '../route.js';
import { fileView } from './asset.js';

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
        addedByPatient: z.literal(true).optional().describe('No clinician has vouched for it'),
        companion: z
          .literal(true)
          .optional()
          .describe('An allowed record refers to it, or is its target'),
        file: fileView.optional(),
      }),
    ),
    incomplete: z.literal(true).optional().describe("Some holder's records could not be tested"),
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

export const describeRelease = ({ asset, pseudonym }: Disclosed) => ({
  dataTypes: asset.dataTypes,
  patient: pseudonym,
  addedByPatient: asset.own,
  companion: asset.companion && (true as const),
  file: asset.file,
});

export function viewAccess(call: Call, page: Page, query = {}): z.output<typeof accessView> {
  const { id, state, dataType: asked } = page.access;
  const tree = hierarchiesOf(call.node.mirror).dataType;
  return {
    id,
    state,
    assets: page.assets.map((one) => ({
      dataType: one.asset.dataTypes.find((leaf) => tree.contains(asked, leaf)) ?? asked,
      url: assetUrl(call, id, one.patient.id, one.asset.id),
      ...describeRelease(one),
    })),
    incomplete: page.access.incomplete,
    next: page.next && urlAfter(call, `/access/${id}`, query, page.next),
  };
}
