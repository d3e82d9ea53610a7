import { z } from 'zod';
import {
  editionOf,
  language,
  part,
  partIds,
  text,
  title,
  translation,
} from '../../consent/edition.js';
import { newNode, nodeId } from '../../consent/hierarchy.js';
import { dateText, scopeInput } from '../../consent/rule.js';
import { personName } from '../core/inputs.js';

/** Each version of a form can be signed as any of these. */
export const FORM_KINDS = ['consent', 'refusal', 'withdrawal'] as const;
export type FormKind = (typeof FORM_KINDS)[number];

const scope = scopeInput.pick({ role: true, institution: true, purpose: true, dataType: true });
const years = z.number().int().min(1).max(100);

const formRule = scope.extend({
  purpose: nodeId,
  except: z.array(scope).max(8).optional(),
  years: years.optional().describe('For how long after signing it counts'),
  to: dateText.optional().describe('Its end. With `years`, the earlier counts'),
  data: z
    .enum(['all', 'new', 'earlier'])
    .default('all')
    .describe('`new` is what is collected from the day of signing, and `earlier` all before'),
  dataYears: years.optional().describe('For how long `new` data is collected'),
});
export type FormRule = z.output<typeof formRule>;

const formPart = part.extend({
  rules: z.array(formRule).max(8).describe('What a tick grants, and what no tick refuses'),
  codes: newNode.shape.codes,
});
export type FormPart = z.output<typeof formPart>;

const otherTexts = { refusalText: text.optional(), withdrawalText: text.optional() };

export const formId = z
  .string()
  .regex(/^[a-z\d][a-z\d-]{0,63}$/, 'must be at most 64 lower-case letters, digits and hyphens')
  .refine((id) => !['signed', 'examples'].includes(id), 'is a name that the API has for itself');

export const formInput = editionOf(formPart, translation.extend(otherTexts)).extend({
  id: formId,
  title,
  ...otherTexts,
  check: z.boolean().default(false).describe("Its grants wait for a second person's check"),
  askAgain: z.boolean().default(false).describe('Those who agreed before are to be asked again'),
});
export type FormInput = z.output<typeof formInput>;

/** What the node says on a form, beside its author's text. It has a list of lines for each part. */
export const formWording = z.record(
  language,
  z.record(
    z.enum(FORM_KINDS),
    z.strictObject({
      heading: z.string(),
      instruction: z.string(),
      meanings: z.array(z.array(z.string())),
    }),
  ),
);
export type FormWording = z.output<typeof formWording>;

/** Which sheet she had, and what she ticked. */
export const choice = z.strictObject({
  version: z.number().int().positive(),
  kind: z.enum(FORM_KINDS).default('consent'),
  language: language.optional().describe("Left out, the form's own"),
  parts: partIds.describe('Those that she ticked'),
});

export const deskChoice = choice.extend({
  signer: z
    .strictObject({ name: personName, relation: z.string().trim().min(1).max(100) })
    .optional()
    .describe('Whoever signed in her place'),
  until: dateText
    .optional()
    .describe('The latest end of its grants. Needed with `signer` if her birth date is not known'),
  day: z.iso.date().optional().describe('On which a paper form was signed'),
});

/** A signature or a scan, which lies in the vault. */
export const evidence = z.strictObject({
  type: z.enum(['application/pdf', 'image/png', 'image/jpeg', 'application/json']),
  size: z.number().int(),
  sha256: z.hex().length(64),
  blob: z.string().max(64),
  /** The record under whose key it lies. */
  origin: z.string().max(128),
});
export type Evidence = z.output<typeof evidence>;

export const isScan = ({ type }: Evidence) => type !== 'application/json';
