// Identifiers, and merges of two records.
import type { Command } from 'commander';
import type { AnswerOf, BodyOf } from '../../client/index.js';
import { connect, writeOptions } from '../connection.js';
import { parseIdentifier, required } from '../options/options.js';
import { identifier, time } from '../output/cells.js';
import { listCommand, printList } from '../output/list.js';
import { plural, print } from '../output/output.js';

type Merge = BodyOf<'mergePatients'>;
type Identifier = Merge['from'];

export function addIdentityCommands(program: Command): void {
  program.commandsGroup('For institutions:');
  addIdentifierCommands(
    program.command('identifier').description("add or retire a patient's, or note it as erased"),
  );
  addMergeCommands(
    program.command('merge').description('merge two records of one person, or undo that'),
  );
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

  group
    .command('erased')
    .description('keep imports from enrolling someone whose erasure left no trace, as in 0.1.0')
    .argument(
      '<system|value...>',
      'the identifiers that she had',
      (text, earlier?: Identifier[]) => [...(earlier ?? []), parseIdentifier(text)],
    )
    .action(async (identifiers: Identifier[]) => {
      const answer = await connect(group).noteErasure({ identifiers }, writeOptions(group));
      const text = () => [`Noted ${plural(answer.noted, 'identifier')}, which imports pass over.`];
      print(group, answer, { text });
    });
}

function addMergeCommands(group: Command): void {
  const report = (answer: AnswerOf<'mergePatients'>, otherwise: string) => {
    const text = () => [answer.merged ? 'Merged.' : otherwise];
    print(group, answer, { quiet: [answer.id], text });
  };

  group
    .command('propose')
    .description('merge them: at once if both are your patients')
    .addOption(required('--from <system|value>', 'the record that ends', parseIdentifier))
    .addOption(required('--into <system|value>', 'the record that stays', parseIdentifier))
    .action(async (merge: Merge) => {
      const answer = await connect(group).mergePatients(merge, writeOptions(group));
      report(answer, `Merge ${answer.id} waits for the other patient's institution.`);
    });

  listCommand(group, 'list', 'list those that wait')
    .option('--made', 'those that were made instead, which can be undone')
    .action(({ made }: { made?: true }, command: Command) =>
      printList(command, connect(group).listMerges({ state: made && 'made' }), {
        id: ({ id }) => id,
        from: ({ from, names }) => [identifier(from), names?.from].join(' ').trim(),
        into: ({ into, names }) => [identifier(into), names?.into].join(' ').trim(),
        'waits for': ({ awaits }) => awaits,
        [made ? 'made' : 'since']: ({ createdAt }) => time(createdAt),
        note: ({ bySource }) => bySource && 'proposed by an import; the refusals of both hold',
      }),
    );

  group
    .command('approve')
    .description('agree to one that waits for you')
    .argument('<id>')
    .action(async (id: string) => {
      const answer = await connect(group).approveMerge(id, writeOptions(group));
      report(answer, "Approved. It waits for the other patient's institution.");
    });

  for (const [name, method, description] of [
    ['drop', 'dropMerge', 'turn one down, or take it back'],
    ['undo', 'undoMerge', 'make two patients again of one that was made'],
  ] as const) {
    group
      .command(name)
      .description(description)
      .argument('<id>')
      .action(async (id: string) => {
        const answer = await connect(group)[method](id, writeOptions(group));
        const text = () => (answer.notes ? ['Undone.', ...answer.notes] : ['Dropped.']);
        print(group, answer, { quiet: [answer.id], text });
      });
  }
}
