import type { Command } from 'commander';
import { PlacetClient } from '../../client/index.js';
import { invalid, PlacetError } from '../../errors.js';
import type { Location } from '../../service/folder.js';
import { writeOptions } from '../connection.js';
import { dataOption, globalsOf, keyFileOption, required } from '../options.js';
import { print } from '../output.js';
import { fields } from '../table.js';

interface TokenOptions extends Partial<Location> {
  readonly institution: string;
}

export function addTokenCommand(program: Command): void {
  program
    .commandsGroup('Running a node:')
    .command('token')
    .description("replace an institution's token, on a running node")
    .addOption(required('--institution <name>', 'whose'))
    .addOption(dataOption().makeOptionMandatory(false))
    .addOption(keyFileOption())
    .action(issueToken);
}

async function issueToken(options: TokenOptions, command: Command): Promise<void> {
  const { institution, data = '' } = options;
  if (!data && !options.keyFile) throw invalid('--data', 'give it, or --key-file');
  const { keyringFrom } = await import('../../sealing/keyring.js');
  const { DataFolder, readKeyFile } = await import('../../service/folder.js');
  const { keyFile } = new DataFolder({ data, keyFile: options.keyFile });
  const { url } = globalsOf(command);
  const { operatorToken } = keyringFrom(await readKeyFile(keyFile));
  const { token } = await new PlacetClient({ url, token: operatorToken })
    .issueInstitutionToken({ institution }, writeOptions(command))
    .catch((error: unknown) => {
      if (!(error instanceof PlacetError) || error.code !== 'unauthenticated') throw error;
      throw new PlacetError('wrong-key', `${keyFile} is not the key of the node at ${url}`);
    });
  const text = () => fields({ Institution: institution, Token: token });
  print(command, { token }, { quiet: [token], text });
}
