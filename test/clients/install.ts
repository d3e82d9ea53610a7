// Other people's clients. They are no dependencies of Placet, so they get a folder of their own.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';

const PYTHON = ['smart-fetch==1.0.3', 'fhirpy==2.3.1'];
const NODE = ['fhirclient@2.6.3'];

export const FOLDER = join(import.meta.dirname, '../../node_modules/.cache/clients');
export const programOf = (name) => join(FOLDER, 'python/bin', name);

export default function install() {
  const run = (program, ...args) => execFileSync(program, args, { stdio: ['ignore', 2, 2] });
  run('python3', '-m', 'venv', join(FOLDER, 'python'));
  run(programOf('pip'), 'install', '--quiet', '--no-compile', ...PYTHON);
  const plain = ['--omit=optional', '--ignore-scripts', '--no-audit', '--no-fund'];
  run('npm', 'install', '--prefix', FOLDER, ...plain, ...NODE);
}
