import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import type { Founded } from '../src/service/founding.js';
import { Hospital } from './hospital.js';

export const PLACET = join(import.meta.dirname, '..', 'bin', 'placet.js');
const INSTITUTION = 'general';

export interface EmbeddedNode {
  /** A temporary folder on the same disk as the node's. */
  readonly folder: string;
  readonly hospital: Hospital;
}

/** Runs `use` against `placet serve`, with its default settings, on a new data folder. */
export async function withEmbeddedNode<T>(
  use: (node: EmbeddedNode) => Promise<T>,
  argsFor: (institution: string) => string[] = () => [],
): Promise<T> {
  const folder = await mkdtemp(join(tmpdir(), 'placet-bench-'));
  const data = join(folder, 'data');
  try {
    const init = [PLACET, 'init', '--data', data, '--institution', INSTITUTION, '--json'];
    const { stdout } = await promisify(execFile)(process.execPath, init);
    const token = (JSON.parse(stdout) as Founded).institutions[INSTITUTION]?.token ?? '';
    return await whileServing(data, argsFor(INSTITUTION), (url) =>
      use({ folder, hospital: new Hospital(INSTITUTION, url, token) }),
    );
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

async function whileServing<T>(
  data: string,
  args: string[],
  use: (url: string) => Promise<T>,
): Promise<T> {
  const node = spawn(process.execPath, [PLACET, 'serve', '--data', data, '--port', '0', ...args]);
  let log = '';
  node.stderr.on('data', (text: Buffer) => (log += text.toString()));
  const ended = once(node, 'close');
  try {
    const url = await Promise.race([once(node.stdout, 'data'), ended.then(() => undefined)]);
    if (!url) throw new Error(`The node did not start: ${log}`);
    return await use(String(url[0]).trim());
  } finally {
    node.kill();
    await ended;
  }
}
