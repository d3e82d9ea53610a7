import { createPrivateKey, type KeyObject } from 'node:crypto';
import type { Command } from 'commander';
import type { CallOptions } from '../../client/index.js';
import type { SignedAction } from '../../consent/statement.js';
import { connect, writeOptions } from '../connection.js';
import { parsePath, single } from './options.js';
import { readPem } from './pem.js';

export interface SignOptions {
  readonly signWith?: string;
}

export const signOption = () =>
  single('--sign-with <file>', 'the private key that you bound', parsePath).env('PLACET_SIGN_WITH');

export const readPrivateKey = async (flag: string, file: string): Promise<KeyObject> =>
  (await readPem(flag, file, 'an unencrypted key', createPrivateKey)).parsed;

/** The options of a write, with her signature over it if she gave a key. */
export async function signed(
  command: Command,
  action: SignedAction,
  change: unknown,
): Promise<CallOptions> {
  const { signWith } = command.opts<SignOptions>();
  if (signWith === undefined) return writeOptions(command);
  const key = await readPrivateKey('--sign-with', signWith);
  return { ...writeOptions(command), signature: await connect(command).sign(key, action, change) };
}
