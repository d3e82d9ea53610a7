import { z } from 'zod';
import type { InputOf, TransactionName } from '../../contract/execute.js';
import { finding, type Finding } from '../../fhir/consent/options.js';

/** One command, with the place in the file that it comes from. */
export type Step = {
  [Name in TransactionName]: {
    readonly name: Name;
    readonly input: InputOf<Name>;
    /** Given a refusal and the field that it names, it may be more exact. */
    readonly place: (field?: string, refusal?: string) => string;
  };
}['importConsent' | 'importPatient' | 'importProcessor' | 'extendHierarchy'];

/** What a file comes to. With any problem, none of it is done. */
export interface Plan {
  readonly steps: Step[];
  readonly problems: Finding[];
  readonly notes: Finding[];
  /** The outcome of each row or document that comes to no step. */
  readonly passedOver?: readonly string[];
}

export const officeReport = z
  .object({
    applied: z.boolean().describe('False after a dry run, and if there is any problem'),
    outcomes: z
      .record(z.string(), z.number().int())
      .describe(
        'How many were, or would be, imported, unchanged, outdated, ended, proposed, and so on',
      ),
    problems: z.array(finding),
    notes: z.array(finding),
  })
  .meta({ id: 'OfficeReport' });
export type OfficeReport = z.output<typeof officeReport>;
