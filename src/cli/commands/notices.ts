// Where your news is sent.
import { Option, type Command } from 'commander';
import type { AnswerOf, BodyOf } from '../../client/index.js';
import { connect, writeOptions } from '../connection.js';
import { time } from '../output/cells.js';
import { print } from '../output/output.js';
import { fields } from '../output/table.js';

type State = AnswerOf<'getMail'> & Partial<AnswerOf<'setWebhook'>>;

export function addNoticeCommands(program: Command): void {
  const show = (state: State) => {
    const { url, address, digest, secret, sentAt, nextAt, failures, failure } = state;
    const text = () =>
      fields({
        To: url ?? address ?? 'nowhere',
        Digest: digest ? 'daily' : undefined,
        Secret: secret,
        'Last sent': time(sentAt),
        'Next attempt': time(nextAt),
        Failing: failure && `${failure} (${failures} in a row)`,
      });
    print(program, state, { quiet: secret === undefined ? [] : [secret], text });
  };
  const action = (call: () => Promise<State>) => () => call().then(show);

  const mail = program
    .commandsGroup('For patients:')
    .command('mail')
    .description('be told by e-mail that there is news');
  mail
    .command('set')
    .description('set your address')
    .argument('<address>')
    .addOption(new Option('--language <language>').choices(['en', 'nl']))
    .option('--digest', 'one message a day at most, unless it is urgent')
    .action(async (address: string, options: Omit<BodyOf<'setMail'>, 'address'>) => {
      show(await connect(mail).setMail({ address, ...options }, writeOptions(mail)));
    });
  mail
    .command('show')
    .description('show it, and whether it works')
    .action(action(() => connect(mail).getMail()));
  mail
    .command('stop')
    .description('get no more')
    .action(action(() => connect(mail).stopMail(writeOptions(mail))));

  const hook = program
    .commandsGroup('For processors:')
    .command('webhook')
    .description("have your news, or your institution's, posted to a URL");
  hook
    .command('set')
    .description('set the URL, and print the secret that signs')
    .argument('<url>')
    .action(async (url: string) => {
      show(await connect(hook).setWebhook({ url }, writeOptions(hook)));
    });
  hook
    .command('show')
    .description('show it, and whether it works')
    .action(action(() => connect(hook).getWebhook()));
  hook
    .command('stop')
    .description('remove it')
    .action(action(() => connect(hook).stopWebhook(writeOptions(hook))));
}
