// The operator's commands on a data folder.
import type { Command } from 'commander';
import type { Location } from '../../service/storage/folder.js';
import { addCharterOptions, readCharter, type CharterOptions } from '../options/charter.js';
import {
  codeTableOption,
  fabricOption,
  onFolder,
  readCodeTable,
  readFabric,
} from '../options/folder.js';
import { plural, print } from '../output/output.js';
import { fields, table } from '../output/table.js';
import { addServeCommand } from './serve.js';

interface InitOptions extends Location, CharterOptions {
  readonly institution: string[];
}

interface VerifyOptions extends Location {
  readonly fabric?: string;
}

interface RebuildOptions extends VerifyOptions {
  readonly codeTable?: string;
}

export function addNodeCommands(program: Command): void {
  program.commandsGroup('Running a node:');

  addCharterOptions(
    onFolder(program, 'init', 'found a consortium in a new data folder').requiredOption(
      '--institution <name...>',
      'the members',
    ),
  ).action(init);

  addServeCommand(program);

  onFolder(program, 'verify', 'check every block of the ledger')
    .addOption(fabricOption())
    .action(verify);

  onFolder(program, 'rebuild', 'make the mirror anew from the ledger')
    .addOption(fabricOption())
    .addOption(codeTableOption())
    .action(rebuild);
}

async function init(options: InitOptions, command: Command): Promise<void> {
  const { data, keyFile, institution: names } = options;
  const charter = await readCharter(names, options);
  const { DataFolder } = await import('../../service/storage/folder.js');
  const { found } = await import('../../service/consortium/founding.js');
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

async function verify(options: VerifyOptions, command: Command): Promise<void> {
  const result = await verification(options);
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

async function verification({ data, keyFile, fabric: file }: VerifyOptions) {
  const fabric = await readFabric(file);
  if (!fabric) return (await import('../../service/storage/verify.js')).verify({ data, keyFile });
  const { DataFolder } = await import('../../service/storage/folder.js');
  const { verifyChannel } = await import('../../ledger/fabric/verify.js');
  return verifyChannel(fabric, await new DataFolder({ data, keyFile }).readKeyring('fabric'));
}

async function rebuild(options: RebuildOptions, command: Command): Promise<void> {
  const { PlacetNode } = await import('../../service/node.js');
  const codeTable = await readCodeTable(options.codeTable);
  const { data, keyFile } = options;
  const fabric = await readFabric(options.fabric);
  const node = await PlacetNode.open({ data, keyFile, codeTable, fabric, rebuild: true });
  await node.caughtUp().finally(() => node.close());
  const blocks = node.mirror.checkpoint.position?.height ?? 0;
  print(
    command,
    { blocks },
    { text: () => [`Rebuilt the mirror from ${plural(blocks, 'block')}.`] },
  );
}
