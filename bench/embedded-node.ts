import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import type { Founded } from '../src/service/consortium/founding.js';
import { Hospital } from './hospital.js';

export const PLACET = join(import.meta.dirname, '..', 'bin', 'placet.js');
export const INSTITUTION = 'general';

/** A new consortium on the embedded ledger. */
export interface Site {
  /** A temporary folder on the same disk as the node's. */
  readonly folder: string;
  readonly data: string;
  readonly token: string;
}

export interface EmbeddedNode extends Site {
  readonly hospital: Hospital;
  /** From the start of its process until it listened. */
  readonly startMs: number;
}

export async function withSite<T>(use: (site: Site) => Promise<T>): Promise<T> {
  const folder = await mkdtemp(join(tmpdir(), 'placet-bench-'));
  const data = join(folder, 'data');
  try {
    const init = [PLACET, 'init', '--data', data, '--institution', INSTITUTION, '--json'];
    const { stdout } = await promisify(execFile)(process.execPath, init);
    const token = (JSON.parse(stdout) as Founded).institutions[INSTITUTION]?.token ?? '';
    return await use({ folder, data, token });
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

/** Runs `use` against `placet serve`, with its default settings but for `args`. */
export function whileServing<T>(
  site: Site,
  use: (node: EmbeddedNode) => Promise<T>,
  args: string[] = [],
) {
  const start = performance.now();
  return withServer([PLACET, 'serve', '--data', site.data, '--port', '0', ...args], (url) => {
    const hospital = new Hospital(INSTITUTION, url, site.token);
    return use({ ...site, hospital, startMs: performance.now() - start });
  });
}

export const withEmbeddedNode = <T>(
  use: (node: EmbeddedNode) => Promise<T>,
  argsFor: (institution: string) => string[] = () => [],
) => withSite((site) => whileServing(site, use, argsFor(INSTITUTION)));

/** Starts a Node program that prints its URL. */
export async function withServer<T>(args: string[], use: (url: string) => Promise<T>): Promise<T> {
  const server = spawn(process.execPath, args);
  let log = '';
  server.stderr.on('data', (text: Buffer) => (log += text.toString()));
  const ended = once(server, 'close');
  try {
    const url = await Promise.race([once(server.stdout, 'data'), ended.then(() => undefined)]);
    if (!url) throw new Error('The server did not start');
    return await use(String(url[0]).trim());
  } catch (cause) {
    throw new Error(`A scenario failed. The server said: ${log}`, { cause });
  } finally {
    server.kill();
    await ended;
  }
}
