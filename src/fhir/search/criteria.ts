// Search parameters that are about a resource's content, and that its holder must therefore test.
import { z } from 'zod';
import { textField, valuesAt } from '../resources/json.js';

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
  'verification-status': ['verificationStatus'],
  'clinical-status': ['clinicalStatus'],
  'vaccine-code': ['vaccineCode'],
  class: ['class'],
  intent: ['intent'],
  encounter: ['encounter.reference', 'context.reference', 'context.encounter.reference'],
};
export const CRITERIA = Object.keys(PATHS) as (keyof typeof PATHS)[];

/** Left out, either part may be anything. An empty system must be absent. */
const token = z.strictObject({ system: z.string().optional(), code: z.string().optional() });
export type Token = z.output<typeof token>;

/** All must be met: each by any one of its tokens, or with `not` by none of them. */
export const criteria = z
  .array(
    z.strictObject({
      name: z.enum(CRITERIA),
      anyOf: z.array(token).min(1).max(100),
      not: z.literal(true).optional(),
    }),
  )
  .max(16);
export type Criteria = z.output<typeof criteria>;

/** A diagnosis that was ruled out has the same code as one that was made. */
export const IN_FORCE: Criteria = (['status', 'verification-status'] as const).map((name) => ({
  name,
  anyOf: ['entered-in-error', 'refuted', 'not-done', 'not-taken', 'cancelled'].map((code) => ({
    code,
  })),
  not: true,
}));

export const meets = (resource: unknown, all: Criteria) =>
  all.every(
    ({ name, anyOf, not = false }) =>
      not !==
      PATHS[name]
        .flatMap((path) => valuesAt(resource, path))
        .flatMap((value) =>
          typeof value === 'string'
            ? { code: value }
            : [value, ...valuesAt(value, 'coding')].filter(isCoding),
        )
        .some((coding) => anyOf.some((one) => isToken(coding, one))),
  );

const isCoding = (value: unknown) =>
  (textField(value, 'code') ?? textField(value, 'system')) !== undefined;

const isToken = (coding: unknown, { system, code }: Token) =>
  (system === undefined || system === (textField(coding, 'system') ?? '')) &&
  (code === undefined || code === textField(coding, 'code'));
