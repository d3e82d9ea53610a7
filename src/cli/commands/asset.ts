import type { Command } from 'commander';
import type { BodyOf } from '../../client/index.js';
import { invalid } from '../../errors.js';
import { time } from '../cells.js';
import { connect, writeOptions } from '../connection.js';
import { deliver, outputOption } from '../content.js';
import { listCommand, printList } from '../list.js';
import { parseIdentifier, parsePath, repeatable, single, wholeNumber } from '../options.js';
import { print } from '../output.js';

type NewAsset = BodyOf<'addDataAsset'>;

interface AddOptions extends Pick<NewAsset, 'dataType' | 'pointer' | 'date'> {
  readonly file?: string;
}

export function addAssetCommands(program: Command): void {
  const group = program
    .commandsGroup('For patients:')
    .command('asset')
    .description('list and show your assets; as a processor, add one');

  listCommand(group, 'list', 'list what is held about you').action((_options, command: Command) =>
    printList(command, connect(group).listOwnAssets(), {
      id: (asset) => asset.id,
      'data types': (asset) => asset.dataTypes.join(', '),
      date: (asset) => time(asset.date?.from),
      'held by': (asset) => asset.institution,
      version: (asset) => asset.version,
      record: (asset) => asset.record,
    }),
  );

  group
    .command('show')
    .description('print the content of one of your assets')
    .argument('<id>')
    .addOption(single('--at-version <number>', 'an earlier version', wholeNumber(1, 1e9)))
    .addOption(outputOption())
    .action((id: string, { atVersion: version }: { atVersion?: number }, command: Command) =>
      deliver(command, () => connect(group).viewDataAsset(id, { version })),
    );

  group
    .command('add')
    .description('add data about a patient (for processors)')
    .argument('<system|value>', 'one of her identifiers', parseIdentifier)
    .addOption(repeatable('--data-type <leaf>', 'such as lab-result', String).makeOptionMandatory())
    .addOption(single('--file <file>', 'the content, as JSON', parsePath).conflicts('pointer'))
    .addOption(single('--pointer <url>', "or where it is on your institution's own server"))
    .addOption(single('--date <date>', 'the date of the data itself'))
    .action(async (patient: NewAsset['patient'], { file, ...options }: AddOptions) => {
      if (!file && options.pointer === undefined) throw invalid('--file', 'give it, or --pointer');
      const asset = { patient, ...options, content: file && (await readContent(file)) };
      const added = await connect(group).addDataAsset(asset, writeOptions(group));
      print(group, added, { quiet: [added.id], text: () => [`Added asset ${added.id}`] });
    });
}

async function readContent(file: string): Promise<unknown> {
  const { z } = await import('zod');
  const { readJsonFile } = await import('../../input/file.js');
  return readJsonFile(file, z.unknown());
}
