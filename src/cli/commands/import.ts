import { createReadStream, existsSync } from 'node:fs';
import type { Command } from 'commander';
import type { ImportOptions } from '../../client/imports.js';
import { invalid } from '../../errors.js';
import { connect } from '../connection.js';
import { findFiles, type FoundFiles } from '../options/find-files.js';
import { globalsOf, single } from '../options/options.js';
import { describeReport, failIfRejected } from '../output/import-report.js';
import { print } from '../output/output.js';
import { ProgressBar } from '../output/progress.js';
import { addOfficeCommands, addReadingOptions, readMapping } from './office.js';

const READ_BYTES = 256 * 1024;

/** Sent for an export without records, so that the node checks the caller and gives the report. */
const NOTHING_NEW = {
  name: 'empty.json',
  open: () => [Buffer.from('{"resourceType":"Bundle","type":"collection"}')],
};

interface Options extends Pick<
  ImportOptions,
  'source' | 'base' | 'root' | 'outside' | 'until' | 'date'
> {
  readonly applyConsents?: true;
  readonly mapping?: string;
  readonly narrow?: true;
}

export function addImportCommands(program: Command): void {
  const group = program
    .commandsGroup('For institutions:')
    .command('import')
    .usage('[fhir] [options] <path...>')
    .description('import FHIR records, consents, and tables')
    .addHelpText('after', '\nFor --source and the kinds of file, see: placet import fhir --help');
  const fhir = group
    .command('fhir', { isDefault: true })
    .description('import FHIR R4 in JSON, NDJSON or XML, gzipped or not (the default)')
    .argument('<path...>', 'files, and folders to search for .json, .ndjson, .jsonl and .xml')
    .addOption(single('--source <name>', 'the system that the resource ids come from'))
    .addOption(single('--base <url>', "the source's own FHIR base, for its absolute references"))
    .option('--apply-consents', 'also enter the Consents among them, read with the options below')
    .action(importFhir);
  addReadingOptions(fhir, '--outside');
  addOfficeCommands(group);
}

async function importFhir(paths: string[], options: Options, command: Command) {
  // Synthea writes a folder of this name, which `placet import *` would silently leave out.
  if (command.parent?.args[0] === 'fhir' && existsSync('fhir')) {
    throw invalid('fhir', 'is both a command and a path here; write ./fhir, or leave it out');
  }
  const query = await queryFor(options);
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
      ...query,
      onUpload: (sent) => bar?.show('Sending', sent, size, `${mb(sent)} of ${mb(size)} MB`),
      onProgress: ({ settled, resources }) =>
        bar?.show('Storing', settled, resources, `${settled} of ${resources} resources`),
    })
    .finally(() => bar?.stop());

  const reasons = [...found.companions].map(([path, why]) => ({ path, ...why }));
  const result = { ...report, files: files.length, passedOver: found.passedOver, reasons };
  print(command, result, { text: () => describeReport(report, found) });
  failIfRejected(report);
}

async function queryFor({ source, base, applyConsents, ...reading }: Options) {
  const [stray] = Object.keys(reading);
  if (stray && !applyConsents) throw invalid(`--${stray}`, 'is only for --apply-consents');
  const mapping = await readMapping(reading.mapping);
  if (mapping?.patients) throw invalid('--mapping', 'takes patients only in placet import consent');
  return {
    ...{ ...reading, source, base },
    consents: applyConsents && 'apply',
    narrow: reading.narrow && 'true',
    mapping: mapping && JSON.stringify(mapping),
  } satisfies ImportOptions;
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
