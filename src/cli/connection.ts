import type { Command } from 'commander';
import { PlacetClient, type CallOptions } from '../client/index.js';
import { invalid } from '../errors.js';
import { globalsOf } from './options/options.js';

/** A client for the node and the token that the options name. */
export function connect(command: Command): PlacetClient {
  const { url, token = '', delegation } = globalsOf(command);
  if (token.trim() === '')
    throw invalid('--token', 'give one, or set PLACET_TOKEN', 'unauthenticated');
  return new PlacetClient({ url, token, delegation });
}

export const writeOptions = (command: Command): CallOptions => ({
  idempotencyKey: globalsOf(command).idempotencyKey,
});
