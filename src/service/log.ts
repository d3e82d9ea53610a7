import { pino, type Logger } from 'pino';
import { codeOf } from '../ledger/files.js';

export type { Logger };

export const LOG_LEVELS = ['silent', 'error', 'warn', 'info', 'debug'] as const;

/** JSON lines on standard error. An error's message may quote its input, so it is left out. */
export function createLogger(level: (typeof LOG_LEVELS)[number]): Logger {
  return pino({ level, base: null, serializers: { err: withoutMessage } }, process.stderr);
}

function withoutMessage(error: unknown): object {
  if (!(error instanceof Error)) return { type: typeof error };
  const trace = error.stack?.replace(error.message, '').split('\n') ?? [];
  return {
    type: error.name,
    code: codeOf(error),
    at: trace.filter((line) => line.startsWith('    at ')).map((line) => line.slice(7)),
    cause: error.cause === undefined ? undefined : withoutMessage(error.cause),
  };
}
