// Identifiers, and merges of two records.
import type { Command } from 'commander';
import type { AnswerOf, BodyOf } from '../../client/index.js';
import { identifier } from '../cells.js';
import { connect, writeOptions } from '../connection.js';
import { listCommand, printList } from '../list.js';
import { parseIdentifier, required } from '../options.js';
import { print } from '../output.js';

type Merge = BodyOf<'mergePatients'>;
type Identifier = Merge['from'];

export function addIdentityCommands(program: Command): void {
  program.commandsGroup('For institutions:');
  addIdentifierCommands(program.command('identifier').description("add or retire a patient's"));
  addMergeCommands(program.command('merge').description('merge two records of one person'));
}

function addIdentifierCommands(group: Command): void {
  group
    .command('add')
    .description('give one of your patients a further identifier')
    .argument('<patient>', "one that she has, as 'SYSTEM|VALUE'", parseIdentifier)
    .argument('<identifier>', 'the new one', parseIdentifier)
    .action(async (patient: Identifier, identifier: Identifier) => {
      const answer = await connect(group).addIdentifier(
        { patient, identifier },
        writeOptions(group),
      );
      print(group, answer, { text: () => ['Added.'] });
    });

  group
    .command('retire')
    .description('make an identifier lead to nobody')
    .argument('<system|value>', 'the identifier', parseIdentifier)
    .action(async (identifier: Identifier) => {
      const answer = await connect(group).retireIdentifier({ identifier }, writeOptions(group));
      print(group, answer, { text: () => ['Retired.'] });
    });
}

function addMergeCommands(group: Command): void {
  const report = (answer: AnswerOf<'mergePatients'>, otherwise: string) => {
    const text = () => [answer.merged ? 'Merged.' : otherwise];
    print(group, answer, { quiet: [answer.id], text });
  };

  group
    .command('propose')
    .description('merge them, for good: at once if both are your patients')
    .addOption(required('--from <system|value>', 'the record that ends', parseIdentifier))
    .addOption(required('--into <system|value>', 'the record that stays', parseIdentifier))
    .action(async (merge: Merge) => {
      const answer = await connect(group).mergePatients(merge, writeOptions(group));
      report(answer, `Merge ${answer.id} waits for the other patient's institution.`);
    });

  listCommand(group, 'list', 'list those that wait').action((_options, command: Command) =>
    printList(command, connect(group).listMerges(), {
      id: ({ id }) => id,
      from: ({ from }) => identifier(from),
      into: ({ into }) => identifier(into),
      'waits for': ({ awaits }) => awaits,
    }),
  );

  for (const [name, method, description] of [
    ['approve', 'approveMerge', 'agree to one that waits for you'],
    ['drop', 'dropMerge', 'turn one down, or take it back'],
  ] as const) {
    group
      .command(name)
      .description(description)
      .argument('<id>')
      .action(async (id: string) => {
        report(await connect(group)[method](id, writeOptions(group)), 'Dropped.');
      });
  }
}
