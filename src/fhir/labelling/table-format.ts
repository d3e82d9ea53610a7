import { z } from 'zod';
import type { Classification } from './code-systems.js';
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

/** Prefixes and ranges of a classification whose codes have this shape. */
function ranges(code: string, example: string, ending = '') {
  const shape = new RegExp(`^(?<low>${code})(-(?<high>${code}))?${ending}$`);
  const ascends = (range: string) => {
    const { low = '', high = low } = shape.exec(range)?.groups ?? {};
    return low.slice(0, high.length) <= high;
  };
  return codes(shape, example)
    .refine(
      (all) => Object.keys(all).every(ascends),
      'a range must run from the lower code to the higher',
    )
    .optional();
}

const classifications = {
  icd10: ranges(
    String.raw`[A-Z]\d[\dA-Z](\.[\dA-Z]{1,4})?`,
    'F32, F32.1 or F30-F39',
    String.raw`(:[?\dA-Z]{1,4})?`,
  ),
  icd9: ranges(String.raw`(\d{3}|V\d\d|E\d{3})(\.\d\d?)?`, '042, V62.84 or 295-298'),
  icpc: ranges(String.raw`[A-Z]\d\d(\.\d\d)?`, 'P76, A90.01 or P71-P99'),
  atc: ranges(String.raw`[A-Z]\d\d[A-Z]{0,2}(\d\d)?`, 'N06A'),
  icd10pcs: ranges(String.raw`[\dA-Z]{1,7}`, 'HZ2'),
  icd9procedures: ranges(String.raw`\d\d(\.\d\d?)?`, '94.6 or 72-75'),
  ops: ranges(String.raw`\d-\d[\da-z]{1,2}(\.[\da-z]{1,2})?`, '8-985 or 5-72-5-75'),
} satisfies Record<Classification, unknown>;

const terms = z.array(
  z
    .string()
    .max(200)
    .refine((term) => wordsOf(term).length > 0, 'must contain a word')
    .refine((term) => !/\S\*\S|(^|\s)\*(?!\p{L})/u.test(term), 'a * may only begin or end a word'),
);

const labels = z.array(z.string().regex(/^\S+$/, 'must be a code such as PSY'));

const category = z.strictObject({
  ...exactCodes,
  ...classifications,
  codes: z.record(z.string().min(1), z.array(z.string().trim().min(1))).optional(),
  systems: z.array(z.string().trim().min(1)).optional(),
  securityLabels: labels.optional(),
  terms: terms.optional(),
  abbreviations: z
    .array(z.string().regex(/^[A-Za-z]+$/, 'must be letters, such as STD'))
    .optional(),
  medicationTerms: terms.optional(),
  diagnosisTerms: terms.optional(),
  parentTerms: terms.optional(),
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
