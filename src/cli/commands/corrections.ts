// A patient's request to correct a record, and its holder's answer.
import { Argument, Option, type Command } from 'commander';
import type { BodyOf, ItemOf, QueryOf } from '../../client/index.js';
import { connect, writeOptions } from '../connection.js';
import { required, single } from '../options/options.js';
import { signed, signOption } from '../options/signing.js';
import { identifier, time } from '../output/cells.js';
import { listCommand, printItem, printList } from '../output/list.js';
import type { Columns } from '../output/table.js';

type Correction = ItemOf<'listCorrections'>;
type Answer = BodyOf<'answerCorrection'>['answer'];

const ANSWERS: readonly Answer[] = ['corrected', 'declined'];
const STATES: readonly Correction['state'][] = ['open', ...ANSWERS, 'retracted', 'dropped'];

const COLUMNS: Columns<Correction> = {
  id: ({ id }) => id,
  asked: ({ createdAt }) => time(createdAt),
  state: ({ state, withhold }) => (state === 'open' && withhold ? 'open, withheld' : state),
  patient: ({ patient }) =>
    patient && `${patient.name} ${identifier(patient.identifiers[0]) ?? ''}`,
  asset: ({ asset }) => asset,
  record: ({ record }) => record,
  'held by': ({ institution }) => institution,
  'changed since': ({ changed }) => (changed ? 'yes' : undefined),
  reason: ({ reason }) => reason,
  note: ({ note }) => note,
};

export function addCorrectionCommands(program: Command): void {
  const group = program
    .commandsGroup('For patients:')
    .command('correction')
    .description('ask for a record to be corrected; as an institution, answer');

  group
    .command('ask')
    .description('ask the institution that holds one of your assets to correct it')
    .argument('<asset>', 'its id, as `placet asset list` gives it')
    .addOption(required('--reason <text>', 'what is wrong; the institution reads it'))
    .option('--withhold', 'no processor gets it meanwhile, and whoever has it must delete it')
    .action(async (asset: string, body: BodyOf<'requestCorrection'>) => {
      const asked = await connect(group).requestCorrection(asset, body, writeOptions(group));
      printItem(group, asked, COLUMNS);
    });

  listCommand(group, 'list', 'list those that you have asked for, or been asked for')
    .addOption(new Option('--state <state>', 'only these').choices(STATES))
    .action(({ state }: QueryOf<'listCorrections'>, command: Command) =>
      printList(command, connect(group).listCorrections({ state }), COLUMNS),
    );

  group
    .command('drop')
    .description('take back your request; a withheld record follows your rules again')
    .argument('<id>')
    .addOption(signOption())
    .action(async (id: string, _options, command: Command) => {
      const call = await signed(command, 'dropCorrection', { id });
      printItem(group, await connect(group).dropCorrection(id, call), COLUMNS);
    });

  group
    .command('answer')
    .description('answer a request, which ends its withholding (for institutions)')
    .argument('<id>')
    .addArgument(new Argument('<answer>', 'import a correction first').choices(ANSWERS))
    .addOption(single('--note <text>', 'the patient reads it; declining needs one'))
    .action(async (id: string, answer: Answer, { note }: { note?: string }) => {
      const body = { answer, note };
      const closed = await connect(group).answerCorrection(id, body, writeOptions(group));
      printItem(group, closed, COLUMNS);
    });
}
