// A patient's rules, and the end of her account.
import type { Command } from 'commander';
import type { ItemOf } from '../../client/index.js';
import { invalid } from '../../errors.js';
import { connect } from '../connection.js';
import { addRuleOptions, formatScope, readRule, type RuleOptions } from '../options/scope.js';
import { signed, signOption, type SignOptions } from '../options/signing.js';
import { time } from '../output/cells.js';
import { listCommand, printItem, printList } from '../output/list.js';
import { print } from '../output/output.js';
import type { Columns } from '../output/table.js';

type Rule = ItemOf<'listConsents'>;

const EFFECTS = [
  ['grant', 'allow access'],
  ['revoke', 'take back what earlier grants allow'],
  ['block', 'never allow it, whatever is granted, until you delete the block'],
] as const;

const KEPT =
  'So that no import brings you back, each node keeps, off the ledger, keyed fingerprints of your ' +
  'numbers and of the ids of your records, with the time, and no name or content. The ' +
  'institutions that held your records are told. Only an enrolment by hand starts afresh, and ' +
  'your earlier forms then grant nothing';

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
  'made by': (rule) => rule.madeBy?.name,
  except: (rule) => rule.except.map((scope) => formatScope(scope) || 'everything').join('; '),
};

export function addConsentCommands(program: Command): void {
  program.commandsGroup('For patients:');
  const group = program.command('consent').description('grant, revoke, block, list and delete');
  const printRule = (rule: Rule) => {
    printItem(group, rule, COLUMNS);
  };

  for (const [effect, description] of EFFECTS) {
    addRuleOptions(group.command(effect).description(description))
      .addOption(signOption())
      .action(async (options: RuleOptions & SignOptions, command: Command) => {
        const { signWith, ...scope } = options;
        const rule = await readRule(effect, scope);
        printRule(
          await connect(group).updateConsent(rule, await signed(command, 'updateConsent', rule)),
        );
      });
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
    .addOption(signOption())
    .action(async (id: string, _options, command: Command) => {
      printRule(
        await connect(group).deleteConsent(id, await signed(command, 'deleteConsent', { id })),
      );
    });

  program
    .command('erase')
    .description('destroy your records, rules and audit trail, for good')
    .addHelpText('after', `\n${KEPT.replaceAll('. ', '.\n')}.`)
    .option('--confirm', 'yes, although it cannot be undone')
    .addOption(signOption())
    .action(async ({ confirm }: { confirm?: true }, command: Command) => {
      if (!confirm)
        throw invalid('--confirm', `is required, since erasure cannot be undone. ${KEPT}`);
      const answer = await connect(program).erasePatient(
        { confirm },
        await signed(command, 'erasePatient', { confirm }),
      );
      print(program, answer, {
        text: () => ['Erased. Whoever fetched your data has been told to delete it.'],
      });
    });
}
