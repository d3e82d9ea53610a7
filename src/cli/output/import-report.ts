// An import's report, for people.
import type { AnswerOf, ImportReport } from '../../client/index.js';
import { invalid } from '../../errors.js';
import type { Finding } from '../../fhir/consent/options.js';
import type { FoundFiles } from '../options/find-files.js';
import { plural } from './output.js';
import { fields, table } from './table.js';

/** More would push the totals off the screen. `--json` has them all. */
const LISTED = 20;
const LISTED_FINDINGS = 50;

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
    [...notes, ...more(report.notes.length + report.unlistedNotes)],
    [...rejections, ...more(report.rejected)],
    describeConsents(report.consents),
    nextSteps(report),
  ].flatMap((section, at) => (at > 0 && section.length > 0 ? ['', ...section] : section));
}

/** The rest is stored, but a script must notice. */
export function failIfRejected(report: ImportReport): void {
  const { rejected, rejections, resources, consents } = report;
  const [first] = rejections;
  const example = first ? `; the first is ${first.place}: ${first.reason}` : '';
  if (rejected > 0) throw invalid('rejected', `${rejected} of ${resources} resources${example}`);
  const [problem] = consents.documents.flatMap(({ problems }) => problems);
  const count = `${consents.notApplied} of ${plural(consents.found, 'Consent')}`;
  if (problem) throw invalid('not applied', `${count}; ${describeFinding(problem)}`);
}

function describeConsents(consents: ImportReport['consents']): string[] {
  const { requested, found, notApplied, outcomes, documents, unlisted } = consents;
  if (found === 0) return [];
  if (!requested) {
    return [
      `NOT APPLIED: ${plural(found, 'Consent')}. A withdrawal among them has stopped nothing.`,
      'To enter them, import the same files with --apply-consents.',
      ...table(documents.slice(0, LISTED), { 'not applied': ({ path }) => path }),
      ...more(found),
    ];
  }
  const rest = notApplied > 0 ? `${notApplied} NOT APPLIED, or not wholly` : 'all applied';
  const all = (name: 'notes' | 'problems') => documents.flatMap((one) => one[name]);
  return [
    `${plural(found, 'Consent')}: ${rest}.`,
    ...fields(outcomes),
    ...describeDocuments(documents, unlisted),
    ...describeFindings('Note', all('notes')),
    // Here --base is the source's address.
    ...describeFindings('Problem', all('problems')).map((line) =>
      line.replaceAll('--base ', '--outside '),
    ),
  ];
}

/** What each consent has changed, and then the warnings. */
export function describeDocuments(documents: AnswerOf<'importTable'>['documents'], unlisted = 0) {
  const changed = documents.filter(({ outcome }) => outcome !== 'unchanged');
  const lines = table(changed.slice(0, LISTED), {
    document: ({ path }) => path,
    form: ({ form }) => form,
    outcome: ({ outcome }) => outcome,
    granted: ({ granted }) => granted,
    refused: ({ refused }) => refused,
    ended: ({ ended }) => ended,
  });
  const warnings = documents.flatMap(({ path, warnings: all }) =>
    all.map(({ message }) => ({ path, message })),
  );
  return [...lines, ...more(changed.length + unlisted), ...describeFindings('Warning', warnings)];
}

export function describeFindings(word: string, all: readonly Finding[], unlisted = 0): string[] {
  const lines = all.slice(0, LISTED_FINDINGS).map((one) => `${word}: ${describeFinding(one)}`);
  return [...lines, ...more(all.length + unlisted, LISTED_FINDINGS)];
}

export const describeFinding = ({ path, message, option }: Finding) =>
  `${path}: ${message}${option === undefined ? '' : `; see ${option}`}`;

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

const more = (count: number, listed = LISTED) =>
  count > listed ? [`and ${count - listed} more; see --json`] : [];
