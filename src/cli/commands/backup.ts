import type { Command } from 'commander';
import type { BodyOf } from '../../client/index.js';
import type { RestoreOptions } from '../../service/backup/restore.js';
import { fabricOption, onFolder, readFabric } from '../options/folder.js';
import { addKeySourceOptions, readKeySource } from '../options/key-source.js';
import { addOperatorOptions, asOperator } from '../options/operator.js';
import { dataOption, parseIdentifier, parsePath, required, single } from '../options/options.js';
import { time } from '../output/cells.js';
import { plural, print } from '../output/output.js';
import { fields } from '../output/table.js';

export function addBackupCommands(program: Command): void {
  program.commandsGroup('Running a node:');
  program
    .command('backup')
    .description('copy a data folder into one file, also while its node serves')
    .addOption(dataOption())
    .addOption(required('--out <file>', 'a new file', parsePath))
    .action(async ({ data, out }: { data: string; out: string }, command: Command) => {
      const result = await (await import('../../service/backup/backup.js')).backUp(data, out);
      const text = () => [`Wrote ${plural(result.bytes, 'byte')} to ${out}, and read them back.`];
      print(command, { file: out, ...result }, { quiet: [out], text });
    });

  addKeySourceOptions(
    onFolder(program, 'restore', 'make a data folder from a backup, and verify it'),
  )
    .argument('<backup>')
    .addOption(fabricOption())
    .addOption(
      single('--ledger-from <dir>', 'a folder whose embedded ledger reaches further', parsePath),
    )
    .option('--accept-loss', 'without one: that all since the backup is undone')
    .action(restore);

  addOperatorOptions(program.command('erase-again'))
    .description('repeat an erasure that a restore has undone, on a running node')
    .argument('<system|value>', 'one of her identifiers', parseIdentifier)
    .action(async (patient: BodyOf<'repeatErasure'>['patient'], _options, command: Command) => {
      const answer = await asOperator(command, (client) => client.repeatErasure({ patient }));
      print(command, answer, { text: () => ['Erased.'] });
    });
}

const NOTES_LOST =
  'The later folder has no vault, so imports do not know who was erased since the backup. Run ' +
  '`placet identifier erased` for each of them before the next import.';

async function restore(
  backup: string,
  options: RestoreOptions & { fabric?: string },
  command: Command,
) {
  const { data, keyFile, ledgerFrom, acceptLoss } = options;
  const all = {
    data,
    keyFile,
    ledgerFrom,
    acceptLoss,
    ...(await readKeySource(command, await readFabric(options.fabric))),
  };
  const result = await (await import('../../service/backup/restore.js')).restore(backup, all);
  const next =
    result.ledger === 'fabric'
      ? 'It catches up with the channel, erasures included, before it serves.'
      : acceptLoss &&
        'Before anyone else can reach it, follow "After a loss" in docs/running/storage.md.';
  const text = () => [
    `Restored ${data}.`,
    ...fields({
      Blocks: result.blocks,
      'Reaches to': time(result.reachesTo),
      'Assets without content': result.missingContent,
    }),
    ...(next ? [next] : []),
    ...(result.notesLost ? [NOTES_LOST] : []),
  ];
  print(command, result, { text });
}
