// A Fabric network on this machine.
import { existsSync } from 'node:fs';
import { Option, type Command } from 'commander';
import { invalid } from '../../errors.js';
import type { NetworkOptions } from '../../network/create.js';
import type { LocalNetwork } from '../../network/network.js';
import type { Founded } from '../../service/consortium/founding.js';
import { addCharterOptions, readCharter, type CharterOptions } from '../options/charter.js';
import { globalsOf, keyFileOption, parsePath, single, wholeNumber } from '../options/options.js';
import { note, print } from '../output/output.js';
import { table } from '../output/table.js';

const MOST_MEMBERS = 16;
const CONSENSUSES: readonly NetworkOptions['consensus'][] = ['raft', 'bft'];

interface UpOptions extends CharterOptions {
  readonly dir: string;
  readonly orgs?: number;
  readonly institution?: string[];
  readonly consensus?: NetworkOptions['consensus'];
  readonly from?: string;
  readonly keyFile?: string;
  readonly port?: number;
}

export function addNetworkCommands(program: Command): void {
  const network = program
    .commandsGroup('Running on Fabric:')
    .command('network')
    .description('a Fabric network of plain processes on this machine');
  const onNetwork = (name: string, description: string) =>
    network
      .command(name)
      .description(description)
      .addOption(
        new Option('--dir <dir>', "the network's folder")
          .argParser(parsePath)
          .default('placet-network'),
      );
  const ofFounding = ['orgs', 'institution', 'timeZone', 'hierarchies', 'limit'];

  addCharterOptions(
    onNetwork('up', 'make a network, or start the one in the folder again')
      .addOption(single('--orgs <number>', 'of members', wholeNumber(1, MOST_MEMBERS)))
      .option('--institution <name...>', "the members' names (default: org1, org2, ...)")
      .addOption(new Option('--consensus <kind>', '(default: raft)').choices(CONSENSUSES))
      .addOption(single('--port <number>', "of the first member's API", wholeNumber(1, 65_000)))
      .addOption(
        single('--from <dir>', 'an embedded node to move here', parsePath).conflicts(ofFounding),
      )
      .addOption(keyFileOption()),
  ).action(up);

  onNetwork('status', 'show each process, and whether each node is ready').action(status);
  onNetwork('down', 'stop what `up` started; the data stays').action(down);
}

async function up(options: UpOptions, command: Command): Promise<void> {
  const { planFileOf, urlOf } = await import('../../network/network.js');
  const { network, tokens } = existsSync(planFileOf(options.dir))
    ? await resume(options)
    : await create(options, command);
  const { root, plan } = network;
  const members = plan.members.map(
    (member) =>
      [member.institution, { url: urlOf(member), ...tokens[member.institution] }] as const,
  );
  const { fabricVersion, consensus } = plan;
  print(
    command,
    { dir: root, fabricVersion, consensus, institutions: Object.fromEntries(members) },
    {
      quiet: members.map(([, { url }]) => url),
      text: () => [
        `Fabric ${fabricVersion} is up in ${root}, with ${consensus} ordering.`,
        '',
        ...table(members, {
          institution: ([name]) => name,
          url: ([, { url }]) => url,
          token: ([, { token }]) => token,
        }),
      ],
    },
  );
}

interface Running {
  readonly network: LocalNetwork;
  readonly tokens: Founded['institutions'];
}

async function create(options: UpOptions, command: Command): Promise<Running> {
  const { dir: folder, consensus = 'raft', from, keyFile, port: firstPort } = options;
  if (keyFile !== undefined && from === undefined) throw invalid('--key-file', 'goes with --from');
  const { createNetwork } = await import('../../network/create.js');
  const origin =
    from === undefined
      ? { charter: await readCharter(namesIn(options), options) }
      : { from: { data: from, keyFile } };
  const { json, quiet } = globalsOf(command);
  const onStep = json || quiet ? undefined : note;
  return createNetwork({ folder, consensus, origin, firstPort, onStep });
}

function namesIn({ orgs, institution: names }: UpOptions): string[] {
  if (names === undefined) {
    if (orgs === undefined) throw invalid('--orgs', 'is required for a new network');
    return Array.from({ length: orgs }, (_, index) => `org${index + 1}`);
  }
  if (names.length > MOST_MEMBERS) throw invalid('--institution', `at most ${MOST_MEMBERS}`);
  if (orgs === undefined || orgs === names.length) return names;
  throw invalid('--orgs', `is ${orgs}, and --institution names ${names.length}`);
}

/** The command that made the network may be repeated, but not one that asks for another. */
async function resume(options: UpOptions): Promise<Running> {
  const network = await open(options);
  const { members, consensus } = network.plan;
  const { orgs, institution: names, port } = options;
  const differs = {
    '--orgs': orgs !== undefined && orgs !== members.length,
    '--institution': names && names.join() !== members.map((one) => one.institution).join(),
    '--consensus': options.consensus !== undefined && options.consensus !== consensus,
    '--port': port !== undefined && port !== members[0]?.ports.http,
    '--from': options.from,
    '--time-zone': options.timeZone,
    '--hierarchies': options.hierarchies,
    '--limit': options.limit,
  };
  const [flag] = Object.entries(differs).find(([, given]) => given) ?? [];
  if (flag) throw invalid(flag, `cannot change the network that is in ${network.root}`, 'conflict');
  await network.up();
  return { network, tokens: {} };
}

async function status(options: UpOptions, command: Command): Promise<void> {
  const items = await (await open(options)).status();
  const stateOf = ({ pid, problem }: (typeof items)[number]) =>
    pid === undefined ? 'stopped' : (problem ?? 'running');
  print(
    command,
    { items },
    {
      text: () =>
        table(items, {
          process: ({ name }) => name,
          institution: ({ institution }) => institution,
          address: ({ address }) => address,
          pid: ({ pid }) => pid,
          blocks: ({ height }) => height,
          state: stateOf,
        }),
    },
  );
  if (items.some((item) => stateOf(item) !== 'running')) process.exitCode = 1;
}

async function down(options: UpOptions, command: Command): Promise<void> {
  const network = await open(options);
  await network.down();
  const text = () => [`The network is down. Its data stays in ${network.root}`];
  print(command, { dir: network.root }, { text });
}

async function open({ dir }: UpOptions): Promise<LocalNetwork> {
  return (await import('../../network/network.js')).LocalNetwork.open(dir);
}
