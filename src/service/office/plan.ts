import { z } from 'zod';
import { WARNINGS, type Entered } from '../../contract/documents/outcome.js';
import type { InputOf, TransactionName } from '../../contract/execute.js';
import type { PlacetError } from '../../errors.js';
import { finding, type Finding } from '../../fhir/consent/options.js';

/** One command, with the place in the file that it comes from. */
export type Step = {
  [Name in TransactionName]: {
    readonly name: Name;
    readonly input: InputOf<Name>;
    /** Given a refusal and the field that it names, it may be more exact. */
    readonly place: (field?: string, refusal?: string) => string;
    /** What the report calls its form. */
    readonly form?: string;
    /** It does for another number of hers what the step before it does. */
    readonly isRepeat?: boolean;
  };
}['importConsent' | 'importPatient' | 'importProcessor' | 'extendHierarchy'];

/** What a file comes to. With any problem, none of it is done. */
export interface Plan {
  readonly steps: Step[];
  readonly problems: Finding[];
  readonly notes: Finding[];
  /** The outcome of each row or document that comes to no step. */
  readonly passedOver?: readonly PassedOver[];
  /** What is left to do once the steps are done. */
  readonly finish?: () => Promise<void>;
}

export interface PassedOver {
  readonly path: string;
  readonly outcome: string;
  /** Whether it is a consent, which the report lists. */
  readonly isDocument?: boolean;
}

const count = z.number().int();

export const documentReport = z
  .object({
    path: z.string().describe('The resource, or the first row of the form'),
    form: z.string().optional().describe('Its number or id, or one that is made up for it'),
    outcome: z.string(),
    granted: count.describe('Grants that it has added'),
    refused: count.describe('Revokes and blocks that it has added'),
    ended: count.describe('Rules of its earlier versions that it has ended'),
    warnings: z.array(z.object({ code: z.string(), message: z.string() })),
  })
  .meta({ id: 'DocumentReport' });
export type DocumentReport = z.output<typeof documentReport>;

export function reportOn(path: string, form: string | undefined, entered: Entered | string) {
  const { warnings = [], ...result } =
    typeof entered === 'string' ? { outcome: entered, granted: 0, refused: 0, ended: 0 } : entered;
  return {
    path,
    form,
    ...result,
    warnings: warnings.map((code) => ({ code, message: WARNINGS[code] })),
  };
}

export function problemOf({ place }: Pick<Step, 'place'>, { message }: PlacetError): Finding {
  const field = /^(\w+)[^ ]*: /.exec(message)?.[1];
  const option = field === 'signer' ? '--until DATE' : undefined;
  return { path: place(field, message), message, option };
}

export const officeReport = z
  .object({
    applied: z.boolean().describe('False after a dry run, and if there is any problem'),
    outcomes: z
      .record(z.string(), z.number().int())
      .describe(
        'How many were, or would be, imported, unchanged, outdated, ended, proposed, and so on',
      ),
    documents: z
      .array(documentReport)
      .default([])
      .describe('What each consent changed, or would change. Empty if there is any problem.'),
    problems: z.array(finding).describe('Up to 1,000'),
    notes: z.array(finding).describe('Up to 1,000'),
    unlisted: z
      .object({ problems: count, notes: count })
      .default({ problems: 0, notes: 0 })
      .describe('How many more there are'),
  })
  .meta({ id: 'OfficeReport' });
export type OfficeReport = z.output<typeof officeReport>;
