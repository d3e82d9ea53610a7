import { z } from 'zod';
import { nameParts } from './names.js';

export const MOST_NAMES = 8;

const birthDate = z.string().regex(/^\d{4}(-\d\d){0,2}$/);

export const details = z.strictObject({
  /** With those that she had before. */
  names: z.array(nameParts).max(MOST_NAMES),
  birthDate: birthDate.optional(),
  /** Those that were corrected, which other systems go on sending for a while. */
  formerBirthDates: z.array(birthDate).max(MOST_NAMES).optional(),
  /** Among twins. */
  birthOrder: z.number().int().optional(),
  /** When, if that is known. */
  deceased: z.union([z.literal(true), z.string().max(40)]).optional(),
});
export type Details = z.output<typeof details>;

const system = z.string().trim().min(1).max(512);

export const numbering = z.strictObject({
  aliases: z
    .array(z.array(system).min(2).max(16))
    .max(256)
    .default([])
    .describe('Each lists the spellings of one system'),
  shared: z
    .array(system)
    .max(256)
    .default([])
    .describe('Systems whose numbers people share, such as insurance policies'),
});
export type Numbering = z.output<typeof numbering>;
