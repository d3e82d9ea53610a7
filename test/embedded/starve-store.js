// Takes all room away from a store while it commits, and gives it back, at many different moments.
import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { Store } from '../../dist/ledger/store.js';

const limit = (bytes) => execFileSync('prlimit', ['--pid', `${process.pid}`, `--fsize=${bytes}:`]);
const someChanges = (count) =>
  Array.from({ length: count }, () => [randomBytes(32), randomBytes(2_000)]);

const store = new Store(join(process.argv[2], 'store'));
const kept = [];
for (let round = 0; round < 40; round++) {
  const changes = someChanges(10 + 10 * round);
  const written = store.write(changes).then(
    () => kept.push(...changes),
    () => undefined,
  );
  await nextTurn();
  await nextTurn();
  limit(0);
  await written;
  limit('unlimited');
  const next = someChanges(1);
  await store.write(next);
  kept.push(...next);
}
const lost = kept.filter(([key, value]) => !store.get(key)?.equals(value)).length;
await store.close();
console.log(JSON.stringify({ lost }));
