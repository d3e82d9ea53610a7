// The part of `asset` that is for the institution that holds a record.
import type { Command } from 'commander';
import type { BodyOf } from '../../client/index.js';
import { connect, writeOptions } from '../connection.js';
import { parseIdentifier, required, single } from '../options/options.js';
import { time } from '../output/cells.js';
import { listCommand, printList } from '../output/list.js';
import { print } from '../output/output.js';

type Search = BodyOf<'searchHeldAssets'>;

export function addRetractionCommands(group: Command): void {
  listCommand(group, 'held', 'list what you hold for a patient, or retracted (for institutions)')
    .argument('<system|value>', 'one of her identifiers', parseIdentifier)
    .addOption(single('--record <type[/id]>', 'only these, such as Condition or Condition/7'))
    .action((patient: Search['patient'], { record }: Pick<Search, 'record'>, command: Command) =>
      printList(command, connect(group).searchHeldAssets({ patient, record }), {
        id: (held) => held.id,
        state: ({ state, cause }) => (cause ? `${state}: ${cause}` : state),
        record: (held) => held.record,
        version: (held) => held.version,
        date: (held) => time(held.date?.from),
        changed: (held) => time(held.changedAt),
        reason: (held) => held.reason,
      }),
    );

  group
    .command('retract')
    .description('take a record out, and keep imports from bringing it back (for institutions)')
    .argument('<id>')
    .addOption(required('--reason <text>', 'why; the patient is not shown it'))
    .action(async (id: string, body: { reason: string }) => {
      print(group, await connect(group).retractAsset(id, body, writeOptions(group)), {
        quiet: [id],
        text: () => ['Retracted. Nobody gets it any more, and whoever fetched it must delete it.'],
      });
    });

  group
    .command('lift')
    .description('let the next import store a retracted record again (for institutions)')
    .argument('<id>')
    .addOption(required('--patient <system|value>', 'whose it was', parseIdentifier))
    .action(async (id: string, body: BodyOf<'liftRetraction'>) => {
      print(group, await connect(group).liftRetraction(id, body, writeOptions(group)), {
        quiet: [id],
        text: () => ['Lifted. The next import that has this record stores it again.'],
      });
    });
}
