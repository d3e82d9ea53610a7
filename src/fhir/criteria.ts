// Search parameters that are about a resource's content, and that its holder must therefore test.
import { z } from 'zod';
import { textField, valuesAt } from './json.js';

/** Where each parameter looks, over all the resource types that have it. */
const PATHS = {
  code: [
    'code',
    'medicationCodeableConcept',
    'vaccineCode',
    'reaction.substance',
    'condition.code',
  ],
  category: ['category'],
  type: ['type'],
  status: ['status'],
};
export const CRITERIA = Object.keys(PATHS) as (keyof typeof PATHS)[];

/** Left out, either part may be anything. An empty system must be absent. */
const token = z.strictObject({ system: z.string().optional(), code: z.string().optional() });
export type Token = z.output<typeof token>;

/** All must be met, each by any one of its tokens. */
export const criteria = z
  .array(z.strictObject({ name: z.enum(CRITERIA), anyOf: z.array(token).min(1).max(100) }))
  .max(16);
export type Criteria = z.output<typeof criteria>;

export const meets = (resource: unknown, all: Criteria) =>
  all.every(({ name, anyOf }) =>
    PATHS[name]
      .flatMap((path) => valuesAt(resource, path))
      .flatMap((value) => (typeof value === 'string' ? { code: value } : valuesAt(value, 'coding')))
      .some((coding) => anyOf.some((one) => isToken(coding, one))),
  );

const isToken = (coding: unknown, { system, code }: Token) =>
  (system === undefined || system === (textField(coding, 'system') ?? '')) &&
  (code === undefined || code === textField(coding, 'code'));

/** FHIR's `system|code,system|code`, in which a backslash escapes a separator. */
export function parseTokens(text: string): Token[] {
  const plain = (part: string) => part.replace(/\\([\\|,$])/g, '$1');
  return text.split(/(?<!\\),/).map((one) => {
    const [first = '', ...rest] = one.split(/(?<!\\)\|/).map(plain);
    if (rest.length === 0) return { code: first };
    return { system: first, code: rest.join('|') || undefined };
  });
}
