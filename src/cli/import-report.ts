// An import's report, for people.
import type { ImportReport } from '../client/index.js';
import { invalid } from '../errors.js';
import type { FoundFiles } from './find-files.js';
import { plural } from './output.js';
import { fields, table } from './table.js';

/** More would push the totals off the screen. `--json` has them all. */
const LISTED = 20;

/** @param found left out for what a review has filed, which comes from no file */
export function describeReport(report: ImportReport, found?: FoundFiles): string[] {
  const where = found ? `in ${plural(found.files.length, 'file')}` : 'from the review';
  const notes = table(report.notes.slice(0, LISTED), {
    'to check': ({ place }) => place,
    note: ({ note }) => note,
  });
  const rejections = table(report.rejections.slice(0, LISTED), {
    rejected: ({ place }) => place,
    reason: ({ reason }) => reason,
  });
  return [
    [`Read ${plural(report.resources, 'resource')} ${where}.`, ...totals(report)],
    counts('stored as', report.storedByDataType),
    counts('of no patient', report.noPatientByType),
    found ? passedOver(found) : [],
    [...notes, ...more(report.notes.length)],
    [...rejections, ...more(report.rejected)],
    nextSteps(report),
  ].flatMap((section, at) => (at > 0 && section.length > 0 ? ['', ...section] : section));
}

/** The rest is stored, but a script must notice. */
export function failIfRejected({ rejected, rejections: [first], resources }: ImportReport): void {
  if (rejected === 0) return;
  const example = first ? `; the first is ${first.place}: ${first.reason}` : '';
  throw invalid('rejected', `${rejected} of ${resources} resources${example}`);
}

/** An indented count is part of the one above it. */
const totals = (report: ImportReport) =>
  fields({
    Stored: report.stored,
    '  as new versions': report.newVersions || undefined,
    Unchanged: report.unchanged,
    '  older than what is known': report.outdated || undefined,
    'Of no patient': report.noPatient,
    '  of erased patients': report.erased || undefined,
    '  discarded in a review': report.discarded || undefined,
    Rejected: report.rejected,
    '  held back for review': report.heldBack || undefined,
    'Patients enrolled': report.patientsEnrolled,
    'Kept with their records': report.companions || undefined,
    'Deletions read': report.deletions || undefined,
    'Records retracted': report.retracted || undefined,
    'Records set aside': report.setAside || undefined,
    'Merges proposed': report.mergesProposed || undefined,
    'Now known as sensitive': report.relabelled || undefined,
  });

function counts(heading: string, byName: Record<string, number>): string[] {
  const entries = Object.entries(byName).sort(([a], [b]) => a.localeCompare(b));
  return table(entries, { [heading]: ([name]) => name, count: ([, count]) => count });
}

/** Error files come first: they say that records are missing, and must not be cut off the list. */
function passedOver({ passedOver: paths, companions }: FoundFiles): string[] {
  const rank = (path: string) =>
    companions.get(path)?.kind === 'errors' ? 0 : companions.has(path) ? 1 : 2;
  const listed = paths.toSorted((a, b) => rank(a) - rank(b)).slice(0, LISTED);
  const lines = table(listed, {
    'passed over': (path) => path,
    reason: (path) => companions.get(path)?.reason,
  });
  return [...lines, ...more(paths.length)];
}

const nextSteps = ({ heldBack, setAside, mergesProposed }: ImportReport) => [
  ...(heldBack + setAside > 0 ? ['Say whose the waiting records are: placet review list'] : []),
  ...(mergesProposed > 0 ? ['Approve or drop the proposed merges: placet merge list'] : []),
];

const more = (count: number) => (count > LISTED ? [`and ${count - LISTED} more; see --json`] : []);
