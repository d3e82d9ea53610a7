// The policy for emergencies, a patient's choice, and the reviews. `access emergency` declares one.
import { Argument, type Command } from 'commander';
import type { BodyOf, ItemOf } from '../../client/index.js';
import { connect, writeOptions } from '../connection.js';
import { repeatable, single, wholeNumber } from '../options/options.js';
import { signed, signOption } from '../options/signing.js';
import { appointment, subject, time } from '../output/cells.js';
import { listCommand, printItem, printList } from '../output/list.js';
import { print } from '../output/output.js';
import { fields, type Columns } from '../output/table.js';
import { printProposal } from './governance.js';

type Finding = BodyOf<'closeEmergencyReview'>['finding'];

interface PolicyOptions {
  readonly role: string[];
  readonly dataType: string[];
  readonly hours?: number;
  readonly purpose?: string;
}

const COLUMNS: Columns<Omit<ItemOf<'listEmergencies'>, 'optedOut'>> = {
  id: ({ id }) => id,
  declared: ({ createdAt }) => time(createdAt),
  by: (one) => `${one.processor.name}, ${appointment(one)}`,
  finding: ({ finding }) => finding ?? 'not reviewed',
  reason: ({ reason }) => reason,
};
const REVIEWS: Columns<ItemOf<'listEmergencyReviews'>> = {
  ...COLUMNS,
  patient: ({ patient }) => subject(patient),
};

export function addEmergencyCommands(program: Command): void {
  const group = program
    .commandsGroup('For the consortium:')
    .command('emergency')
    .description('set the policy for emergencies, opt out, and review them');
  const propose = async (policy: BodyOf<'proposeEmergencyPolicy'>) => {
    printProposal(group, await connect(group).proposeEmergencyPolicy(policy, writeOptions(group)));
  };

  group
    .command('policy')
    .description('show who may see what in an emergency')
    .action(async () => {
      const answer = await connect(group).getEmergencyPolicy();
      const { policy, optOut } = answer;
      const text = () =>
        fields({
          Roles: policy?.roles.join(', ') ?? 'none: emergency access is off',
          'Data types': policy?.dataTypes.join(', '),
          Hours: policy?.hours,
          You: optOut ? 'have opted out' : undefined,
        });
      print(group, answer, { text });
    });

  group
    .command('enable')
    .description('propose a policy')
    .addOption(repeatable('--role <node>', 'who may declare one', String).makeOptionMandatory())
    .addOption(repeatable('--data-type <node>', 'what they get', String).makeOptionMandatory())
    .addOption(single('--hours <number>', 'how long it lasts (default: 4)', wholeNumber(1, 72)))
    .addOption(single('--purpose <leaf>', 'default: treatment'))
    .action(({ role: roles, dataType: dataTypes, ...rest }: PolicyOptions) =>
      propose({ roles, dataTypes, ...rest }),
    );

  group
    .command('disable')
    .description('propose to turn it off')
    .action(() => propose({ roles: [], dataTypes: [] }));

  for (const [name, optOut, said] of [
    ['opt-out', true, 'Nobody gets your records in an emergency, unless you have shared them.'],
    ['opt-in', false, "The consortium's policy for emergencies applies to you."],
  ] as const) {
    group
      .command(name)
      .description(`${optOut ? 'refuse' : 'allow'} emergency access to your records (for patients)`)
      .addOption(signOption())
      .action(async (_options, command: Command) => {
        const call = await signed(command, 'setEmergencyChoice', { optOut });
        print(group, await connect(group).setEmergencyChoice({ optOut }, call), {
          text: () => [said],
        });
      });
  }

  listCommand(group, 'list', 'list those that were declared for you (for patients)').action(
    (_options, command: Command) => printList(command, connect(group).listEmergencies(), COLUMNS),
  );

  listCommand(group, 'reviews', "list your institution's open reviews")
    .option('--all', 'with the closed ones')
    .action(({ all }: { all?: true }, command: Command) => {
      const reviews = connect(group).listEmergencyReviews({ state: all ? undefined : 'open' });
      return printList(command, reviews, REVIEWS);
    });

  group
    .command('close')
    .description('close a review')
    .argument('<id>')
    .addArgument(new Argument('<finding>').choices(['justified', 'unjustified']))
    .addOption(single('--note <text>', 'the patient reads it'))
    .action(async (id: string, finding: Finding, { note }: { note?: string }) => {
      const body = { finding, note };
      const closed = await connect(group).closeEmergencyReview(id, body, writeOptions(group));
      printItem(group, closed, REVIEWS);
    });
}
