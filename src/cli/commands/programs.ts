// The programs that read `/fhir` for an institution.
import type { Command } from 'commander';
import type { BodyOf } from '../../client/index.js';
import { connect, writeOptions } from '../connection.js';
import { parseIdentifier, parsePath, repeatable, required, single } from '../options/options.js';
import { listCommand, printList } from '../output/list.js';
import { print } from '../output/output.js';
import { fields } from '../output/table.js';

type Body = BodyOf<'registerProgram'>;

interface Registration extends Pick<Body, 'role' | 'purpose' | 'keySetUrl'> {
  readonly scope?: string[];
  readonly actor?: Body['actors'];
  readonly keySet?: string;
}

export function addProgramCommands(program: Command): void {
  const group = program
    .commandsGroup('For institutions:')
    .command('program')
    .description('register and revoke programs that read /fhir');

  group
    .command('register')
    .description('register one; without keys, it gets a client secret')
    .argument('<name>', 'as patients will see it')
    .addOption(required('--role <leaf>', 'in which it asks'))
    .addOption(single('--purpose <leaf>', 'the only one for which it may ask'))
    .addOption(
      repeatable('--scope <scope>', 'the most that it gets (default: system/*.rs)', String),
    )
    .addOption(single('--key-set <file>', 'its public keys, as a JWK Set', parsePath))
    .addOption(single('--key-set-url <url>', 'where it publishes those'))
    .addOption(repeatable('--actor <system|value>', 'its own name in CDS Hooks', parseIdentifier))
    .action(async (name: string, { scope, actor, keySet, ...rest }: Registration) => {
      const body = {
        name,
        ...rest,
        scopes: scope,
        actors: actor,
        keySet: await readKeySet(keySet),
      };
      const made = await connect(group).registerProgram(body, writeOptions(group));
      const { id, secret, scopes } = made;
      print(group, made, {
        quiet: secret === undefined ? [id] : [id, secret],
        text: () => fields({ 'Client id': id, Secret: secret, Scopes: scopes.join(' ') }),
      });
    });

  listCommand(group, 'list', 'list them, oldest first').action((_options, command: Command) =>
    printList(command, connect(group).listPrograms(), {
      id: ({ id }) => id,
      name: ({ name }) => name,
      state: ({ state }) => state,
      role: ({ role }) => role,
      purpose: ({ purpose }) => purpose,
      scopes: ({ scopes }) => scopes.join(' '),
    }),
  );

  group
    .command('revoke')
    .description('end its secret, keys and tokens at once')
    .argument('<id>')
    .action(async (id: string) => {
      const ended = await connect(group).shutOutProcessor(id, writeOptions(group));
      print(group, ended, {
        text: () => ['Revoked. What it must delete is in `obligation list`.'],
      });
    });
}

async function readKeySet(file: string | undefined): Promise<Body['keySet']> {
  if (file === undefined) return undefined;
  const { z } = await import('zod');
  const { readJsonFile } = await import('../../input/file.js');
  return readJsonFile(file, z.object({ keys: z.array(z.looseObject({ kty: z.string() })) }));
}
