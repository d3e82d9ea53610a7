// A patient's rules, and the end of her account.
import type { Command } from 'commander';
import type { ItemOf } from '../../client/index.js';
import { invalid } from '../../errors.js';
import { time } from '../cells.js';
import { connect, writeOptions } from '../connection.js';
import { listCommand, printList } from '../list.js';
import { print } from '../output.js';
import { addRuleOptions, formatScope, readRule, type RuleOptions } from '../scope.js';
import { table, type Columns } from '../table.js';

type Rule = ItemOf<'listConsents'>;

const EFFECTS = [
  ['grant', 'allow access'],
  ['revoke', 'take back what earlier grants allow'],
  ['block', 'never allow it, whatever is granted, until you delete the block'],
] as const;

const COLUMNS: Columns<Rule> = {
  id: (rule) => rule.id,
  effect: (rule) => rule.effect,
  status: (rule) => rule.status,
  role: (rule) => rule.role,
  institution: (rule) => rule.institution,
  purpose: (rule) => rule.purpose,
  'data type': (rule) => rule.dataType,
  from: (rule) => time(rule.from),
  ends: (rule) => time(rule.to) ?? 'never',
  only: ({ processor, asset, dataFrom, dataTo }) =>
    formatScope({ processor, asset, dataFrom: time(dataFrom), dataTo: time(dataTo) }),
  except: (rule) => rule.except.map((scope) => formatScope(scope) || 'everything').join('; '),
};

export function addConsentCommands(program: Command): void {
  program.commandsGroup('For patients:');
  const group = program.command('consent').description('grant, revoke, block, list and delete');
  const printRule = (rule: Rule) => {
    print(group, rule, { quiet: [rule.id], text: () => table([rule], COLUMNS) });
  };

  for (const [effect, description] of EFFECTS) {
    addRuleOptions(group.command(effect).description(description)).action(
      async (options: RuleOptions) => {
        const rule = await readRule(effect, options);
        printRule(await connect(group).updateConsent(rule, writeOptions(group)));
      },
    );
  }

  listCommand(group, 'list', 'list your rules, oldest first')
    .option('--history', 'with the expired and deleted ones')
    .action(({ history }: { history?: true }, command: Command) =>
      printList(command, connect(group).listConsents({ history: history && 'true' }), COLUMNS),
    );

  group
    .command('delete')
    .description('withdraw a grant or lift a block')
    .argument('<id>')
    .action(async (id: string) => {
      printRule(await connect(group).deleteConsent(id, writeOptions(group)));
    });

  program
    .command('erase')
    .description('destroy your records, rules and audit trail, for good')
    .option('--confirm', 'yes, although it cannot be undone')
    .action(async ({ confirm }: { confirm?: true }) => {
      if (!confirm) throw invalid('--confirm', 'is required, since erasure cannot be undone');
      const answer = await connect(program).erasePatient({ confirm }, writeOptions(program));
      print(program, answer, {
        text: () => ['Erased. Whoever fetched your data has been told to delete it.'],
      });
    });
}
