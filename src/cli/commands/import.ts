import { createReadStream, existsSync } from 'node:fs';
import type { Command } from 'commander';
import type { ImportReport } from '../../client/index.js';
import { invalid } from '../../errors.js';
import { connect } from '../connection.js';
import { findFiles, type FoundFiles } from '../find-files.js';
import { globalsOf, single } from '../options.js';
import { plural, print } from '../output.js';
import { ProgressBar } from '../progress.js';
import { fields, table } from '../table.js';
import { addOfficeCommands } from './office.js';

/** More would push the totals off the screen. `--json` has them all. */
const LISTED = 20;
const READ_BYTES = 256 * 1024;

/** Sent for an export without records, so that the node checks the caller and gives the report. */
const NOTHING_NEW = {
  name: 'empty.json',
  open: () => [Buffer.from('{"resourceType":"Bundle","type":"collection"}')],
};

export function addImportCommands(program: Command): void {
  const group = program
    .commandsGroup('For institutions:')
    .command('import')
    .usage('[fhir] [options] <path...>')
    .description('import FHIR records, consents, and tables')
    .addHelpText('after', '\nFor --source and the kinds of file, see: placet import fhir --help');
  group
    .command('fhir', { isDefault: true })
    .description('import FHIR R4 in JSON, NDJSON or XML, gzipped or not (the default)')
    .argument('<path...>', 'files, and folders to search for .json, .ndjson, .jsonl and .xml')
    .addOption(single('--source <name>', 'the system that the resource ids come from'))
    .action(importFhir);
  addOfficeCommands(group);
}

async function importFhir(paths: string[], { source }: { source?: string }, command: Command) {
  // Synthea writes a folder of this name, which `placet import *` would silently leave out.
  if (command.parent?.args[0] === 'fhir' && existsSync('fhir')) {
    throw invalid('fhir', 'is both a command and a path here; write ./fhir, or leave it out');
  }
  const client = connect(command);
  const found = await findFiles(paths);
  if (found.files.length === 0) checkIsEmptyExport(paths, found);
  const files = found.files.map(({ path }) => ({
    name: path,
    open: () => createReadStream(path, { highWaterMark: READ_BYTES }),
  }));
  const size = found.files.reduce((sum, file) => sum + file.size, 0);
  const bar = globalsOf(command).quiet ? undefined : new ProgressBar();
  const report = await client
    .importRecords(files.length > 0 ? files : [NOTHING_NEW], {
      source,
      onUpload: (sent) => bar?.show('Sending', sent, size, `${mb(sent)} of ${mb(size)} MB`),
      onProgress: ({ settled, resources }) =>
        bar?.show('Storing', settled, resources, `${settled} of ${resources} resources`),
    })
    .finally(() => bar?.stop());

  const result = { ...report, files: files.length, passedOver: found.passedOver };
  print(command, result, { text: () => describe(report, found) });
  if (report.rejected > 0) {
    const [first] = report.rejections;
    const example = first ? `; the first is ${first.place}: ${first.reason}` : '';
    throw invalid('rejected', `${report.rejected} of ${report.resources} resources${example}`);
  }
}

/** A night on which nothing changed leaves only a log or a manifest, and is no mistake. */
function checkIsEmptyExport(paths: string[], { companions }: FoundFiles): void {
  if ([...companions.values()].some(({ kind }) => kind === 'log' || kind === 'manifest')) return;
  const [first] = companions;
  const example = first ? `; passed over ${first[0]}: ${first[1].reason}` : '';
  const wanted = '.json, .ndjson, .jsonl or .xml file of FHIR records, gzipped or not';
  throw invalid(paths.join(', '), `holds no ${wanted}${example}`);
}

const mb = (bytes: number) => (bytes / 2 ** 20).toFixed(1);

function describe(report: ImportReport, { files, passedOver }: FoundFiles): string[] {
  const totals = fields({
    Stored: report.stored,
    '  as new versions': report.newVersions || undefined,
    Unchanged: report.unchanged,
    'Of no patient': report.noPatient,
    Rejected: report.rejected,
    'Patients enrolled': report.patientsEnrolled,
    'Now known as sensitive': report.relabelled || undefined,
  });
  const rejections = table(report.rejections.slice(0, LISTED), {
    rejected: ({ place }) => place,
    reason: ({ reason }) => reason,
  });
  const skipped = table(passedOver.slice(0, LISTED), { 'passed over': (path) => path });
  return [
    [`Read ${plural(report.resources, 'resource')} in ${plural(files.length, 'file')}.`, ...totals],
    counts('stored as', report.storedByDataType),
    counts('of no patient, not kept', report.noPatientByType),
    [...skipped, ...more(passedOver.length)],
    [...rejections, ...more(report.rejected)],
  ].flatMap((section, at) => (at > 0 && section.length > 0 ? ['', ...section] : section));
}

function counts(heading: string, byName: Record<string, number>): string[] {
  const entries = Object.entries(byName).sort(([a], [b]) => a.localeCompare(b));
  return table(entries, { [heading]: ([name]) => name, count: ([, count]) => count });
}

const more = (count: number) => (count > LISTED ? [`and ${count - LISTED} more; see --json`] : []);
