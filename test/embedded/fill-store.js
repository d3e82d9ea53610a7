// Run under a limit on file size: overfills stores from many writers, and counts what became of
// the writes.
import { randomBytes, randomInt } from 'node:crypto';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Store } from '../../dist/ledger/store.js';

const count = { kept: 0, refused: 0, lost: 0 };
for (let round = 0; round < 20; round++) {
  const store = new Store(join(process.argv[2], String(round)));
  const writer = async () => {
    for (let turn = 0; turn < 12; turn++) {
      await sleep(randomInt(5));
      const changes = Array.from({ length: 40 }, () => [randomBytes(32), randomBytes(200)]);
      const outcome = await store.write(changes).then(
        () => (changes.every(([key]) => store.get(key)) ? 'kept' : 'lost'),
        () => 'refused',
      );
      count[outcome] += 1;
    }
  };
  await Promise.all(Array.from({ length: 16 }, writer));
  await store.close();
}
console.log(JSON.stringify(count));
