import { z } from 'zod';
import { wordsOf } from './words.js';

/** Codes, each with its display text. */
function codes(shape: RegExp, example: string) {
  const code = z.string().regex(shape, `must be a code such as ${example}`);
  return z.record(code, z.string().min(1));
}

const exactCodes = {
  snomed: codes(/^\d{6,18}$/, '35489007').optional(),
  loinc: codes(/^(L[APG])?\d+-\d$/, '44249-1').optional(),
  rxnorm: codes(/^\d+$/, '4493').optional(),
};

const ICD_10_RANGE = /^[A-Z]\d[\dA-Z](\.[\dA-Z]{1,4})?(-[A-Z]\d[\dA-Z](\.[\dA-Z]{1,4})?)?$/;

const icd10 = codes(ICD_10_RANGE, 'F32, F32.1 or F30-F39').refine(
  (ranges) => Object.keys(ranges).every(ascends),
  'a range must run from the lower code to the higher',
);

const terms = z.array(
  z
    .string()
    .max(200)
    .refine((term) => wordsOf(term).length > 0, 'must contain a word')
    .refine((term) => !/\*\S|(^|\s)\*/.test(term), 'a * may only end a word'),
);

const labels = z.array(z.string().regex(/^\S+$/, 'must be a code such as PSY'));

const category = z.strictObject({
  ...exactCodes,
  icd10: icd10.optional(),
  atc: codes(/^[A-Z]\d\d[A-Z]{0,2}(\d\d)?$/, 'N06A').optional(),
  securityLabels: labels.optional(),
  terms: terms.optional(),
  exceptions: terms.optional(),
});

/** The format of a replacement table. It is strict, since a misspelt key would label nothing. */
export const codeTableSchema = z.strictObject({
  description: z.string().optional(),
  categories: z
    .record(z.string().regex(/^[A-Za-z0-9][\w.-]*$/, 'must be a data type id'), category)
    .refine((all) => Object.keys(all).length > 0, 'must name at least one category'),
  routine: z.strictObject({ ...exactCodes, texts: z.array(z.string()).optional() }).optional(),
  ordinaryLabels: labels.optional(),
});

export type CodeTable = z.infer<typeof codeTableSchema>;
export type Category = z.infer<typeof category>;
export type Routine = NonNullable<CodeTable['routine']>;

function ascends(range: string): boolean {
  const [low = '', high = low] = range.split('-');
  return low.slice(0, high.length) <= high;
}
