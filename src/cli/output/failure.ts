// However a command fails, the user gets one line on standard error and the status 1.
import { getSystemErrorMap } from 'node:util';
import { CommanderError, type Command } from 'commander';
import { invalid, PlacetError } from '../../errors.js';
import { note } from './output.js';

export function takeOverFailures(program: Command): void {
  program.exitOverride().configureOutput({ outputError: () => undefined });
  // Commander would answer a missing command with a whole help page.
  program.addHelpText('beforeAll', ({ error, command }) => {
    if (!error) return '';
    const names = command.commands.map((child) => child.name());
    throw invalid(command.parent ? command.name() : 'command', `needs one of ${names.join(', ')}`);
  });
}

/** For the failures that no command can catch. */
export function guardProcess(): void {
  const abort = (error: unknown) => {
    reportFailure(error);
    process.exit();
  };
  process.on('uncaughtException', abort);
  process.stdout.on('error', abort);
  // With nowhere left to complain, a node must still serve.
  process.stderr.on('error', () => undefined);
}

export function reportFailure(error: unknown): void {
  if (error instanceof CommanderError && error.exitCode === 0) return;
  // The reader, such as `head`, has all that it wants.
  if (isSystemError(error) && error.code === 'EPIPE') return;
  note(`placet: ${describe(error)}`);
  process.exitCode = 1;
}

function describe(error: unknown): string {
  if (error instanceof PlacetError) return `${error.message} (${error.code})`;
  if (error instanceof CommanderError) {
    return error.message.replace(/^error: /, '').replace('\n(Did', ' (Did');
  }
  if (isSystemError(error)) return `${error.path ?? error.syscall}: ${systemCause(error)}`;
  return error instanceof Error ? error.message : String(error);
}

type SystemError = NodeJS.ErrnoException & { readonly syscall: string };

export const isSystemError = (error: unknown): error is SystemError =>
  error instanceof Error && 'syscall' in error;

/** Such as "permission denied". */
export const systemCause = ({ errno = 0, code = 'unknown cause' }: SystemError) =>
  getSystemErrorMap().get(errno)?.[1] ?? code;
