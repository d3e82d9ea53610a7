// `placet import`, for consent documents and tables.
import { readFile } from 'node:fs/promises';
import { Argument, Option, type Command } from 'commander';
import type { AnswerOf, BodyOf, ParamsOf } from '../../client/index.js';
import { invalid } from '../../errors.js';
import type { ConsentOptions, Finding } from '../../fhir/consent/options.js';
import { connect } from '../connection.js';
import { readCharter, type CharterOptions } from '../options/charter.js';
import { parsePath, repeatable, single } from '../options/options.js';
import { formatScope } from '../options/scope.js';
import { describeDocuments, describeFinding, describeFindings } from '../output/import-report.js';
import { plural, print } from '../output/output.js';
import { fields } from '../output/table.js';

const choice = (flags: string, description: string, choices: string[]) =>
  new Option(flags, description).choices(choices);

/** @param base the flag for what holds outside the provisions, since records have a base too */
export function addReadingOptions(command: Command, base: '--base' | '--outside'): void {
  command
    .addOption(single('--mapping <file>', 'who and what its references and codes are', parsePath))
    .addOption(choice('--root <type>', 'of an R4 root provision that has none', ['permit', 'deny']))
    .addOption(choice(`${base} <type>`, 'what holds outside the provisions', ['permit', 'deny']))
    .addOption(single('--until <date>', 'the end of a permit that has none, or another signer'))
    .addOption(single('--date <date>', 'of a document that has none'))
    .option('--narrow', 'leave out a permit that cannot be expressed, and widen such a deny');
}

export async function readMapping(file: string | undefined) {
  if (file === undefined) return undefined;
  const { mapping } = await import('../../fhir/consent/options.js');
  const { readJsonFile } = await import('../../input/file.js');
  return readJsonFile(file, mapping);
}

export function addOfficeCommands(group: Command): void {
  const consent = group
    .command('consent')
    .description("enter FHIR Consents, R4 or R5, in JSON or XML, on your patients' behalf")
    .argument('<file...>')
    .option('--dry-run', 'print the rules and the problems; it needs no node')
    .option('--check', 'ask the node what would happen, and change nothing')
    .addOption(single('--source <name>', 'the system that the resource ids come from'))
    .addOption(single('--hierarchies <file>', "for --dry-run: the consortium's own", parsePath))
    .addOption(single('--time-zone <zone>', "for --dry-run: the consortium's (default: UTC)"))
    .action(importConsents);
  addReadingOptions(consent, '--base');

  group
    .command('table')
    .description('import a CSV file or an Excel workbook')
    .addArgument(new Argument('<kind>').choices(['patients', 'staff', 'hierarchy', 'consents']))
    .argument('<file>')
    .option('--dry-run', 'ask the node what would happen, and change nothing')
    .addOption(single('--system <uri>', 'of the identifiers, if no column has it'))
    .addOption(single('--tree <name>', 'of the nodes, if no column has it'))
    .addOption(single('--sheet <name>', 'if several have such a table'))
    .addOption(
      single('--encoding <name>', 'of a CSV file that is not Unicode, such as windows-1252'),
    )
    .addOption(choice('--date-order <order>', 'of dates such as 03/04/2027', ['dmy', 'mdy']))
    .addOption(single('--until <date>', 'the end of a grant signed for someone of unknown age'))
    .addOption(repeatable('--ignore-column <heading>', 'one that decides nothing', String))
    .action(importTable);
}

interface Options extends Omit<ConsentOptions, 'mapping'>, CharterOptions {
  readonly mapping?: string;
  readonly source?: string;
  readonly dryRun?: true;
  readonly check?: true;
}

async function importConsents(names: string[], given: Options, command: Command) {
  const { mapping: file, source, dryRun, check, hierarchies, timeZone, ...rest } = given;
  const options = { ...rest, mapping: await readMapping(file) };
  const files = [];
  for (const name of names) files.push({ name, bytes: await readFile(name) });
  if (!dryRun) {
    const sent = files.map(({ name, bytes }) => ({ name, content: bytes.toString('base64') }));
    const body = { ...options, source, files: sent, dryRun: check };
    report(command, await connect(command).importConsents(body));
    return;
  }

  const { rehearseConsents } = await import('../../service/office/offline.js');
  const result = rehearseConsents(files, await readCharter([], { hierarchies, timeZone }), options);
  const text = () => [
    ...result.rules.map(({ effect, except = [], beforeCollection, ...scope }) =>
      [`${effect} ${formatScope(scope)}`, ...except.map((one) => formatScope(one))].join(
        ' except ',
      ),
    ),
    ...linesOf(result),
  ];
  print(command, result, { text });
  failOn(result.problems);
}

async function importTable(
  kind: ParamsOf<'importTable'>['kind'],
  file: string,
  {
    ignoreColumn,
    ...options
  }: Omit<BodyOf<'importTable'>, 'content'> & { ignoreColumn?: string[] },
  command: Command,
) {
  const body = { ...options, ignoreColumns: ignoreColumn, content: await readFile(file, 'base64') };
  report(command, await connect(command).importTable(kind, body));
}

function report(command: Command, answer: AnswerOf<'importTable'>): void {
  const { applied, outcomes, documents, problems, unlisted } = answer;
  const warned = documents.filter(({ warnings }) => warnings.length > 0).length;
  const done = warned > 0 ? `Done, with a warning on ${plural(warned, 'document')}.` : 'Done.';
  const text = () => [
    applied ? done : 'Nothing was changed.',
    ...fields(outcomes),
    ...describeDocuments(documents),
    ...linesOf(answer),
  ];
  print(command, answer, { text });
  failOn(problems, unlisted.problems);
}

interface Findings {
  readonly problems: Finding[];
  readonly notes: Finding[];
  readonly unlisted?: { readonly problems: number; readonly notes: number };
}

const linesOf = ({ problems, notes, unlisted }: Findings) => [
  ...describeFindings('Note', notes, unlisted?.notes),
  ...describeFindings('Problem', problems, unlisted?.problems),
];

function failOn(problems: readonly Finding[], unlisted = 0): void {
  const [first] = problems;
  const count = plural(problems.length + unlisted, 'problem');
  if (first) throw invalid('refused', `${count}; ${describeFinding(first)}`);
}
