// What an institution says to settle what a document leaves open.
import { z } from 'zod';
import { nodeId } from '../../consent/hierarchy.js';
import { dateText, opaqueId } from '../../consent/rule.js';
import { identifier } from '../../contract/core/inputs.js';

const oneOrMore = <Item extends z.ZodType>(item: Item) => z.union([item, z.array(item)]);
const by = <Value extends z.ZodType>(value: Value) => z.record(z.string(), value).optional();

const actor = z
  .strictObject({ institution: nodeId, role: nodeId, processor: opaqueId })
  .partial()
  .refine((one) => Object.keys(one).length > 0, 'needs an institution, a role or a processor');

export const mapping = z.strictObject({
  patients: by(identifier).describe('By reference'),
  actors: by(oneOrMore(actor)).describe('By reference, or `system|value`, or a role as a code'),
  purposes: by(oneOrMore(nodeId)).describe('By `system|code`, or the code alone'),
  dataTypes: by(oneOrMore(nodeId)).describe('The same, for classes, codes and security labels'),
  policies: by(z.number().int().min(1)).describe("The same: the last number of the MII's policy"),
});

const decision = z.enum(['permit', 'deny']);

export const consentOptions = z.strictObject({
  mapping: mapping.optional(),
  root: decision.optional().describe('For an R4 root provision that has no type'),
  base: decision.optional().describe('What holds outside the provisions, if it does not say'),
  until: dateText
    .optional()
    .describe('The end of a permit that has none, or that was signed for someone of unknown age'),
  date: dateText.optional().describe('The date of a document that has none'),
  narrow: z
    .boolean()
    .optional()
    .describe('Leave out a permit that cannot be expressed, and widen such a deny'),
});
export type ConsentOptions = z.output<typeof consentOptions>;

export const finding = z.object({
  path: z.string().describe('The element, or the row and column'),
  message: z.string(),
  option: z.string().optional().describe('What would settle it'),
});
export type Finding = z.output<typeof finding>;

/** Own keys only: a document chooses these names. */
export function lookUp<Value>(table: Record<string, Value> = {}, names: readonly string[]) {
  const name = names.find((one) => Object.hasOwn(table, one));
  return name === undefined ? undefined : table[name];
}
