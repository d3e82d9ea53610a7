import { z } from 'zod';
import { finding, type Finding } from '../../fhir/consent/options.js';
import { documentReport, type DocumentReport } from '../office/plan.js';

/** Of those with a problem, of those with a warning, and of the rest. */
const LISTED = 1_000;

const count = z.number().int();

export const consentsReport = z.object({
  requested: z.boolean().describe('Whether the import was asked to apply them'),
  found: count.describe('Consent resources, and DELETE entries that name one'),
  notApplied: count.describe('Those that do not count, or not wholly, as they are written'),
  outcomes: z.record(z.string(), count),
  documents: z
    .array(
      z.object({ ...documentReport.shape, problems: z.array(finding), notes: z.array(finding) }),
    )
    .describe('Up to 1,000 with a problem, 1,000 with a warning and 1,000 others that are new'),
  unlisted: count,
});
type ConsentsReport = z.output<typeof consentsReport>;

/** Keeps account of every Consent that an import reads. */
export class ConsentsTally {
  readonly report: ConsentsReport = {
    requested: false,
    found: 0,
    notApplied: 0,
    outcomes: {},
    documents: [],
    unlisted: 0,
  };
  readonly #listed = { problem: 0, warning: 0, other: 0 };

  add(document: DocumentReport, problems: readonly Finding[] = [], notes: readonly Finding[] = []) {
    const { report } = this;
    const { outcome, warnings } = document;
    const isUnapplied = outcome === 'notApplied' || problems.length > 0;
    report.outcomes[outcome] = (report.outcomes[outcome] ?? 0) + 1;
    if (isUnapplied) report.notApplied += 1;
    const kind = isUnapplied ? 'problem' : warnings.length > 0 ? 'warning' : 'other';
    if (kind === 'other' && outcome === 'unchanged') return;
    if (this.#listed[kind]++ >= LISTED) report.unlisted += 1;
    else report.documents.push({ ...document, problems: [...problems], notes: [...notes] });
  }
}
