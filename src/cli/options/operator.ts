import type { Command } from 'commander';
import { PlacetClient } from '../../client/index.js';
import { invalid, PlacetError } from '../../errors.js';
import type { Location } from '../../service/storage/folder.js';
import { dataOption, globalsOf, keyFileOption } from './options.js';

export const addOperatorOptions = (command: Command) =>
  command.addOption(dataOption().makeOptionMandatory(false)).addOption(keyFileOption());

/**
 * Calls a running node as its operator: by the key file, or by the token that it was started with.
 */
export async function asOperator<T>(command: Command, call: (client: PlacetClient) => Promise<T>) {
  const { data = '', keyFile: given } = command.opts<Partial<Location>>();
  const { url } = globalsOf(command);
  if (!data && !given) {
    const token = process.env.PLACET_OPERATOR_TOKEN;
    if (!token) throw invalid('--data', 'give it, or --key-file, or set PLACET_OPERATOR_TOKEN');
    return call(new PlacetClient({ url, token }));
  }
  const { ownKeys } = await import('../../sealing/keyring.js');
  const { DataFolder } = await import('../../service/storage/folder.js');
  const { readKeyFile } = await import('../../service/keys/key-file.js');
  const { keyFile } = new DataFolder({ data, keyFile: given });
  const { operatorToken: token } = ownKeys((await readKeyFile(keyFile)).node);
  return call(new PlacetClient({ url, token })).catch((error: unknown) => {
    if (!(error instanceof PlacetError) || error.code !== 'unauthenticated') throw error;
    throw new PlacetError('wrong-key', `${keyFile} is not the key of the node at ${url}`);
  });
}
