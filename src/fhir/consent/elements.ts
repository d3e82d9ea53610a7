// The parts of a Consent that decide anything, in R4 and R5. A provision is read strictly: an
// element that was passed over could be the one that narrows a permit.
import { z } from 'zod';

/** XML gives an element that occurs once outside an array. */
const many = <Item extends z.ZodType>(item: Item) =>
  z
    .preprocess((value): unknown => (Array.isArray(value) ? value : [value]), z.array(item).min(1))
    .optional();

const text = z.string().trim().min(1);
const absent = z.undefined().optional();
const anything = z.unknown().optional();

/** Without the `_name` siblings in which JSON puts a primitive's extensions. */
const strict = <Shape extends z.ZodRawShape>(shape: Shape) =>
  z.preprocess(
    (value) =>
      typeof value === 'object' && value !== null && !Array.isArray(value)
        ? Object.fromEntries(Object.entries(value).filter(([name]) => !name.startsWith('_')))
        : value,
    z.strictObject({ id: anything, extension: extensions, ...shape }),
  );

const extensions = many(z.object({ url: text }));
const coding = z.object({ system: text.optional(), code: text });
const concept = z.object({ coding: many(coding) });
const period = strict({ start: text.optional(), end: text.optional() });
const identifier = z.object({ system: text.optional(), value: text.optional() });
export const reference = z.object({
  reference: text.optional(),
  identifier: identifier.optional(),
});
const decision = z.enum(['permit', 'deny']);

export const provision = strict({
  modifierExtension: extensions,
  type: decision.optional(),
  period: period.optional(),
  actor: many(strict({ role: concept.optional(), reference: reference.optional() })),
  action: many(concept),
  securityLabel: many(coding),
  purpose: many(coding),
  class: many(coding),
  resourceType: many(coding),
  documentType: many(coding),
  code: many(concept),
  dataPeriod: period.optional(),
  data: many(strict({ meaning: text, reference })),
  expression: anything,
  provision: many(z.unknown()),
});

export const consent = z.object({
  id: text.optional(),
  identifier: many(identifier),
  meta: z.object({ lastUpdated: text.optional() }).optional(),
  implicitRules: anything,
  modifierExtension: extensions,
  status: z.enum([
    'active',
    'inactive',
    'draft',
    'entered-in-error',
    'proposed',
    'rejected',
    'not-done',
    'unknown',
  ]),
  category: many(concept),
  verification: many(z.object({ verified: anything })),
  provision: many(z.unknown()),
  // R4
  scope: concept.optional(),
  patient: reference.optional(),
  dateTime: text.optional(),
  policyRule: concept.optional(),
  // R5
  subject: reference.optional(),
  date: text.optional(),
  period: period.optional(),
  grantee: many(reference),
  decision: decision.optional(),
  policyBasis: anything,
});

export const practitionerRole = z.object({
  resourceType: z.literal('PractitionerRole'),
  practitioner: reference.optional(),
  organization: reference.optional(),
  code: many(concept),
  // Each would narrow it in a way that no rule can.
  specialty: absent,
  location: absent,
  healthcareService: absent,
  period: absent,
});

export type Coding = z.output<typeof coding>;
export type Concept = z.output<typeof concept>;
export type FhirPeriod = z.output<typeof period>;
export type Reference = z.output<typeof reference>;
export type Decision = z.output<typeof decision>;
export type Provision = z.output<typeof provision>;
export type Consent = z.output<typeof consent>;

export const codingsOf = (...concepts: (Concept | undefined)[]) =>
  concepts.flatMap((one) => one?.coding ?? []);

/** What a mapping may call it. */
export const keysOf = ({ system = '', code }: Coding) => [`${system}|${code}`, code];

/** What a mapping may call it. */
export function namesOf({ reference, identifier }: Reference): string[] {
  const { system = '', value } = identifier ?? {};
  return [reference, value && `${system}|${value}`].filter((name) => name !== undefined);
}
