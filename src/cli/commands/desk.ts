// What an institution does for one of its own patients, who needs no account for it.
import { Argument, Option, type Command } from 'commander';
import type { BodyOf } from '../../client/index.js';
import { connect, writeOptions } from '../connection.js';
import { parseIdentifier, required, single } from '../options/options.js';
import { identifier, time } from '../output/cells.js';
import { deliver, outputOption } from '../output/content.js';
import { SIGNED } from '../output/forms.js';
import { note, print } from '../output/output.js';
import { fields, table } from '../output/table.js';

type Print = BodyOf<'printForPatient'>;
type Identifier = Print['patient'];

export function addDeskCommands(group: Command): void {
  const on = (name: string, description: string) =>
    group
      .command(name)
      .description(description)
      .argument('<system|value>', 'one of her identifiers', parseIdentifier);
  const reasonOption = () => required('--reason <text>', 'she is told it, with your name');

  group
    .command('search')
    .description('find your own patients')
    .argument('<text...>', 'a number, or any of her names and her birth date')
    .action(async (words: string[]) => {
      const found = await connect(group).searchPatients({ search: words.join(' ') });
      const { items } = found;
      const text = () =>
        table(items, {
          name: ({ name }) => name,
          born: ({ birthDate }) => birthDate,
          number: ({ identifiers }) => identifier(identifiers[0]),
          id: ({ id }) => id,
        });
      const quiet = items.flatMap(({ identifiers }) => identifier(identifiers[0]) ?? []);
      print(group, found, { quiet, text: items.length > 0 ? text : () => ['None.'] });
      if (found.more) note('Others may fit too; say more of her.');
    });

  on('show', 'show who she is, and her forms; the look is in her trail').action(
    async (patient: Identifier) => {
      const her = await connect(group).viewPatient({ patient });
      const delegates = her.delegates.map(({ kind, name }) => `${name ?? 'someone'} (${kind})`);
      const text = () => [
        ...fields({
          Name: her.deceased ? `${her.name} (deceased)` : her.name,
          Born: her.birthDate,
          Numbers: her.identifiers.map(identifier).join(', '),
          Id: her.id,
          Account: her.account,
          Delegates: delegates.join(', ') || undefined,
          'Stopped at the desk': time(her.stoppedAt),
        }),
        '',
        ...table(her.forms, {
          form: ({ id }) => id,
          status: ({ standing }) => standing?.status,
          until: ({ standing }) => time(standing?.until),
          'ask her': ({ standing }) => standing?.why,
        }),
        '',
        ...table(her.signed, SIGNED),
      ];
      print(group, her, { text });
    },
  );

  on('stop', 'stop all her sharing, at her request').action(async (patient: Identifier) => {
    const answer = await connect(group).stopSharing({ patient }, writeOptions(group));
    print(group, answer, { text: () => ['All her sharing is stopped.'] });
  });

  on('resume', 'lift that stop')
    .addOption(reasonOption())
    .action(async (patient: Identifier, { reason }: { reason: string }) => {
      const answer = await connect(group).resumeSharing({ patient, reason }, writeOptions(group));
      print(group, answer, { text: () => ['The stop is lifted.'] });
    });

  on('print', 'get a PDF to hand to her (for privacy officers)')
    .addArgument(new Argument('<what>').choices(['overview', 'trail', 'file']))
    .addOption(reasonOption())
    .addOption(single('--language <code>', 'en, nl or de'))
    .addOption(new Option('--format <format>', 'json is for the file').choices(['pdf', 'json']))
    .addOption(outputOption().makeOptionMandatory())
    .action(
      (
        patient: Identifier,
        what: Print['what'],
        { reason, language, format }: Print,
        command: Command,
      ) =>
        deliver(command, () =>
          connect(group).printForPatient({ patient, what, reason, language, format }),
        ),
    );
}
