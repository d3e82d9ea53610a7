// Asking a patient for consent, and her answer.
import type { Command } from 'commander';
import type { BodyOf, ItemOf } from '../../client/index.js';
import { connect, writeOptions } from '../connection.js';
import { parseIdentifier, required, single } from '../options/options.js';
import { exceptOption } from '../options/scope.js';
import { signed, signOption, type SignOptions } from '../options/signing.js';
import { completeTerms, withCapacity, type TermOptions } from '../options/terms.js';
import { appointment, subject, time } from '../output/cells.js';
import { listCommand, printItem, printList } from '../output/list.js';
import { print } from '../output/output.js';
import type { Columns } from '../output/table.js';

type Asked = BodyOf<'askConsent'>;

const COLUMNS: Columns<ItemOf<'listConsentRequests'>> = {
  id: (request) => request.id,
  state: (request) => request.state,
  from: (request) => `${request.processor.name}, ${appointment(request)}`,
  patient: (request) => subject(request.patient),
  purpose: (request) => request.purpose,
  'data type': (request) => request.dataType,
  until: (request) => time(request.to),
  reason: (request) => request.reason,
};

export function addRequestCommands(program: Command): void {
  const group = program
    .commandsGroup('For patients:')
    .command('request')
    .description('answer requests for consent; as a processor, send one');

  withCapacity(group.command('send'))
    .description('ask a patient for consent (for processors)')
    .argument('<system|value>', 'one of her identifiers', parseIdentifier)
    .addOption(required('--purpose <leaf>', 'such as treatment'))
    .addOption(single('--data-type <node>', 'default: any'))
    .addOption(required('--to <date>', 'until when you ask to have access'))
    .addOption(required('--reason <text>', 'she reads it'))
    .action(async (patient: Asked['patient'], options: TermOptions & Asked) => {
      const client = connect(group);
      const asked = { ...(await completeTerms(client, options)), patient };
      const sent = await client.askConsent(asked, writeOptions(group));
      print(group, sent, { quiet: [sent.id], text: () => [`Sent request ${sent.id}`] });
    });

  listCommand(group, 'list', 'list those that you got, or sent').action(
    (_options, command: Command) =>
      printList(command, connect(group).listConsentRequests(), COLUMNS),
  );

  group
    .command('accept')
    .description('grant what was asked, or less')
    .argument('<id>')
    .addOption(single('--data-type <node>', 'only this part of it'))
    .addOption(single('--to <date>', 'only until then'))
    .addOption(exceptOption())
    .addOption(signOption())
    .action(
      async (id: string, options: BodyOf<'acceptRequest'> & SignOptions, command: Command) => {
        const { signWith, ...narrowed } = options;
        const call = await signed(command, 'acceptRequest', { id, ...narrowed });
        printItem(group, await connect(group).acceptRequest(id, narrowed, call), COLUMNS);
      },
    );

  group
    .command('decline')
    .description('decline; the person who asked is not told')
    .argument('<id>')
    .option('--mute', 'and all their other requests, now and later')
    .action(async (id: string, body: BodyOf<'declineRequest'>) => {
      printItem(group, await connect(group).declineRequest(id, body, writeOptions(group)), COLUMNS);
    });

  listCommand(group, 'muted', 'list whom you have muted').action((_options, command: Command) =>
    printList(command, connect(group).listMutes(), {
      id: ({ id }) => id,
      name: ({ name }) => name,
    }),
  );

  group
    .command('unmute')
    .description('let someone ask again')
    .argument('<processor>', "the processor's id")
    .action(async (processor: string) => {
      const answer = await connect(group).unmuteProcessor(processor, writeOptions(group));
      print(group, answer, { text: () => ['They can ask you again.'] });
    });
}
