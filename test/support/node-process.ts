import { execFileSync, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { serve } from '../../src/http/serve.js';
import { found } from '../../src/service/consortium/founding.js';
import { BIN, launch, runHere } from './cli.js';
import { Party } from './party.js';
import { scratch } from './scratch.js';

export const hasPrlimit = spawnSync('prlimit', ['--version']).status === 0;

/** Starts the built CLI, behind the command `through` if there is one. */
function launchForTest(args, through = []) {
  const [command, ...rest] = [...through, process.execPath, BIN, ...args];
  const { child, output } = launch(command, rest);
  const ended = once(child, 'close').then(([code, signal]) => ({ code, signal, ...output }));
  onTestFinished(() => void child.kill('SIGKILL'));
  return { child, output, ended };
}

/**
 * A new data folder, and `placet serve` on it in a process that a test may kill. Both go when the
 * test ends. The port stays the same over restarts, so parties and URLs stay valid.
 */
export class NodeProcess {
  port = 0;
  #running;

  private constructor(
    readonly data,
    private readonly institutions,
  ) {}

  static async found(charter = {}) {
    const folder = scratch();
    onTestFinished(folder.remove);
    const data = join(folder.path, 'data');
    const { institutions } = await found({ data }, { institutions: ['north'], ...charter });
    return new NodeProcess(data, institutions);
  }

  get url() {
    return `http://127.0.0.1:${this.port}`;
  }

  get pid() {
    return this.#running.child.pid;
  }

  /** What the latest start has printed. */
  get output() {
    return this.#running.output.stdout + this.#running.output.stderr;
  }

  /** Resolves with the exit code and signal of the latest start. */
  get ended() {
    return this.#running.ended;
  }

  path = (...parts) => join(this.data, ...parts);

  member = (id = 'north') =>
    Object.assign(new Party(this.url, this.institutions[id].token), { id });

  /** Runs a command on the folder to its end. A `serve` that is not refused is stopped. */
  async run(command, ...args) {
    const given = [command, '--data', this.data, ...args];
    if (command !== 'serve') {
      const { status, ...output } = await runHere(given);
      return { code: status, ...output };
    }
    const { child, ended } = launchForTest([...given, '--port', '0']);
    child.stdout.once('data', () => child.kill());
    return ended;
  }

  async start({ args = [], through = [] } = {}) {
    const command = ['serve', '--data', this.data, '--port', String(this.port), ...args];
    const { child, ended } = (this.#running = launchForTest(command, through));
    const url = await Promise.race([once(child.stdout, 'data'), ended.then(() => undefined)]);
    if (!url) throw new Error(`The node did not start: ${this.output}`);
    this.port = Number(new URL(String(url).trim()).port);
    return this;
  }

  /** Serves the folder from this process while `use` runs, which is quicker than a start. */
  async whileServing(use) {
    const serving = await serve({ data: this.data, port: this.port });
    this.port = Number(new URL(serving.url).port);
    try {
      return await use();
    } finally {
      await serving.close();
    }
  }

  stop(signal = 'SIGTERM') {
    this.#running.child.kill(signal);
    return this.ended;
  }

  kill = () => this.stop('SIGKILL');

  /** Has the kernel refuse this process's writes past `bytes` in any file, as a full disk would. */
  limitFiles(bytes: number | 'unlimited') {
    execFileSync('prlimit', ['--pid', String(this.pid), `--fsize=${bytes}:`]);
  }

  async height() {
    return (await (await fetch(`${this.url}/readyz`)).json()).height;
  }
}
