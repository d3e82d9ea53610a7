// Getting a token, and what anyone with one can ask.
import type { Command } from 'commander';
import { PlacetClient, type BodyOf } from '../../client/index.js';
import { connect, writeOptions } from '../connection.js';
import { globalsOf, single } from '../options/options.js';
import { withCapacity } from '../options/terms.js';
import { appointment, identifier, subject, time } from '../output/cells.js';
import { listCommand, printList } from '../output/list.js';
import { print } from '../output/output.js';
import { fields } from '../output/table.js';

export function addAccountCommands(program: Command): void {
  program.commandsGroup('For everyone:');

  program
    .command('redeem')
    .description('exchange an invitation for a token, once')
    .argument('<invitation>')
    .action(async (invitation: string) => {
      const client = new PlacetClient({ url: globalsOf(program).url });
      const answer = await client.redeemInvitation({ invitation }, writeOptions(program));
      const { kind, token } = answer;
      print(program, answer, { quiet: [token], text: () => fields({ Kind: kind, Token: token }) });
    });

  withCapacity(program.command('new-token'))
    .description('make another token of yours, for a program')
    .argument('<name>', 'by which you know it')
    .addOption(single('--purpose <leaf>', 'what it says to /fhir, like --role and --institution'))
    .addOption(single('--to <date>', 'when it ends'))
    .action(async (name: string, options: Omit<BodyOf<'createToken'>, 'name'>) => {
      const made = await connect(program).createToken({ name, ...options }, writeOptions(program));
      const { id, token } = made;
      print(program, made, { quiet: [token], text: () => fields({ Id: id, Token: token }) });
    });

  program
    .command('whoami')
    .description('show your account')
    .action(async () => {
      const me = await connect(program).whoAmI();
      print(program, me, {
        quiet: [me.id],
        text: () =>
          fields({
            Name: me.name,
            Kind: me.kind,
            Id: me.id,
            Institution: me.institution,
            Identifiers: me.identifiers?.map(identifier).join(', '),
            Roles: me.roles?.map(appointment).join(', '),
            'Time zone': me.timeZone,
          }),
      });
    });

  listCommand(program, 'audit', 'show your audit trail, newest first').action(
    (_options, command: Command) =>
      printList(command, connect(program).listAudit(), {
        id: (entry) => entry.id,
        time: (entry) => time(entry.time),
        who: (entry) => entry.actor?.name ?? '(node)',
        action: ({ action, effect }) => (effect ? `${action}: ${effect}` : action),
        outcome: ({ outcome, reason }) => (reason ? `${outcome}: ${reason}` : outcome),
        role: appointment,
        purpose: (entry) => entry.purpose,
        'data type': (entry) => entry.dataType,
        count: (entry) => entry.count,
        about: ({ patient, processor, actor }) =>
          subject(patient) ?? (processor?.id === actor?.id ? undefined : processor?.name),
      }),
  );

  listCommand(program, 'messages', 'show your messages, newest first').action(
    (_options, command: Command) =>
      printList(command, connect(program).listMessages(), {
        time: (message) => time(message.time),
        kind: (message) => message.kind,
        message: (message) => message.text,
      }),
  );
}
