import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, existsSync, openSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { environmentWith } from './binaries.js';

const GRACE_MS = 15_000;

export interface Program {
  readonly command: string;
  readonly args: readonly string[];
  readonly env?: Record<string, string>;
}

/**
 * Background processes that outlive the command which started them. Each carries the network's
 * id in its name, so an id that the system has since given to another process is never signalled.
 */
export class Processes {
  constructor(
    private readonly folder: string,
    private readonly networkId: string,
  ) {}

  logOf(name: string): string {
    return join(this.folder, `${name}.log`);
  }

  /** Undefined unless it is running. */
  pidOf(name: string): number | undefined {
    if (!existsSync(this.#pidFile(name))) return undefined;
    const pid = Number(readFileSync(this.#pidFile(name), 'utf8'));
    return commandLineOf(pid).includes(this.#title(name)) ? pid : undefined;
  }

  async start(name: string, { command, args, env = {} }: Program): Promise<void> {
    const log = openSync(this.logOf(name), 'a', 0o600);
    const child = spawn(command, args, {
      argv0: this.#title(name),
      cwd: this.folder,
      env: environmentWith(env),
      detached: true,
      stdio: ['ignore', log, log],
    });
    closeSync(log);
    await once(child, 'spawn');
    writeFileSync(this.#pidFile(name), String(child.pid));
    child.unref();
  }

  async stop(name: string, signal: NodeJS.Signals = 'SIGTERM'): Promise<void> {
    const deadline = Date.now() + GRACE_MS;
    this.#signal(name, signal);
    while (this.pidOf(name) !== undefined) {
      if (Date.now() > deadline) this.#signal(name, 'SIGKILL');
      await sleep(50);
    }
    rmSync(this.#pidFile(name), { force: true });
  }

  #signal(name: string, signal: NodeJS.Signals): void {
    const pid = this.pidOf(name);
    try {
      if (pid !== undefined) process.kill(pid, signal);
    } catch (error) {
      if (this.pidOf(name) !== undefined) throw error;
    }
  }

  #title(name: string): string {
    return `placet-${name}-${this.networkId}`;
  }

  #pidFile(name: string): string {
    return join(this.folder, `${name}.pid`);
  }
}

function commandLineOf(pid: number): string {
  try {
    return process.platform === 'linux'
      ? readFileSync(`/proc/${pid}/cmdline`, 'utf8')
      : execFileSync('ps', ['-p', String(pid), '-o', 'command='], { encoding: 'utf8' });
  } catch {
    return '';
  }
}
