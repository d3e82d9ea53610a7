// The operator's commands on a data folder.
import { InvalidArgumentError, Option, type Command } from 'commander';
import { invalid } from '../../errors.js';
import type { Location } from '../../service/folder.js';
import type { LOG_LEVELS } from '../../service/log.js';
import type { NodeSettings } from '../../service/settings.js';
import { dataOption, keyFileOption, limitOption, portOption, readLimits } from '../options.js';
import { parsePair, parsePath, repeatable, single, type Pair } from '../options.js';
import { note, plural, print } from '../output.js';
import { serveUntilStopped } from '../serving.js';
import { fields, table } from '../table.js';

type LogLevel = (typeof LOG_LEVELS)[number];
const LEVELS: readonly LogLevel[] = ['silent', 'error', 'warn', 'info', 'debug'];

interface InitOptions extends Location {
  readonly institution: string[];
  readonly timeZone?: string;
  readonly hierarchies?: string;
  readonly limit?: Pair[];
}

interface RebuildOptions extends Location {
  readonly codeTable?: string;
}

interface ServeOptions extends RebuildOptions {
  readonly port: number;
  readonly host?: string;
  readonly publicUrl?: string;
  readonly pointerOrigin?: NodeSettings['pointerOrigins'];
  readonly limit?: Pair[];
  readonly logLevel: LogLevel;
}

export function addNodeCommands(program: Command): void {
  program.commandsGroup('Running a node:');
  const onFolder = (name: string, description: string) =>
    program
      .command(name)
      .description(description)
      .addOption(dataOption())
      .addOption(keyFileOption());
  const codeTable = () => single('--code-table <file>', 'your own sensitive codes', parsePath);

  onFolder('init', 'found a consortium in a new data folder')
    .requiredOption('--institution <name...>', 'the members')
    .addOption(single('--time-zone <zone>', 'in which a day begins and ends (default: UTC)'))
    .addOption(single('--hierarchies <file>', 'your own trees, as JSON', parsePath))
    .addOption(limitOption())
    .action(init);

  onFolder('serve', 'serve the API, and print its URL')
    .addOption(portOption())
    .addOption(single('--host <address>', 'where to listen (default: 127.0.0.1)', parsePath))
    .addOption(single('--public-url <url>', 'what URLs in answers begin with', parsePublicUrl))
    .addOption(codeTable())
    .addOption(
      repeatable('--pointer-origin <institution=url>', 'a server for its pointers', parseOrigin),
    )
    .addOption(limitOption())
    .addOption(new Option('--log-level <level>', 'on stderr').choices(LEVELS).default('warn'))
    .action(serve);

  onFolder('verify', 'check every block of the ledger').action(verify);

  onFolder('rebuild', 'make the mirror anew from the ledger')
    .addOption(codeTable())
    .action(rebuild);
}

async function init(options: InitOptions, command: Command): Promise<void> {
  const { data, keyFile, institution: names, timeZone } = options;
  const twice = names.find((name, at) => names.indexOf(name) < at);
  if (twice !== undefined) throw invalid('--institution', `"${twice}" is named twice`);

  const { consortiumLimits } = await import('../../contract/inputs.js');
  const { readJsonFile } = await import('../../input/file.js');
  const { DataFolder } = await import('../../service/folder.js');
  const { found, hierarchiesFile } = await import('../../service/founding.js');
  const limits = await readLimits(consortiumLimits, options.limit);
  const hierarchies = options.hierarchies
    ? await readJsonFile(options.hierarchies, hierarchiesFile)
    : undefined;
  const charter = { institutions: names, timeZone, hierarchies, limits };
  const founded = await found({ data, keyFile }, charter);

  const folder = new DataFolder(options);
  const tokenOf = (name: string) => founded.institutions[name]?.token ?? '';
  print(command, founded, {
    quiet: names.map(tokenOf),
    text: () => [
      `Founded a consortium in ${folder.root}`,
      `Its keys are in ${folder.keyFile}: back them up, apart from the data.`,
      '',
      ...table(names, { institution: (name) => name, token: tokenOf }),
    ],
  });
}

async function serve(options: ServeOptions, command: Command): Promise<void> {
  const { data, keyFile, port, host, publicUrl, pointerOrigin: pointerOrigins } = options;
  const { createLogger } = await import('../../service/log.js');
  const { nodeLimits } = await import('../../service/settings.js');
  const { consortiumOf } = await import('../../contract/consortium.js');
  const settings = {
    limits: await readLimits(nodeLimits, options.limit),
    codeTable: await readCodeTable(options.codeTable),
    log: createLogger(options.logLevel),
    pointerOrigins,
  };
  await serveUntilStopped({ data, keyFile, port, host, publicUrl, ...settings }, (serving) => {
    const { members } = consortiumOf(serving.node.mirror);
    const stranger = pointerOrigins?.find(({ institution }) => !members.includes(institution));
    // Not a refusal, since it may be admitted while the node runs.
    if (stranger) note(`Warning: --pointer-origin: "${stranger.institution}" is not a member.`);
    const { url } = serving;
    print(command, { url, mode: 'software' }, { quiet: [url], text: () => [url] });
  });
}

async function verify({ data, keyFile }: Location, command: Command): Promise<void> {
  const service = await import('../../service/verify.js');
  const result = await service.verify({ data, keyFile });
  const unfinished = 'one at the end, never acknowledged; the next start cuts it off';
  print(command, result, {
    quiet: [result.link],
    text: () => [
      'The ledger verifies.',
      ...fields({
        Blocks: result.blocks,
        Erasures: result.erasures,
        'Last link': result.link,
        'Unfinished write': result.unfinishedWrite ? unfinished : undefined,
      }),
    ],
  });
}

async function rebuild(options: RebuildOptions, command: Command): Promise<void> {
  const { PlacetNode } = await import('../../service/node.js');
  const codeTable = await readCodeTable(options.codeTable);
  const { data, keyFile } = options;
  const node = await PlacetNode.open({ data, keyFile, codeTable, rebuild: true });
  const blocks = node.mirror.checkpoint.position?.height ?? 0;
  await node.close();
  print(
    command,
    { blocks },
    { text: () => [`Rebuilt the mirror from ${plural(blocks, 'block')}.`] },
  );
}

async function readCodeTable(file: string | undefined) {
  if (file === undefined) return undefined;
  const { codeTableSchema } = await import('../../fhir/code-table.js');
  const { readJsonFile } = await import('../../input/file.js');
  return readJsonFile(file, codeTableSchema);
}

function parseOrigin(text: string) {
  const [institution, address] = parsePair(text, '=', 'INSTITUTION=URL');
  const url = plainUrl(address);
  // A path would look like a restriction, and be none.
  if (url?.pathname === '/') return { institution, origin: url.origin };
  throw new InvalidArgumentError(
    'The URL must be a bare origin, such as https://ehr.example:8443.',
  );
}

function parsePublicUrl(text: string): string {
  const url = plainUrl(text);
  if (url) return url.href.replace(/\/+$/, '');
  throw new InvalidArgumentError('It must be an http or https URL, with no user name or query.');
}

function plainUrl(text: string): URL | undefined {
  if (!/^https?:\/\//i.test(text) || !URL.canParse(text)) return undefined;
  const url = new URL(text);
  return url.href === url.origin + url.pathname ? url : undefined;
}
