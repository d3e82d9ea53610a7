import { fork, type ChildProcess } from 'node:child_process';
import { extname, join } from 'node:path';
import pLimit from 'p-limit';
import { PlacetError } from '../../errors.js';
import type { Answer } from './process.js';
import type { InputOfTask, ResultOfTask, TaskName } from './tasks.js';

/** For one file. */
export const CAPS = { milliseconds: 20_000, memoryBytes: 768 * 2 ** 20 };

const IDLE_MILLISECONDS = 30_000;
const EXTENSION = extname(import.meta.filename);
const PROGRAM = join(import.meta.dirname, `process${EXTENSION}`);
/** Not the node's own flags, which may open a port. From the sources, it needs their loader. */
const NODE_FLAGS = EXTENSION === '.ts' ? ['--import', 'tsx'] : [];

/**
 * Reads files one at a time, in a process that starts when it is needed. A file from outside can
 * then neither stall nor crash the node, and its parser shares no memory with the keys.
 */
export class Isolated {
  readonly #inTurn = pLimit(1);
  #process: ChildProcess | undefined;
  #idle: NodeJS.Timeout | undefined;

  constructor(private readonly caps = CAPS) {}

  /** A PlacetError is the file's fault. Any other says that no process could be started. */
  async run<Name extends TaskName>(task: Name, input: InputOfTask<Name>) {
    const answer = await this.#inTurn(() => this.#ask({ task, input }));
    if ('code' in answer) throw new PlacetError(answer.code, answer.message);
    return answer.result as ResultOfTask<Name>;
  }

  #ask(request: object): Promise<Answer> {
    clearTimeout(this.#idle);
    const child = (this.#process ??= this.#start());
    const { milliseconds, memoryBytes } = this.caps;
    const over = (cap: string): Answer => ({
      code: 'too-large',
      message: `reading it takes more than ${cap}; split it`,
    });
    return new Promise<Answer>((resolve, reject) => {
      const deadline = setTimeout(() => {
        this.#stop(child);
        finish(over(`${milliseconds / 1000} s`));
      }, milliseconds);
      const finish = (outcome: Answer | Error) => {
        clearTimeout(deadline);
        child.off('message', finish).off('error', finish).off('exit', exited);
        this.#idle = setTimeout(() => {
          this.#stop(child);
        }, IDLE_MILLISECONDS).unref();
        if (outcome instanceof Error) reject(outcome);
        else resolve(outcome);
      };
      const exited = (status: number | null) => {
        if (status === null) finish(over(`${memoryBytes >> 20} MB of memory`));
        else finish(new Error(`The reading process ended with ${status}`));
      };
      child.on('message', finish).on('error', finish).on('exit', exited);
      // A send fails only when the process has ended, which its own event tells.
      if (child.connected) child.send(request, () => undefined);
    });
  }

  #start(): ChildProcess {
    const child = fork(PROGRAM, [String(this.caps.memoryBytes)], {
      execArgv: NODE_FLAGS,
      // The node's environment may hold secrets, and the parser's warnings may quote a record.
      env: {},
      stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
      serialization: 'advanced',
    });
    const stop = () => {
      this.#stop(child);
    };
    child.on('exit', stop).on('error', stop).unref();
    child.channel?.unref();
    return child;
  }

  #stop(child: ChildProcess): void {
    if (this.#process === child) this.#process = undefined;
    if (child.pid !== undefined) child.kill('SIGKILL');
  }
}

/** For tables and bodies. PDFs have their own, so that an import holds none of these up. */
export const uploads = new Isolated({ milliseconds: 60_000, memoryBytes: 1_024 * 2 ** 20 });
