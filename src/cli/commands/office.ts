// `placet import`, for consent documents and tables.
import { readFile } from 'node:fs/promises';
import { Argument, Option, type Command } from 'commander';
import type { AnswerOf, BodyOf, ParamsOf } from '../../client/index.js';
import { invalid } from '../../errors.js';
import type { ConsentOptions, Finding } from '../../fhir/consent/options.js';
import { readCharter, type CharterOptions } from '../charter.js';
import { connect } from '../connection.js';
import { parsePath, repeatable, single } from '../options.js';
import { plural, print } from '../output.js';
import { formatScope } from '../scope.js';
import { fields } from '../table.js';

const LISTED = 50;

const choice = (flags: string, description: string, choices: string[]) =>
  new Option(flags, description).choices(choices);

export function addOfficeCommands(group: Command): void {
  group
    .command('consent')
    .description("enter FHIR Consents, R4 or R5, in JSON or XML, on your patients' behalf")
    .argument('<file...>')
    .option('--dry-run', 'print the rules and the problems; it needs no node')
    .option('--check', 'ask the node what would happen, and change nothing')
    .addOption(single('--mapping <file>', 'who and what its references and codes are', parsePath))
    .addOption(choice('--root <type>', 'of an R4 root provision that has none', ['permit', 'deny']))
    .addOption(choice('--base <type>', 'what holds outside the provisions', ['permit', 'deny']))
    .addOption(single('--until <date>', 'the end of a permit that has none'))
    .addOption(single('--date <date>', 'of a document that has none'))
    .option('--narrow', 'leave out a permit that cannot be expressed, and widen such a deny')
    .addOption(single('--source <name>', 'the system that the resource ids come from'))
    .addOption(single('--hierarchies <file>', "for --dry-run: the consortium's own", parsePath))
    .addOption(single('--time-zone <zone>', "for --dry-run: the consortium's (default: UTC)"))
    .action(importConsents);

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
  const { mapping } = await import('../../fhir/consent/options.js');
  const { readJsonFile } = await import('../../input/file.js');
  const options = {
    ...rest,
    mapping: file === undefined ? undefined : await readJsonFile(file, mapping),
  };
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
    ...result.rules.map(({ effect, except = [], ...scope }) =>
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
  const { applied, outcomes, problems } = answer;
  const heading = applied ? 'Done.' : 'Nothing was changed.';
  print(command, answer, { text: () => [heading, ...fields(outcomes), ...linesOf(answer)] });
  failOn(problems);
}

function linesOf({ problems, notes }: { problems: Finding[]; notes: Finding[] }): string[] {
  const some = (word: string, all: Finding[]) => [
    ...all.slice(0, LISTED).map((one) => `${word}: ${describe(one)}`),
    ...(all.length > LISTED ? [`and ${all.length - LISTED} more; see --json`] : []),
  ];
  return [...some('Note', notes), ...some('Problem', problems)];
}

const describe = ({ path, message, option }: Finding) =>
  `${path}: ${message}${option === undefined ? '' : `; see ${option}`}`;

function failOn(problems: readonly Finding[]): void {
  const [first] = problems;
  if (first) throw invalid('refused', `${plural(problems.length, 'problem')}; ${describe(first)}`);
}
