// Deletion obligations, as the processor who has them and the patient whom they concern see them.
import { Option, type Command } from 'commander';
import type { BodyOf, ItemOf, QueryOf } from '../../client/index.js';
import { connect, writeOptions } from '../connection.js';
import { required } from '../options/options.js';
import { appointment, deletionState, subject, time } from '../output/cells.js';
import { listCommand, printItem, printList } from '../output/list.js';
import type { Columns } from '../output/table.js';

type Obligation = ItemOf<'listObligations'>;
type Filter = Pick<QueryOf<'listObligations'>, 'state'>;

const SHARED: Columns<Obligation> = {
  state: deletionState,
  reason: ({ reason }) => reason,
  role: appointment,
  purpose: ({ purpose }) => purpose,
  assets: ({ assets }) => assets.length,
  due: ({ dueAt }) => time(dueAt),
  confirmed: ({ confirmedAt }) => time(confirmedAt),
};

const FOR_PROCESSOR: Columns<Obligation> = {
  id: ({ id }) => id,
  ...SHARED,
  patient: ({ patient, pseudonym }) => pseudonym ?? subject(patient),
};

const stateOption = () =>
  new Option('--state <state>', 'only these').choices(['open', 'confirmed']);

export function addObligationCommands(program: Command): void {
  program.commandsGroup('For patients:');
  listCommand(program, 'deletions', 'show who must delete data of yours')
    .addOption(stateOption())
    .action(({ state }: Filter, command: Command) =>
      printList(command, connect(program).listDeletions({ state }), {
        who: ({ processor }) => processor.name,
        ...SHARED,
      }),
    );

  const group = program
    .commandsGroup('For processors:')
    .command('obligation')
    .description('see what you must delete, and confirm it; as an institution, for leavers');

  listCommand(group, 'list', 'list your obligations, newest first; --json names the records')
    .addOption(stateOption())
    .action(({ state }: Filter, command: Command) =>
      printList(command, connect(group).listObligations({ state }), FOR_PROCESSOR),
    );

  group
    .command('confirm')
    .description('confirm that you have deleted it')
    .argument('<id>')
    .action(async (id: string) => {
      const confirmed = await connect(group).confirmDeletion(id, writeOptions(group));
      printItem(group, confirmed, FOR_PROCESSOR);
    });

  group
    .command('keep')
    .description('say that the law makes you keep it for now; the patient sees this')
    .argument('<id>')
    .addOption(required('--ground <text>', 'the legal ground'))
    .addOption(required('--until <date>', 'after which you must delete it'))
    .action(async (id: string, body: BodyOf<'keepOnLegalGround'>) => {
      const kept = await connect(group).keepOnLegalGround(id, body, writeOptions(group));
      printItem(group, kept, FOR_PROCESSOR);
    });
}
