// Installs and builds whatever is missing or stale, so that `npm start` and `npm test` work on a
// fresh clone. It imports nothing but Node, since it runs before anything is installed.
import { spawnSync } from 'node:child_process';
import { readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

process.chdir(join(import.meta.dirname, '..'));

const BUILT = 'dist/.built';
const INSTALLED = 'node_modules/.package-lock.json';

const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

function run(command) {
  // To standard error, so that a script can read the output of the command that follows.
  const { status } = spawnSync(command, { shell: true, stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

// npm passes this after it has installed, which is how a git URL gets built.
if (process.argv.includes('--installed')) {
  if (!changedAt('node_modules/typescript')) process.exit();
} else if (changedAt(INSTALLED) < changedAt('package-lock.json')) {
  run('npm ci --include=dev');
}

const sources = ['src', 'portal'].flatMap((folder) =>
  readdirSync(folder, { recursive: true }).map((name) => join(folder, name)),
);
if ([INSTALLED, ...sources].some((path) => changedAt(path) > changedAt(BUILT))) {
  rmSync('dist', { recursive: true, force: true });
  run('npm run build');
  writeFileSync(BUILT, '');
}
