// Narrows an access to FHIR resources, by what the ledger knows of them. It never allows anything.
import { z } from 'zod';
import { encloses, type Period } from '../../consent/period.js';
import { opaqueId } from '../../consent/rule.js';
import { period } from '../core/inputs.js';
import type { Asset } from '../records/tables.js';

export const DATE_PREFIXES = ['eq', 'ne', 'gt', 'lt', 'ge', 'le', 'sa', 'eb'] as const;

export const selection = z.strictObject({
  types: z.array(z.string().max(64)).max(200).optional(),
  ids: z.array(opaqueId).max(1_000).optional(),
  dates: z
    .array(period.extend({ prefix: z.enum(DATE_PREFIXES) }))
    .max(8)
    .optional(),
  /** When it was last stored. */
  since: z.number().optional(),
});
export type Selection = z.output<typeof selection>;

/** As FHIR's search compares the range of a parameter with that of a resource. */
const COMPARISONS: Record<(typeof DATE_PREFIXES)[number], (a: Period, its: Period) => boolean> = {
  eq: encloses,
  ne: (asked, its) => !encloses(asked, its),
  gt: (asked, its) => its.to > asked.to,
  lt: (asked, its) => its.from < asked.from,
  ge: (asked, its) => its.to > asked.to || encloses(asked, its),
  le: (asked, its) => its.from < asked.from || encloses(asked, its),
  sa: (asked, its) => its.from >= asked.to,
  eb: (asked, its) => its.to <= asked.from,
};

type Facts = Pick<Asset, 'id' | 'fhir' | 'date' | 'addedAt'>;

export function selects({ types, ids, dates = [], since = -Infinity }: Selection, asset: Facts) {
  const { id, fhir, date, addedAt } = asset;
  return (
    fhir !== undefined &&
    addedAt >= since &&
    (types?.includes(fhir.type ?? '') ?? true) &&
    (ids?.includes(id) ?? true) &&
    dates.every((asked) => date && COMPARISONS[asked.prefix](asked, date))
  );
}
